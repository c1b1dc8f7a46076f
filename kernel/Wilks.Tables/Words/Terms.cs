namespace Wilks;

/// <summary>How messages name an option: as a property to a program, and as a flag to a user of the tool.</summary>
internal static class Terms
{
    // It flows to every thread that works for the caller, and to no other.
    private static readonly AsyncLocal<bool> CallerIsTool = new();

    public static string Columns => Of("--columns", "ReadOptions.Columns");

    public static string Group => Of("--group", "ReadOptions.Group");

    public static string Weight => Of("--count", "ReadOptions.Weight");

    public static string Layout => Of("--long", "ReadOptions.Layout");

    public static string MissingCodes => Of("--na", "ReadOptions.MissingCodes");

    public static string Listwise => Of("--missing listwise", "ReadOptions.Listwise");

    public static string Sheet => Of("--sheet", "ReadOptions.Sheet");

    public static string Delimiter => Of("--delimiter", "ReadOptions.Delimiter");

    public static string DecimalMark => Of("--decimal point or --decimal comma", "ReadOptions.DecimalMark");

    public static string Header => Of("--header yes or --header no", "ReadOptions.Header");

    public static string Skip => Of("--skip", "ReadOptions.Skip");

    public static string Encoding => Of("--encoding", "ReadOptions.Encoding");

    public static string Transpose => Of("--transpose", "ReadOptions.Transpose");

    public static string AllRows => Of("--all-rows", "ReadOptions.AllRows");

    public static string MatrixCount => Of("--n", "ReadOptions.MatrixCount");

    public static string MatrixDivisor => Of("--divisor n or n-1", "ReadOptions.MatrixDivisor");

    public static string Method => Of("--method", "Settings.Method");

    public static string Times => Of("--times", "Summary.AtTimes");

    public static string Reference => Of("--reference", "Settings.Reference");

    public static string Agreement => Of("'wilks agreement'", "Agreement.Test");

    public static string Replicates => Of("--replicates", "Settings.Replicates");

    public static string Parametric => Of("--resample parametric", "PMethod.Parametric");

    public static string Details => Of("--details", "ToDetailedText");

    public static string Of(string flag, string property) => CallerIsTool.Value ? flag : property;

    /// <summary>Does some work whose messages are for a user of the tool.</summary>
    public static T ForTool<T>(Func<T> work)
    {
        CallerIsTool.Value = true;
        try
        {
            return work();
        }
        finally
        {
            CallerIsTool.Value = false;
        }
    }
}
