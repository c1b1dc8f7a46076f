using System.Globalization;
using System.Text.RegularExpressions;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>The order that the labels of occasions have by themselves, whatever the order of the rows.</summary>
internal static partial class LabelOrder
{
    private static readonly string[][] DateStyles =
    [
        ["yyyy-MM-ddTHH:mm:ss", "yyyy-M-d H:mm:ss", "yyyy-M-d H:mm", "yyyy-M-d", "yyyy/M/d", "yyyy-MM"],
        ["d/M/yyyy", "d.M.yyyy", "d-M-yyyy", "d/M/yy", "d.M.yy", "d/M/yyyy H:mm"],
        ["M/d/yyyy", "M-d-yyyy", "M/d/yy", "M/d/yyyy H:mm"],
        ["d MMM yyyy", "d MMMM yyyy", "d-MMM-yyyy", "d-MMM-yy", "dMMMyyyy", "MMM d, yyyy", "MMMM d, yyyy", "MMM yyyy", "MMMM yyyy", "MMM-yy", "M/yyyy"],
        ["MMM", "MMMM"],
    ];

    /// <summary>The positions of the labels by number, by date, or with T2 before T10; null if they have no such order.</summary>
    public static int[]? Of(IReadOnlyList<string> labels)
    {
        if (Numbers(labels) is { } numbers)
        {
            return By(numbers);
        }

        // 01/02/2024 is two dates. If both readings fit and disagree, there is no order to be sure of.
        int[][] byDate = [.. DateStyles.Select(style => Dates(labels, style)).OfType<double[]>().Select(By)];
        return byDate.Length == 0 ? Natural(labels) ?? Alphabetical(labels)
            : byDate.All(order => order.SequenceEqual(byDate[0])) ? byDate[0]
            : null;
    }

    /// <summary>The labels' values, if all are numbers.</summary>
    public static double[]? Numbers(IReadOnlyList<string> labels)
    {
        var values = new double[labels.Count];
        return Vectors.Indices(values.Length).All(i => default(NumberStyle).TryParse(labels[i], out values[i])) ? values : null;
    }

    public static int[] By(double[] values) => [.. Vectors.Indices(values.Length).OrderBy(i => values[i])];

    private static double[]? Dates(IReadOnlyList<string> labels, string[] formats)
    {
        var dates = new DateTime[labels.Count];
        bool Parses(int i) => DateTime.TryParseExact(labels[i], formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out dates[i]);
        return Vectors.Indices(dates.Length).All(Parses) ? Array.ConvertAll(dates, date => (double)date.Ticks) : null;
    }

    /// <summary>Labels that differ only in their numbers, by the first of those, and then by the next.</summary>
    private static int[]? Natural(IReadOnlyList<string> labels)
    {
        static string Words(string label) => string.Concat(Names.Key(Number().Replace(label, "#")).Where(c => c is not (' ' or '_'))).TrimEnd('S');
        if (labels.DistinctBy(Words).Count() > 1)
        {
            return null;
        }

        // In day-7, day0 and day7 the dash is a sign. In day-1 and day-2 it is not.
        MatchCollection[] found = [.. labels.Select(label => Number().Matches(label))];
        bool hasSigns = found.Any(numbers => numbers.Count > 0 && !numbers[0].Value.StartsWith('-'));
        double Value(Match number, int place) =>
            double.Parse(number.Value.Replace(',', '.').AsSpan(number.Value[0] == '-' && !(hasSigns && place == 0) ? 1 : 0), CultureInfo.InvariantCulture);
        double[][] keys = Array.ConvertAll(found, numbers => numbers.Select(Value).ToArray());
        var inTurn = Comparer<double[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));
        return [.. Vectors.Indices(keys.Length).OrderBy(i => keys[i], inTurn)];
    }

    /// <summary>Form A, Form B and Form C: labels that differ only in a last letter, which runs through the alphabet.</summary>
    private static int[]? Alphabetical(IReadOnlyList<string> labels)
    {
        string[] keys = [.. labels.Select(Names.Key)];
        double[] letters = Array.ConvertAll(keys, key => (double)key[^1]);
        return keys.DistinctBy(key => key[..^1]).Count() == 1 && letters.Max() - letters.Min() == keys.Length - 1 ? By(letters) : null;
    }

    [GeneratedRegex("-?[0-9]+([.,][0-9]+)?")]
    private static partial Regex Number();
}
