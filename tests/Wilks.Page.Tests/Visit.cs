using System.Diagnostics;
using System.Text.Json;
using Microsoft.Playwright;

namespace Wilks.Page.Tests;

/// <summary>The page in a browser that is offline, as a user sees it: by its labels and its words.</summary>
internal sealed class Visit(IPage page, string tool)
{
    private string folder = ".";

    public IPage Page => page;

    public static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidOperationException(fault);
        }
    }

    public async Task Open(string path, string question)
    {
        folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        await page.CheckAsync($"input[name=question][value={question}]");
        await page.SetInputFilesAsync("input[type=file]", path);
    }

    public async Task Sample(string name)
    {
        folder = "scripts/data";
        await page.EvaluateAsync("setState('working', '')");
        await page.GetByRole(AriaRole.Button, new() { Name = name }).ClickAsync();
    }

    /// <summary>Chooses from a column's menu, once the page has stopped working.</summary>
    public async Task Choose(int column, string role)
    {
        await Settled();
        _ = await page.Locator("#preview select").Nth(column).SelectOptionAsync(new SelectOptionValue { Label = role });
    }

    /// <summary>An earlier story may have left them open.</summary>
    public async Task ShowMoreWays()
    {
        if (await page.Locator("#controls details[open]").CountAsync() == 0)
        {
            await page.GetByText("More ways to read the file", new() { Exact = true }).ClickAsync();
        }
    }

    public async Task Type(string label, string text)
    {
        await page.GetByLabel(label).FillAsync(text);
        await page.Keyboard.PressAsync("Tab");
    }

    public async Task<string> Verdict()
    {
        await Settled();
        string problem = await page.InnerTextAsync("#problem");
        Require(problem == "", $"The page refused: {problem}");
        return (await page.TextContentAsync("#verdict"))!;
    }

    public async Task Refuses(params string[] words)
    {
        await Settled();
        string problem = await page.InnerTextAsync("#problem");
        Require(words.All(problem.Contains) && !problem.Contains("--") && !problem.Contains("ReadOptions"), $"The refusal is: {problem}");
    }

    /// <summary>Runs the command that the page shows, and compares the verdicts.</summary>
    public async Task AgreesWithTool(params string[] inCommand)
    {
        string verdict = await Verdict(),
            command = (await page.TextContentAsync("#command"))!;
        Require(inCommand.All(command.Contains), $"The command is: {command}");
        var start = new ProcessStartInfo("sh", ["-c", $"wilks() {{ dotnet \"$0\" \"$@\"; }}; {command} --json 2> /dev/null", tool])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
        };
        using Process run = Process.Start(start)!;
        string? expected = JsonElement.Parse(await run.StandardOutput.ReadToEndAsync()).GetProperty("verdict").GetString();
        Require(verdict == expected, $"The page says: {verdict}\nThe tool says: {expected}");
    }

    public async Task<string> Download(string button)
    {
        IDownload download = await page.RunAndWaitForDownloadAsync(() =>
            page.GetByRole(AriaRole.Button, new() { Name = button }).First.ClickAsync()
        );
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    private async Task Settled() => _ = await page.WaitForSelectorAsync("body:not([data-state=working])");
}
