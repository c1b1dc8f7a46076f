using System.Text.Json;
using Wilks.Tables;

namespace Wilks.Page;

/// <summary>What the page's controls say, read as the library's types. As at a shell, an option may be given several times, each with a list of values.</summary>
internal sealed class Request(JsonElement json)
{
    public string Name => json.GetProperty("name").GetString()!;

    public string Question => json.GetProperty("question").GetString()!;

    /// <summary>The command that gives the same result.</summary>
    public string Command => json.GetProperty("command").GetString()!;

    /// <summary>The user has agreed to wait for so many.</summary>
    public int ColumnsAskedFor => json.GetProperty("columnsAskedFor").GetInt32();

    public ReadOptions Reading =>
        new()
        {
            Columns = Sets.Length > 0 ? [.. Sets.SelectMany(set => set)] : List("columns"),
            Group = Text("group"),
            Cluster = Text("cluster"),
            Order = Text("order"),
            Occasion = Text("occasion"),
            Weight = Text("count"),
            Layout = List("long") is [string id, string form, string score] ? new LongLayout(id, form, score) : null,
            Replicates = Question == "agreement" && Has("long"),
            Categories = Question == "agreement",
            TypedCodes = Each("na"),
            Where = [.. Each("where").Select(values => new RowCondition(values[0], values[1..]))],
            Reverse = List("reverse") ?? [],
            Ends = List("ends") is { } ends ? TypedNumbers.Ends(Remedy.Ends, ends) : null,
            Levels = List("levels") ?? [],
            Sheet = Text("sheet"),
            Listwise = Text("missing") == "listwise",
            Logarithms = Has("log") || TypedNumbers.IsPercent(Text("margin")),
            Transpose = Has("transpose"),
            Frequencies = Text("layout") == "frequencies",
            Crosstab = Text("layout") == "crosstab",
            Tallies = Text("layout") == "tallies",
            AllRows = Has("all-rows"),
            Delimiter = Text("delimiter") switch
            {
                "comma" => ',',
                "semicolon" => ';',
                "tab" => '\t',
                "space" => ' ',
                _ => null,
            },
            DecimalMark = Text("decimal") is { } mark ? (mark == "comma" ? ',' : '.') : null,
            Header = Text("header") is { } header ? header == "yes" : null,
            Skip = (int)(Whole("skip", Remedy.Skip, 0, 1e4) ?? 0),
            Encoding = Text("encoding"),
            MatrixCount = Whole("n", Remedy.MatrixCount, 1, Limits.People),
            MatrixDivisor = Text("divisor") is { } divisor ? (divisor == "n" ? Divisor.N : Divisor.NMinusOne) : null,
            Threads = 1,
        };

    public bool FindsOrders => Question == "symmetry" && Sets.Length == 0;

    public ColumnSet[] ColumnSets => [.. Each("each").Select(values => new ColumnSet(values[0], values[1..]))];

    private string[][] Sets => Each("set");

    /// <summary>The report, and its verdict.</summary>
    public (Report Report, string Verdict) Answer(Summary data, IProgress<double> progress)
    {
        var settings = new Settings
        {
            Margin = Text("margin") is { } margin ? TypedNumbers.Margin(Remedy.Margin, margin) : null,
            MarginMean = Number("margin-mean", Remedy.MarginMean),
            MarginSd = Number("margin-sd", Remedy.MarginSd),
            Reference = Text("reference"),
            AtLevels = [.. (List("at") ?? []).Select(level => TypedNumbers.Real(Remedy.AtLevels, level))],
            ErrorRatio = Number("error-ratio", Remedy.ErrorRatio),
            Unit = Text("unit"),
            Scale = Text("scale") switch
            {
                "nominal" => RatingScale.Nominal,
                "ordinal" => RatingScale.Ordinal,
                "interval" => RatingScale.Interval,
                _ => RatingScale.Automatic,
            },
            Weights = Text("weights") switch
            {
                "linear" => KappaWeights.Linear,
                "quadratic" => KappaWeights.Quadratic,
                _ => KappaWeights.Automatic,
            },
            ShowScores = !Has("no-scores"),
            Threads = 1,
            Progress = progress,
        };
        Report report = Question switch
        {
            "agreement" => Agreement.Test(data, Sets.Length > 0 ? Sets : null, settings: settings),
            "symmetry" => Symmetry.Test(data, Sets.Length > 0 ? Sets : null, settings: settings),
            "groups" => Groups.Test(data, anchor: List("anchor"), settings: settings),
            _ => Ladder.Test(data, settings),
        };
        return report switch
        {
            AgreementAnalysis agreement => (report, agreement.Verdict),
            LadderAnalysis ladder => (report, ladder.Verdict),
            _ => (report, ((Analysis)report).Verdict),
        };
    }

    private bool Has(string option) => json.GetProperty("options").TryGetProperty(option, out _);

    private string[][] Each(string option) =>
        Has(option)
            ?
            [
                .. json.GetProperty("options")
                    .GetProperty(option)
                    .EnumerateArray()
                    .Select(list => list.EnumerateArray().Select(value => value.GetString()!).ToArray()),
            ]
            : [];

    private string[]? List(string option) => Each(option).FirstOrDefault();

    private string? Text(string option) => List(option)?[0];

    private double? Number(string option, Remedy control) => Text(option) is { } text ? TypedNumbers.Real(control, text) : null;

    private long? Whole(string option, Remedy control, double least, double most) =>
        Text(option) is { } text ? TypedNumbers.Whole(control, text, least, most) : null;
}
