using System.Diagnostics;
using Microsoft.Playwright;

namespace Wilks.Page.Tests;

/// <summary>Times the page, and saves a picture of each of its states for a person to look at.</summary>
internal sealed class Portraits(Visit visit, string folder)
{
    /// <summary>The clock has run since the page was opened.</summary>
    public async Task Take(Stopwatch clock, string tallFile, string itemsFile)
    {
        async Task Lap(string work, Func<Task> start)
        {
            await start();
            await Appears("#verdict");
            double verdict = clock.Elapsed.TotalSeconds;
            await Appears("body[data-state=answered]");
            Console.WriteLine($"{work}: the verdict at {verdict:F1} s, and the report at {clock.Elapsed.TotalSeconds:F1} s");
            await Shoot(work);
            clock.Restart();
        }

        await Lap("first answer", () => visit.Open("scripts/data/sleep.csv", "symmetry"));
        foreach (string sample in Stories.Samples)
        {
            await Lap(sample, () => visit.Sample(sample));
        }

        await Lap("100,000 rows", () => visit.Open(tallFile, "symmetry"));
        await visit.Open(itemsFile, "reliability");
        await Appears("body[data-state=asking]");
        Console.WriteLine($"25 items: the question at {clock.Elapsed.TotalSeconds:F1} s");
        clock.Restart();
        await Lap("25 items, from going on", () => visit.Page.ClickAsync("#go"));
        await visit.Open("scripts/data/baumann.csv", "groups");
        await visit.Refuses();
        await Shoot("refusal");
        _ = await visit.Page.ReloadAsync();
        await Shoot("empty");
    }

    /// <summary>Playwright's own waits look only twice a second.</summary>
    private async Task Appears(string selector)
    {
        for (var waited = Stopwatch.StartNew(); await visit.Page.Locator(selector).CountAsync() == 0; await Task.Delay(50))
        {
            Visit.Require(waited.Elapsed < TimeSpan.FromMinutes(1), $"{selector} never appeared.");
        }
    }

    private async Task Shoot(string state)
    {
        foreach ((int width, ColorScheme scheme) in new[] { (400, ColorScheme.Dark), (1400, ColorScheme.Light) })
        {
            await visit.Page.SetViewportSizeAsync(width, 1000);
            await visit.Page.EmulateMediaAsync(new() { ColorScheme = scheme });
            _ = await visit.Page.ScreenshotAsync(new() { Path = Path.Join(folder, $"{state} {width}.png"), FullPage = width < 1000 });
        }
    }
}
