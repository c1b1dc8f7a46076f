namespace Wilks.Page;

/// <summary>The page's words for the remedies in the library's messages: the control that mends the fault.</summary>
internal static class Controls
{
    private static readonly Dictionary<string, string> Names = new()
    {
        [Remedy.Columns.Member] = "the menus above the columns",
        [Remedy.Group.Member] = Role("Group"),
        [Remedy.Weight.Member] = Role("Count of people"),
        [Remedy.Cluster.Member] = Role("Person, class or site"),
        [Remedy.Order.Member] = Role("Order of the forms"),
        [Remedy.Occasion.Member] = Role("Occasion"),
        [Remedy.Layout.Member] = Role("Form, with one score in each row"),
        [Remedy.Reverse.Member] = Role("Reversed score"),
        [Remedy.MissingCodes.Member] = "“Codes that mean missing”",
        [Remedy.Levels.Member] = "“Answers in words, lowest first”",
        [Remedy.Ends.Member] = More("Lowest and highest possible score"),
        [Remedy.Each.Member] = More("One analysis for each set of columns"),
        [Remedy.Sheet.Member] = "“Sheet”",
        [Remedy.Where.Member] = More("Only the rows where"),
        [Remedy.Listwise.Member] = More("Incomplete rows"),
        [Remedy.Delimiter.Member] = More("Between cells"),
        [Remedy.DecimalMark.Member] = More("Decimal mark"),
        [Remedy.Header.Member] = More("First row"),
        [Remedy.Skip.Member] = More("Lines to pass over"),
        [Remedy.Encoding.Member] = More("Encoding"),
        [Remedy.Transpose.Member] = More("The rows are the forms"),
        [Remedy.Frequencies.Member] = More("What the rows are"),
        [Remedy.Crosstab.Member] = More("What the rows are"),
        [Remedy.Tallies.Member] = More("What the rows are"),
        [Remedy.Weights.Member] = "“Weights of kappa”",
        [Remedy.AllRows.Member] = More("Every row is a different person"),
        [Remedy.MatrixCount.Member] = More("People behind a matrix"),
        [Remedy.MatrixDivisor.Member] = More("Its divisor"),
        [Remedy.Logarithms.Member] = "“Compare ratios”",
        [Remedy.Margin.Member] = "“Largest difference that does not matter”",
        [Remedy.MarginMean.Member] = "“Largest gap in means that does not matter”",
        [Remedy.MarginSd.Member] = "“Largest ratio of SDs that does not matter”",
        [Remedy.Reference.Member] = "“Compare each method with”",
        [Remedy.AtLevels.Member] = "“Decision levels”",
        [Remedy.ErrorRatio.Member] = "“Ratio of the error variances”",
        [Remedy.Scale.Member] = "“The ratings are”",
        [Remedy.NoScores.Member] = "“Leave individual scores out of the plots”",
        [Remedy.Agreement.Member] = "the question about devices or raters",
        [Remedy.RepeatedReadings.Member] = "the question about devices or raters",
        [Remedy.Groups.Member] = "the question about groups",
    };

    public static string For(Remedy remedy)
    {
        string control = Names.GetValueOrDefault(remedy.Member, "the Wilks command-line tool");
        return remedy.Value == "" || remedy.Member == Remedy.Layout.Member ? control : $"{control}: {remedy.Value}";
    }

    private static string Role(string choice) => $"“{choice}” in a column's menu";

    private static string More(string label) => $"“{label}”, under “More ways to read the file”";
}
