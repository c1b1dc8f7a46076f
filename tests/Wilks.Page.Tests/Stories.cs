using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Wilks.Page.Tests.Visit;

namespace Wilks.Page.Tests;

/// <summary>What users do with the page. Files that a story needs are written to <paramref name="scratch"/>.</summary>
internal sealed partial class Stories(string scratch)
{
    private const string Exports = "tests/Wilks.Tests/Fixtures/Exports/";

    public static string[] Samples => ["Two devices", "Four raters", "Four sleep drugs", "Three reading groups", "A questionnaire"];

    public IEnumerable<(string Name, Func<Visit, Task> Run)> All =>
        [
            ("a small complete file", visit => OnFile(visit, "scripts/data/sleep.csv", "symmetry")),
            .. Samples.Select(name => ($"the sample '{name}'", (Func<Visit, Task>)(visit => OnSample(visit, name)))),
            .. (
                (string[])
                    [
                        "gradebook.xlsx",
                        "gradebook.xls",
                        "gradebook.ods",
                        "packages.sav",
                        "packages.zsav",
                        "packages-14.dta",
                        "packages.sas7bdat",
                    ]
            ).Select(name => (name, (Func<Visit, Task>)(visit => OnFile(visit, Exports + name, "agreement")))),
            ("a summary", visit => OnFile(visit, "scripts/data/wilks-1946.json", "symmetry")),
            ("sets and a margin", SetsAndMargin),
            ("a margin is read as it was typed", TypedMargin),
            ("a refusal and its repair", Repair),
            ("the long layout", LongLayout),
            ("words, and a reversed item", Words),
            ("subscales, and the ends of their scale", Subscales),
            ("counterbalanced orders, and a table of frequencies", Designs),
            ("pasted cells", Paste),
            ("scores beside sets, a stray paste, and the same file again", KeptChoices),
            ("a phone, and a printout", SmallAndPrinted),
            ("what only the tool reads", TooMuch),
            ("a column named like a script", Script),
            ("saving and copying", Saving),
            ("a change cancels the work", Cancel),
            ("every control has a label, and refusals use those labels", Labels),
            ("a browser without WebAssembly", NoWebAssembly),
        ];

    public string Scores(string name, int rows, int columns)
    {
        var random = new Random(1);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        string Row(double own) =>
            string.Join(
                ',',
                Enumerable.Range(0, columns).Select(_ => (50 + (8 * own) + (6 * Normal())).ToString("F1", CultureInfo.InvariantCulture))
            );
        return Write(name, [Header(columns), .. Enumerable.Range(0, rows).Select(_ => Row(Normal()))]);
    }

    /// <summary>Items rated from 1 to 6, with about one answer in 150 missing.</summary>
    public string Ratings(string name, int rows, int columns)
    {
        var random = new Random(1);
        string Row(int own) =>
            string.Join(',', Enumerable.Range(0, columns).Select(_ => random.Next(150) == 0 ? "" : $"{1 + own + random.Next(4)}"));
        return Write(name, [Header(columns), .. Enumerable.Range(0, rows).Select(_ => Row(random.Next(3)))]);
    }

    private static string Header(int columns) => string.Join(',', Enumerable.Range(1, columns).Select(j => $"x{j}"));

    private static async Task OnFile(Visit visit, string path, string question)
    {
        await visit.Open(path, question);
        await visit.AgreesWithTool(question);
    }

    private static async Task OnSample(Visit visit, string name)
    {
        await visit.Sample(name);
        await visit.AgreesWithTool();
    }

    private static async Task SetsAndMargin(Visit visit)
    {
        await visit.Open("scripts/data/devices.csv", "agreement");
        foreach ((int column, string set) in new[] { (1, "Set A"), (2, "Set A"), (3, "Set B"), (4, "Set B") })
        {
            await visit.Choose(column, set);
        }

        await visit.Type("Largest difference that does not matter", "20");
        await visit.AgreesWithTool("--set cuff1,cuff2 --set wrist1,wrist2", "--margin 20");
    }

    private static async Task TypedMargin(Visit visit)
    {
        const string Margin = "Largest difference that does not matter";
        await visit.Open("scripts/data/analysers.csv", "agreement");
        foreach (string typed in new[] { "0,3", "3 mm" })
        {
            await visit.Type(Margin, typed);
            await visit.Refuses(Margin, $"'{typed}'");
        }

        await visit.Type(Margin, "10");
        await visit.AgreesWithTool("--margin 10");
        await visit.Page.GetByLabel("Compare ratios").CheckAsync();
        await visit.AgreesWithTool("--log");
        Visit.Require(!(await visit.Page.TextContentAsync("#command"))!.Contains("--margin"), "A margin in units became a ratio.");
    }

    private static async Task LongLayout(Visit visit)
    {
        await visit.Open("tests/Wilks.Tests/Fixtures/Reference/two-raters-each.csv", "agreement");
        await visit.Refuses("“Form, with one score in each row”");
        await visit.Choose(1, "Form, with one score in each row");
        await visit.Choose(0, "Person, class or site");
        await visit.AgreesWithTool("--long essay,rater,score");
    }

    private static async Task Paste(Visit visit)
    {
        await visit.Page.EvaluateAsync("navigator.clipboard.writeText('old\\tnew\\n1,5\\t2,5\\n3,5\\t4,0\\n2,0\\t3,5\\n6,0\\t7,0\\n')");
        await visit.Page.CheckAsync("input[name=question][value=agreement]");
        await visit.Page.FocusAsync("#cells");
        await visit.Page.Keyboard.PressAsync("Control+V");
        _ = await visit.Page.WaitForSelectorAsync("#name:has-text('pasted')");

        // The differences are -1, -0.5, -1.5 and -1, so the limits are -1 ± 1.96 √(1/6).
        string verdict = await visit.Verdict();
        Require(verdict.Contains("1.80 below new to 0.20 below"), verdict);
    }

    private static async Task Saving(Visit visit)
    {
        await visit.Open("scripts/data/sleep.csv", "symmetry");
        string verdict = await visit.Verdict();
        Require((await visit.Download("Save the report")).Contains(verdict), "The saved report lacks the verdict.");
        async Task<string> Copied(string button)
        {
            await visit.Page.GetByRole(AriaRole.Button, new() { Name = $"Copy {button}" }).First.PressAsync("Enter");
            _ = await visit.Page.WaitForSelectorAsync($"#status:has-text('{button.Split(' ')[1]}')");
            return await visit.Page.EvaluateAsync<string>("navigator.clipboard.readText()");
        }

        string paper = await Copied("the paragraph"),
            table = await Copied("this table");
        Require(paper.StartsWith((await visit.Page.TextContentAsync("blockquote"))!, StringComparison.Ordinal), paper);
        Require(paper.Contains("Annals of Mathematical Statistics"), paper);
        Require(table.Split('\n').DistinctBy(line => line.Count('\t')).Count() == 1 && table.Contains('\t'), table);
    }

    private static async Task KeptChoices(Visit visit)
    {
        await visit.Open("scripts/data/sleep.csv", "agreement");
        await visit.Open("scripts/data/devices.csv", "agreement");
        await visit.Choose(1, "Set A");
        await visit.Choose(2, "Set A");
        _ = await visit.Verdict();
        await visit.Page.GetByLabel("Largest difference that does not matter").FillAsync("30");
        Require(await visit.Page.Locator("#verdict").CountAsync() == 0, "The old verdict stands beside the new margin.");
        await visit.Page.EvaluateAsync("navigator.clipboard.writeText('a stray text')");
        await visit.Page.ClickAsync("#heading");
        await visit.Page.Keyboard.PressAsync("Control+V");
        string[] command = ["devices.csv", "--set cuff1,cuff2 --set wrist1 --set wrist2", "--margin 30"];
        await visit.AgreesWithTool(command);
        await visit.Open("scripts/data/devices.csv", "agreement");
        await visit.AgreesWithTool(command);
    }

    private static async Task SmallAndPrinted(Visit visit)
    {
        await visit.Page.SetViewportSizeAsync(360, 700);
        await visit.Sample("Two devices");
        _ = await visit.Verdict();
        await visit.Page.EvaluateAsync("element('heading').scrollIntoView()");
        bool isCovered = await visit.Page.EvaluateAsync<bool>("element('jump').getBoundingClientRect().bottom > 0");
        int hidden = await visit
            .Page.Locator("#report .scroll:has-text('Upper limit')")
            .First.EvaluateAsync<int>("table => table.scrollWidth - table.clientWidth");
        await visit.Page.SetViewportSizeAsync(1280, 720);
        await visit.Page.EmulateMediaAsync(new() { Media = Media.Print });
        string printed = await visit.Page.InnerTextAsync("body");
        await visit.Page.EmulateMediaAsync(new() { Media = Media.Screen });
        Require(!isCovered && hidden == 0, $"The answer is covered, or {hidden} pixels of its limits are hidden.");
        Require(printed.Contains("devices.csv") && !printed.Contains("Save"), printed);
    }

    private static async Task NoWebAssembly(Visit visit)
    {
        await visit.Page.AddInitScriptAsync("delete globalThis.WebAssembly");
        _ = await visit.Page.ReloadAsync();
        await visit.Refuses("WebAssembly turned off");
    }

    private static async Task Labels(Visit visit)
    {
        await visit.Sample("Two devices");
        _ = await visit.Verdict();
        int bare = await visit.Page.EvaluateAsync<int>(
            "[...document.querySelectorAll('input, select, textarea')].filter(each => !each.labels.length).length"
        );
        Require(bare == 0, $"{bare} controls have no label.");
        string shown = await visit.Page.EvaluateAsync<string>("document.querySelector('main').textContent + ROLES.join()");
        foreach (Match quoted in Quoted().Matches(await File.ReadAllTextAsync("scripts/Wilks.Page/Controls.cs")))
        {
            Require(shown.Contains(quoted.Groups[2].Value), $"No control is called {quoted.Groups[2].Value}.");
        }
    }

    [GeneratedRegex("(“|Role\\(\"|More\\(\")([^”\"{]+)[”\"]")]
    private static partial Regex Quoted();

    private async Task Repair(Visit visit)
    {
        string[] lines = await File.ReadAllLinesAsync("scripts/data/baumann.csv");
        await visit.Open(Write("absent.csv", [.. lines, "Basal,4,3,absent,4,41"]), "groups");
        await visit.Refuses("line 68", "'absent'", "“Codes that mean missing”");
        await visit.Type("Codes that mean missing", "absent");
        await visit.Refuses("“Group”");
        await visit.Choose(0, "Group");
        await visit.Choose(1, "Anchor, which all groups took");
        await visit.AgreesWithTool("--group group", "--anchor pretest.1", "--na absent");
    }

    private async Task Words(Visit visit)
    {
        (string[] levels, var random) = (["Never", "Seldom", "Often", "Always"], new Random(2));
        int Answer(int own) => Math.Clamp(own + random.Next(-1, 2), 0, 3);
        string Row(int own) => $"{levels[Answer(own)]},{levels[Answer(own)]},{levels[3 - Answer(own)]}";
        await visit.Open(Write("words.csv", ["q1,q2,q3", .. Enumerable.Range(0, 80).Select(person => Row(person % 4))]), "reliability");
        await visit.Refuses("Seldom", "“Answers in words, lowest first”");
        await visit.Type("Answers in words", string.Join(", ", levels));
        _ = await visit.Verdict();
        Require(
            (await visit.Page.InnerTextAsync(".warning")).Contains("“Reversed score” in a column's menu: q3"),
            "The reversed item is not named."
        );
        await visit.Choose(2, "Reversed score");
        await visit.AgreesWithTool("--reverse q3", "--levels Never,Seldom,Often,Always");
    }

    private async Task Subscales(Visit visit)
    {
        await visit.Open("tests/Wilks.Tests/Fixtures/Reference/tables/ends.csv", "symmetry");
        await visit.Choose(1, "Reversed score");
        await visit.ShowMoreWays();
        await visit.Type("Lowest and highest possible score", "1, 5");
        await visit.AgreesWithTool("--reverse q2", "--ends 1,5");
        await visit.Type("One analysis for each set of columns", "first = q1:q2; last = q2:q3");
        await visit.AgreesWithTool("--each first=q1:q2", "--each last=q2:q3");
    }

    private static async Task Designs(Visit visit)
    {
        const string Folder = "tests/Wilks.Tests/Fixtures/Reference/designs/";
        await visit.Open(Folder + "two-orders.csv", "symmetry");
        await visit.AgreesWithTool("symmetry");
        await visit.Open(Folder + "first-form.csv", "symmetry");
        await visit.Choose(0, "Order of the forms");
        await visit.AgreesWithTool("--order first");
        await visit.Open(Folder + "frequencies.csv", "groups");
        await visit.Refuses("how many people", "What the rows are");
        await visit.ShowMoreWays();
        await visit.Page.GetByLabel("What the rows are").SelectOptionAsync("frequencies");
        await visit.AgreesWithTool("--layout frequencies");
    }

    private async Task TooMuch(Visit visit)
    {
        await visit.Open(Exports + "lz4.parquet", "symmetry");
        await visit.Refuses("Parquet", "command-line tool");
        await visit.Open(Write("large.csv", [new string('1', 50_000_001)]), "symmetry");
        await visit.Refuses("50 MB", "command-line tool");
    }

    private async Task Script(Visit visit)
    {
        const string Name = "<img src=x onerror=alert(1)></script>";
        string[] lines = await File.ReadAllLinesAsync("scripts/data/sleep.csv");
        await visit.Open(Write("<b>.csv", [$"{Name},it's,$(b),c", .. lines[1..]]), "agreement");
        await visit.Choose(3, "Leave out");
        await visit.AgreesWithTool(Name);
        Require((await visit.Page.TextContentAsync("#preview"))!.Contains(Name), "The name is not shown as text.");
        Require(await visit.Page.Locator("main img, main b").CountAsync() == 0, "A name became an element.");
    }

    private async Task Cancel(Visit visit)
    {
        await visit.Open(Scores("slow.csv", 200_000, 30), "reliability");
        _ = await visit.Page.WaitForSelectorAsync("#status:has-text('Reading')");
        IWorker busy = visit.Page.Workers[^1];
        var closed = new TaskCompletionSource();
        busy.Close += (_, _) => closed.SetResult();
        await OnFile(visit, "scripts/data/sleep.csv", "symmetry");
        await closed.Task.WaitAsync(TimeSpan.FromSeconds(30));
    }

    private string Write(string name, string[] lines)
    {
        string path = Path.Join(scratch, name);
        File.WriteAllLines(path, lines);
        return path;
    }
}
