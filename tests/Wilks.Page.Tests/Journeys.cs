using System.Buffers.Binary;
using System.Text;
using System.Xml.Linq;
using OpenQA.Selenium;
using static Wilks.Page.Tests.Visit;

namespace Wilks.Page.Tests;

/// <summary>Six ways from a file to a paragraph and a figure, for any browser. What is saved goes to <paramref name="folder"/>.</summary>
internal sealed class Journeys(WebDriver driver, string address, string items, string folder)
{
    // WebDriver has no way to a download, so the link that would start one hands over its file.
    private const string CatchDownloads = """
        const blobs = new Map(), create = URL.createObjectURL;
        URL.createObjectURL = (blob) => { const url = create(blob); blobs.set(url, blob); return url; };
        HTMLAnchorElement.prototype.click = function () {
          const reader = new FileReader();
          reader.onload = () => (window.saved = [this.download, reader.result.split(",")[1]]);
          reader.readAsDataURL(blobs.get(this.href));
        };
        """;

    public IEnumerable<(string Name, Action Run)> All =>
        [
            ("two devices with a margin", Devices),
            ("repeated pairs", RepeatedPairs),
            ("a laboratory", Laboratory),
            ("graded ratings", Grades),
            ("five items of 25", Items),
            ("groups with an anchor", Groups),
        ];

    private void Devices()
    {
        Open("scripts/data/devices.csv", "agreement");
        Press("Put them in sets");
        Type("unit", "mmHg");
        Settle();

        // The click that leaves the field saves the report for the new margin.
        Type("margin", "25");
        Require(Encoding.UTF8.GetString(Saved("Save the report", "devices-report.html")).Contains("--margin 25"), "The report is stale.");
        Ends(["Bland", "limits of agreement", "(25 mmHg)", "N = "], "bland-altman", ["Margin", "mmHg"]);
    }

    private void RepeatedPairs()
    {
        Open("scripts/data/pairs.csv", "agreement");
        Ends(["Bland", "single readings", "count people"], "bland-altman", ["watch", "Bias"]);
    }

    private void Laboratory()
    {
        Open("scripts/data/analysers.csv", "agreement");
        Type("at", "20, 100");
        Type("error-ratio", "1.5");
        Ends(["Passing", "Linnet", "at 20,", "at 100,"], "passing-bablok", ["Passing–Bablok: y = ", "Identity", "old"]);
    }

    private void Grades()
    {
        Open("scripts/data/diagnoses.csv", "agreement");
        Type("levels", "none, mild, moderate, severe");
        Ends(["none < mild < moderate < severe", "Krippendorff"], "diagnoses", ["mild", "severe"]);
    }

    /// <summary>With the file and the question, these are eight actions.</summary>
    private void Items()
    {
        Open(items, "reliability");
        Require(State == "asking", "An analysis of all 25 items began unasked.");
        Press("None");
        foreach (int item in Enumerable.Range(6, 5))
        {
            Click(Find($"#ticks label:nth-child({item}) input"));
        }

        Ends(["5 items", "omega"], "items", ["x6", "x10"]);
    }

    private void Groups()
    {
        Open("scripts/data/baumann.csv", "groups");
        Choose(1, "group");
        Choose(2, "anchor");
        Ends(["Gleser", "pretest.1", "N = 66"], "baumann", ["Basal"]);
    }

    /// <summary>The paragraph says these things, cites its sources and gives no advice; and the figure saves in both forms.</summary>
    private void Ends(string[] inParagraph, string figure, string[] inFigure)
    {
        Settle();
        Require(State == "answered", $"The page refused: {Text("#problem")}");
        string paragraph = Text("blockquote");
        Require(inParagraph.All(paragraph.Contains) && !paragraph.Contains("--") && !paragraph.Contains('“'), paragraph);
        Require(Text("blockquote + h3") == "References" && Text("blockquote + h3 + p").Length > 40, "The references are missing.");
        Press("Copy the paragraph for a paper");
        DrivenBrowser.Until("the paragraph is copied", () => Text("#status").Contains("are copied"));

        string name = Find($"svg[data-name*='{figure}']").GetDomAttribute("data-name")!,
            card = $"//*[@data-name='{name}']/..";
        var svg = XElement.Parse(Encoding.UTF8.GetString(Saved("Save as SVG", name + ".svg", card)));
        Require(inFigure.All(svg.Value.Contains), $"The figure says: {svg.Value}");

        // The width follows the signature and the header's length and name. 300 dots in an inch are 11,811 in a metre.
        byte[] png = Saved("Save as PNG", name + ".png", card);
        int Whole(int place) => BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(place));
        Require(Math.Abs(Whole(16) - ((double)svg.Attribute("width")! * 300 / 96)) < 4, $"The PNG is {Whole(16)} dots wide.");
        Require(Whole(png.AsSpan().IndexOf("pHYs"u8) + 4) == 11_811, "The PNG does not say 300 dpi.");
    }

    private string State => Find("body").GetDomAttribute("data-state")!;

    private void Open(string path, string question)
    {
        driver.Navigate().GoToUrl(address);
        _ = driver.ExecuteScript(CatchDownloads);
        Click(Find($"[name=question][value={question}]"));
        Find("#file").SendKeys(Path.GetFullPath(path));
        DrivenBrowser.Until("the file is taken", () => State != "empty");
        Settle();
    }

    private byte[] Saved(string button, string name, string within = "")
    {
        _ = driver.ExecuteScript("window.saved = null");
        Press(button, within);
        DrivenBrowser.Until($"{name} is saved", () => (string?)driver.ExecuteScript("return window.saved?.[0]") == name);
        byte[] bytes = Convert.FromBase64String((string)driver.ExecuteScript("return window.saved[1]")!);
        File.WriteAllBytes(Path.Join(folder, name), bytes);
        return bytes;
    }

    private void Choose(int column, string role)
    {
        Click(Find($"#preview th:nth-child({column}) option[value={role}]"));
        Settle();
    }

    private void Type(string field, string text) => Find($"[name={field}]").SendKeys(text);

    private void Press(string button, string within = "") => Click(driver.FindElement(By.XPath($"{within}//button[.='{button}']")));

    private void Click(IWebElement control)
    {
        _ = driver.ExecuteScript("(arguments[0].closest('select') ?? arguments[0]).scrollIntoView({ block: 'center' })", control);
        control.Click();
    }

    private void Settle() => DrivenBrowser.Until("the page has stopped working", () => State != "working");

    private string Text(string selector) => Find(selector).GetDomProperty("textContent")!;

    private IWebElement Find(string selector) => driver.FindElement(By.CssSelector(selector));
}
