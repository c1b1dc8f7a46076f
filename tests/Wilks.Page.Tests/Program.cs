using System.Diagnostics;
using Microsoft.Playwright;
using Wilks.Page.Tests;

if (args is not [string html, string tool, string chromium, .. var rest])
{
    Console.Error.WriteLine(
        "From the repository's root: PAGE TOOL.dll CHROMIUM [FOLDER]. With a folder, it takes screenshots and times instead."
    );
    return 2;
}

DirectoryInfo scratch = Directory.CreateTempSubdirectory("wilks-page-");
var stories = new Stories(scratch.FullName);
string address = new Uri(Path.GetFullPath(html)).AbsoluteUri;
List<string> faults = [];

using IPlaywright playwright = await Playwright.CreateAsync();
await using IBrowser browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
IBrowserContext context = await browser.NewContextAsync(new() { Offline = true, Permissions = ["clipboard-read", "clipboard-write"] });
context.SetDefaultTimeout(90_000);
context.Request += (_, request) =>
{
    if (request.Url != address && !request.Url.StartsWith("blob:", StringComparison.Ordinal))
    {
        faults.Add($"The page asked for {request.Url}");
    }
};

IPage page = await context.NewPageAsync();
page.PageError += (_, error) => faults.Add($"A script failed: {error}");
page.Dialog += (_, dialog) => faults.Add($"A dialog opened: {dialog.Message}");
var visit = new Visit(page, Path.GetFullPath(tool));

// A user's browser is running already, so its own start is not timed.
await Task.Delay(TimeSpan.FromSeconds(2));
var clock = Stopwatch.StartNew();
_ = await page.GotoAsync(address);

if (rest is [string folder])
{
    await new Portraits(visit, folder).Take(clock, stories.Scores("tall.csv", 100_000, 10));
}
else
{
    foreach ((string name, Func<Visit, Task> run) in stories.All)
    {
        try
        {
            await run(visit);
        }
        catch (Exception failure)
            when (failure is InvalidOperationException or PlaywrightException or TimeoutException or System.Text.Json.JsonException)
        {
            faults.Add($"{name}: {failure.Message}");
        }
    }

    Console.WriteLine($"The page went through {stories.All.Count()} stories, with {faults.Count} faults.");
}

scratch.Delete(recursive: true);
faults.ForEach(Console.Error.WriteLine);
return faults.Count == 0 ? 0 : 1;
