using System.Diagnostics;
using Microsoft.Playwright;
using Wilks.Page.Tests;

if (args is not [string html, string tool, string chromium, string webKit, .. var rest])
{
    Console.Error.WriteLine(
        "From the repository's root: PAGE TOOL.dll CHROMIUM MINIBROWSER [FOLDER]. With a folder, it takes times, and keeps screenshots and figures."
    );
    return 2;
}

DirectoryInfo scratch = Directory.CreateTempSubdirectory("wilks-page-");
var stories = new Stories(scratch.FullName);
string address = new Uri(Path.GetFullPath(html)).AbsoluteUri;
int faults = 0;
void Fail(string fault)
{
    faults++;
    Console.Error.WriteLine(fault);
}

using IPlaywright playwright = await Playwright.CreateAsync();
await using IBrowser browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
IBrowserContext context = await browser.NewContextAsync(new() { Offline = true, Permissions = ["clipboard-read", "clipboard-write"] });
context.SetDefaultTimeout(90_000);
context.Request += (_, request) =>
{
    if (request.Url != address && request.Url.Split(':')[0] is not ("blob" or "data"))
    {
        Fail($"The page asked for {request.Url}");
    }
};

IPage page = await context.NewPageAsync();
page.PageError += (_, error) => Fail($"A script failed: {error}");
page.Dialog += (_, dialog) => Fail($"A dialog opened: {dialog.Message}");
var visit = new Visit(page, Path.GetFullPath(tool));

// A user's browser is running already, so its own start is not timed.
await Task.Delay(TimeSpan.FromSeconds(2));
var clock = Stopwatch.StartNew();
_ = await page.GotoAsync(address);

if (rest is [string folder])
{
    await new Portraits(visit, folder).Take(clock, stories.Scores("tall.csv", 100_000, 10), stories.Ratings("rated.csv", 2800, 25));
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
            Fail($"{name}: {failure.Message}");
        }
    }

    Console.WriteLine($"The page went through {stories.All.Count()} stories, with {faults} faults.");
}

await context.CloseAsync();
foreach (Func<DrivenBrowser> start in new[] { () => DrivenBrowser.Chromium(chromium), () => DrivenBrowser.WebKit(webKit) })
{
    using DrivenBrowser driven = start();
    string kept = Directory.CreateDirectory(Path.Join(rest.FirstOrDefault(scratch.FullName), driven.Name)).FullName;
    var journeys = new Journeys(driven.Driver, address, stories.Scores("items.csv", 300, 25), kept);
    int before = faults;
    foreach ((string name, Action run) in journeys.All)
    {
        try
        {
            run();
        }
        catch (Exception failure) when (failure is InvalidOperationException or OpenQA.Selenium.WebDriverException)
        {
            Fail($"{name}, in {driven.Name}: {failure.Message}");
        }
    }

    Console.WriteLine($"In {driven.Name}, {journeys.All.Count()} stories went from a file to a paper, with {faults - before} faults.");
}

scratch.Delete(recursive: true);
return faults == 0 ? 0 : 1;
