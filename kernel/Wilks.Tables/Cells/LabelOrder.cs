using System.Globalization;
using System.Text.RegularExpressions;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>The order that the labels of occasions have by themselves, whatever the order of the rows.</summary>
internal static partial class LabelOrder
{
    private static readonly string[][] DateStyles =
    [
        ["yyyy-MM-ddTHH:mm:ss", "yyyy-MM-ddTHH:mm", "yyyy-M-d H:mm:ss", "yyyy-M-d H:mm", "yyyy-M-d", "yyyy/M/d", "yyyy-MM"],
        ["d/M/yyyy", "d.M.yyyy", "d-M-yyyy", "d/M/yy", "d.M.yy", "d/M/yyyy H:mm", "d.M.yyyy H:mm"],
        ["M/d/yyyy", "M-d-yyyy", "M/d/yy", "M/d/yyyy H:mm"],
        [
            "d MMM yyyy",
            "d MMMM yyyy",
            "d-MMM-yyyy",
            "d-MMM-yy",
            "dMMMyyyy",
            "MMM d, yyyy",
            "MMMM d, yyyy",
            "MMM yyyy",
            "MMMM yyyy",
            "MMM-yy",
            "M/yyyy",
        ],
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

    /// <summary>The times that labels state: numbers; clock times, in hours; or dates that can be read in only one way, in days or months. Null for any others.</summary>
    public static double[]? Times(IReadOnlyList<string> labels)
    {
        if (Numbers(labels) is { } numbers)
        {
            return numbers.Distinct().Count() == numbers.Length ? numbers : null;
        }

        if (labels.All(label => Durations.Minutes(label) is not null))
        {
            return Times([.. labels.Select(label => Phrases.Number(Durations.Minutes(label)!.Value / 60))]);
        }

        if (!labels.All(label => label.AsSpan().ContainsAnyInRange('0', '9')))
        {
            return null;
        }

        // Visits on the same day of each month are as evenly spaced as the months are.
        static double[] Elapsed(double[] ticks)
        {
            DateTime[] dates = Array.ConvertAll(ticks, tick => new DateTime((long)tick));
            bool areMonthly = dates.DistinctBy(date => (date.Day, date.TimeOfDay)).Count() == 1;
            double[] times = Array.ConvertAll(dates, date => areMonthly ? (12.0 * date.Year) + date.Month : (date - dates[0]).TotalDays);
            return Vectors.Plus(times, -times.Min(), Vectors.Filled(times.Length, 1));
        }

        double[][] readings = [.. DateStyles.Select(style => Dates(labels, style)).OfType<double[]>().Select(Elapsed)];
        return readings.Length > 0 && readings.All(times => times.SequenceEqual(readings[0]) && times.Distinct().Count() == times.Length)
            ? readings[0]
            : null;
    }

    /// <summary>
    /// Whether labels suggest unequal steps in time: week2, week4 and week12 by their numbers; day 1 and week 1 by their units;
    /// and week 4, week 8 and follow-up by a label that has no number. A first one, such as baseline, counts as 0.
    /// </summary>
    public static bool SuggestUnequalSteps(IReadOnlyList<string> labels)
    {
        string[] numbered = [.. labels.Where(label => Number().IsMatch(label))];
        bool hasBaseline = !Number().IsMatch(labels[0]);
        if (labels.Count < 3 || numbered.Length < 2)
        {
            return false;
        }

        // Of several numbers, as in wave2_q7, those that never change say nothing.
        double[][] numbers = Array.ConvertAll(numbered, label =>
            Numbers([.. Number().Matches(label).Select(match => match.Value.Replace(',', '.'))])!
        );
        bool IsUneven(int place)
        {
            double[] own = Array.ConvertAll(numbers, each => each[place]),
                times = hasBaseline && own.Distinct().Count() > 1 ? [0, .. own] : own;
            return times.Skip(1).Zip(times, (next, time) => (float)(next - time)).Distinct().Count() > 1;
        }

        return numbered.Length + (hasBaseline ? 1 : 0) < labels.Count
            || numbered.DistinctBy(Words).Count() > 1
            || Vectors.Indices(numbers[0].Length).Any(IsUneven);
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
        if (labels.DistinctBy(Words).Count() > 1)
        {
            return null;
        }

        // In day-7, day0 and day7 the dash is a sign. In day-1 and day-2 it is not.
        MatchCollection[] found = [.. labels.Select(label => Number().Matches(label))];
        bool hasSigns = found.Any(numbers => numbers.Count > 0 && !numbers[0].Value.StartsWith('-'));
        double Value(Match number, int place) =>
            double.Parse(
                number.Value.Replace(',', '.').AsSpan(number.Value[0] == '-' && !(hasSigns && place == 0) ? 1 : 0),
                CultureInfo.InvariantCulture
            );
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

    private static string Words(string label) =>
        string.Concat(Names.Key(Number().Replace(label, "#")).Where(c => c is not (' ' or '_'))).TrimEnd('S');

    [GeneratedRegex("-?[0-9]+([.,][0-9]+)?")]
    private static partial Regex Number();
}
