namespace Wilks.Kernel;

/// <summary>Whether a case's first ratings decide if it gets more. Cases that were picked so are no sample of all.</summary>
internal static class Picking
{
    // Our own bounds on the correlation of getting more ratings with what they say: one that matters, and the level of its test.
    private const double LeastCorrelation = 0.2,
        Level = 0.01;

    /// <summary>Whether the points show such a correlation, as one of so many tests.</summary>
    public static bool IsShown(ResampledCloud points, int tests)
    {
        double r = points.Whole.Correlation;
        return Math.Abs(r) > LeastCorrelation && ChiSquare.LogUpperTail(1, points.People * r * r) < Math.Log(Level / tests);
    }

    /// <summary>
    /// Whether a further method, of so many, reads mostly the cases on which the usual ones lie far apart, as an adjudicator does.
    /// A method is its columns, and reads their mean.
    /// </summary>
    public static bool SettlesDisputes(Row[] rows, int[][] usual, int[] further, int tests)
    {
        static double Mean(Row row, int[] columns) => columns.Select(j => row.Values[j]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
        Reading[] cases =
        [
            .. from row in rows
            let scores = Array.ConvertAll(usual, columns => Mean(row, columns))
            where Array.TrueForAll(scores, double.IsFinite)
            select new Reading(double.IsNaN(Mean(row, further)) ? 0 : 1, scores.Max() - scores.Min(), row.Count),
        ];
        var ranges = new OrderStatistics(cases, own => own.Second);
        var points = new ResampledCloud(cases, own => new(own.First, ranges.ShareUpTo(own.Second)));
        return points.Whole.Correlation > 0 && IsShown(points, tests);
    }
}
