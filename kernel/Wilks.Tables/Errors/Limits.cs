namespace Wilks;

/// <summary>The stated limits on input. They lie well above real use, and bound the memory that a wrong file can take.</summary>
internal static class Limits
{
    public const int Variables = 2000;
    public const int Columns = 100_000;
    public const int Groups = 1000;
    public const int Patterns = 250_000;
    public const int Categories = 50;
    public const int LineBytes = 4 << 20;
    public const int JsonBytes = 256 << 20;
    public const int JsonDepth = 16;

    /// <summary>Numbers held at once: by the patterns of a summary, by a long table, by kept rows or by a Parquet row group.</summary>
    public const int HeldNumbers = 1 << 26;

    /// <summary>The same for a table whose rows belong together.</summary>
    public const int ClusteredNumbers = 1 << 28;

    /// <summary>Groups × variables², the entries of one model.</summary>
    public const int ModelEntries = 1 << 24;

    /// <summary>A workbook's unpacked size; and the size from which a gzip stream must stay within <see cref="PackingRatio"/>.</summary>
    public const int UnpackedBytes = 1 << 30;

    public const int PackingRatio = 500;

    /// <summary>The largest count of people: sums of counts stay exact in a double.</summary>
    public const double People = 1e15;

    /// <summary>The largest score. Fourth powers of scores appear in standard errors, and must stay within a double.</summary>
    public const double Magnitude = 1e60;

    /// <summary>Our own bound on the share of rows that repeat an identifier by a slip. Fewer move a p-value by little.</summary>
    public const double RepeatedSlips = 0.05;

    public static void CheckShape(int variables, int groups, string source)
    {
        Check(groups, Groups, "groups", source, "Check that the group column is not an identifier.");
        Check((double)groups * variables * variables, ModelEntries, "groups × variables²", source, "Choose fewer columns or groups.");
    }

    public static void CheckResampled(double people, int variables, string source) =>
        Check(
            people * (variables + 4),
            HeldNumbers,
            "numbers kept for resampling",
            source,
            $"Use {Remedy.Parametric}, which needs no rows."
        );

    public static void CheckClustered(double rows, int variables, string source) =>
        Check(
            rows * (variables + 2),
            ClusteredNumbers,
            "numbers held for rows that belong together",
            source,
            "Choose fewer columns, or fewer clusters."
        );

    /// <summary>Does work that holds much, and says what that was if memory runs out.</summary>
    public static T Holding<T>(string what, string source, string remedy, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (OutOfMemoryException shortage)
        {
            throw new InputException(source, $"{Shortage(what)} {remedy}", cause: shortage);
        }
    }

    public static string Shortage(string what) =>
        FormattableString.Invariant(
            $"there is not enough memory for {what}: this process may use {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20:#,0} MB."
        );

    public static void Check(double found, double limit, string what, string source, string remedy)
    {
        if (found > limit)
        {
            throw new InputException(source, FormattableString.Invariant($"this is past the limit of {limit:#,0} {what}. {remedy}"));
        }
    }
}
