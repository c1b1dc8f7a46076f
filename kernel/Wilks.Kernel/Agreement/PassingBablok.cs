using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Wilks.Kernel;

/// <summary>
/// Passing and Bablok's (1983) line. Its slope is a median of the slopes between all pairs of points, less those of -1, and
/// shifted by the number below -1. The number of slopes below t is that of the inversions of y - tx in the order of x, so a
/// slope of any rank is bracketed by such counts, and only the few slopes in the last bracket are listed.
/// </summary>
internal sealed class PassingBablok
{
    // Bisection resolves a slope to about so many digits, and is rounded to them so that a slope of 1 is exactly 1.
    private const int Digits = 12,
        MostDecimals = 9;

    // In the order of x and then of y, and as whole numbers if they were typed as decimals, so that ties are exact.
    private readonly double[] xs,
        ys;
    private readonly double[] keys,
        spare;
    private readonly double unit;
    private readonly Sampled all;
    private readonly CancellationToken stop;

    // The number of slopes below each that was tried.
    private readonly Dictionary<double, long> counted = [];

    public PassingBablok(Reading[] readings, CancellationToken stop)
    {
        (all, this.stop) = (new(readings), stop);
        bool AreWholeIn(double scale) =>
            Array.TrueForAll(readings, reading => IsWhole(reading.First * scale) && IsWhole(reading.Second * scale));
        double? typed = Enumerable
            .Range(0, MostDecimals + 1)
            .Select(places => Math.Pow(10, places))
            .Cast<double?>()
            .FirstOrDefault(scale => AreWholeIn(scale!.Value));
        unit = typed ?? 1;
        double Exact(double value) => typed is null ? value : Math.Round(value * unit);
        (double X, double Y)[] points =
        [
            .. readings.SelectMany(reading =>
                Enumerable.Repeat((Exact(reading.Second), Exact(reading.First)), (int)Math.Round(reading.Weight))
            ),
        ];
        Array.Sort(points);
        (xs, ys) = (Array.ConvertAll(points, point => point.X), Array.ConvertAll(points, point => point.Y));
        (keys, spare) = (new double[points.Length], new double[points.Length]);
    }

    /// <summary>A bound is NaN where the points are too few for it, and all is NaN where the methods do not rise together.</summary>
    public BoundedLine Line(double alpha)
    {
        double n = xs.Length,
            pairs = n * (n - 1) / 2,
            identical = Ties(xs.Zip(ys)),
            ofMinusOne = Ties(xs.Zip(ys, (x, y) => x + y)) - identical,
            finite = pairs - Ties(xs),
            slopes = pairs - identical - ofMinusOne,
            passed = Below(-1) + ofMinusOne;

        // Points above one another have an infinite slope. The shift puts it last, whichever its sign.
        double Ranked(double rank) => rank >= 1 && rank + passed <= finite ? SlopeOfRank(rank + passed) : double.NaN;
        double middle = (slopes + 1) / 2,
            slope = double.IsInteger(middle) ? Ranked(middle) : (Ranked(Math.Floor(middle)) + Ranked(Math.Ceiling(middle))) / 2,
            kendall = n * (n - 1) * ((2 * n) + 5) / 18 * (all.AreClustered && double.IsFinite(slope) ? n / WorthForSlope(slope, alpha) : 1),
            first = Math.Round((slopes + (Normal.InvCDF(0, 1, alpha / 2) * Math.Sqrt(kendall))) / 2);
        (double lower, double upper) = (Ranked(first), Ranked(slopes - first + 1));
        double Intercept(double of) => double.IsNaN(of) ? double.NaN : xs.Zip(ys, (x, y) => y - (of * x)).Median() / unit;
        (double one, double other) = (Intercept(upper), Intercept(lower));
        var intercept = new Bounded(Intercept(slope), Math.Min(one, other), Math.Max(one, other));

        // A person's own bias moves the height of the line, however sure its slope is.
        if (all.AreClustered && double.IsFinite(slope))
        {
            Bounded height = all.Quantiles(own => own.First - (slope * own.Second), [0.5], alpha)[0];
            intercept = intercept.Plus(height.Map(value => value - height.Estimate));
        }

        return new(intercept, new(slope, lower, upper));
    }

    private static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) <= Tolerances.Arithmetic / 100 * Math.Abs(value);

    /// <summary>The number of pairs of equal values.</summary>
    private static double Ties<T>(IEnumerable<T> values)
        where T : notnull => values.CountBy(value => value).Sum(alike => alike.Value * (alike.Value - 1.0) / 2);

    /// <summary>A reading's part in Kendall's statistic is the product of its centred ranks along the line and across it.</summary>
    private double WorthForSlope(double slope, double alpha)
    {
        double Along(Reading own) => own.First + (slope * own.Second);
        double Across(Reading own) => own.First - (slope * own.Second);
        (OrderStatistics along, OrderStatistics across) = (new(all.Readings, Along), new(all.Readings, Across));
        return all.Worth(own => (along.ShareUpTo(Along(own)) - 0.5) * (across.ShareUpTo(Across(own)) - 0.5), alpha);
    }

    private double SlopeOfRank(double rank)
    {
        double high = 2;
        while (Below(high) < rank)
        {
            high *= high;
        }

        double low = counted.Where(tried => tried.Value < rank).Max(tried => tried.Key);
        high = counted.Where(tried => tried.Value >= rank).Min(tried => tried.Key);

        // A slope of 0 has no relative precision, so it is told from 0 in the units of the line of equality.
        double precision = Math.Pow(10, -Digits - 1);
        for (int step = 0; high - low > precision * Math.Max(Math.Abs(high), precision); step++)
        {
            (double before, double inside) = (rank - Below(low), Below(high) - Below(low));
            if (inside <= 2 * xs.Length && SlopesBetween(low, high) is [_, ..] listed)
            {
                high = listed[Math.Min((int)before, listed.Count) - 1];
                break;
            }

            // Interpolation aims a little past the rank, so that the far end moves too. Halving in between bounds the steps.
            double aim = (before + (2 * before < inside ? xs.Length / 2 : -xs.Length / 2)) / inside,
                next = double.Lerp(low, high, step % 3 == 0 ? 0.5 : Math.Clamp(aim, 0.001, 0.999));
            (low, high) = Below(next) < rank ? (next, high) : (low, next);
        }

        return Math.Abs(high) < precision
            ? 0
            : double.Parse(high.ToString($"G{Digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    private long Below(double slope) => counted.TryGetValue(slope, out long count) ? count : counted[slope] = CountBelow(slope);

    /// <summary>The height y - tx of a point. It is centred, so that an offset costs no digits.</summary>
    private double Key(int point, double slope) =>
        Math.FusedMultiplyAdd(-slope, xs[point] - xs[xs.Length / 2], ys[point] - ys[ys.Length / 2]);

    /// <summary>Two points trade places as t passes their slope. So an insertion sort from one order to the other meets those slopes alone.</summary>
    private List<double> SlopesBetween(double low, double high)
    {
        int[] order = [.. Vectors.Indices(xs.Length).OrderBy(point => Key(point, low))];
        List<double> slopes = [];
        for (int i = 1; i < order.Length; i++)
        {
            for (int j = i; j > 0 && Key(order[j], high) < Key(order[j - 1], high); j--)
            {
                slopes.Add((ys[order[j]] - ys[order[j - 1]]) / (xs[order[j]] - xs[order[j - 1]]));
                (order[j], order[j - 1]) = (order[j - 1], order[j]);
            }
        }

        slopes.Sort();
        return slopes;
    }

    /// <summary>Counts inversions by a merge sort from the bottom up.</summary>
    private long CountBelow(double slope)
    {
        stop.ThrowIfCancellationRequested();
        (double[] from, double[] to) = (keys, spare);
        for (int i = 0; i < from.Length; i++)
        {
            from[i] = Key(i, slope);
        }

        long inversions = 0;
        for (int run = 1; run < from.Length; run *= 2, (from, to) = (to, from))
        {
            for (int start = 0; start < from.Length; start += 2 * run)
            {
                int length = Math.Min(2 * run, from.Length - start);
                inversions += Merge(from.AsSpan(start, length), Math.Min(run, length), to.AsSpan(start, length));
            }
        }

        return inversions;
    }

    /// <summary>Merges two sorted runs without a branch on their values, which no processor could predict.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]
    private static long Merge(ReadOnlySpan<double> runs, int middle, Span<double> merged)
    {
        (int left, int right, long inversions) = (0, middle, 0);
        while (left < middle && right < runs.Length)
        {
            int isInverted = runs[right] < runs[left] ? 1 : 0;
            merged[left + right - middle] = double.MinNative(runs[left], runs[right]);
            inversions += isInverted * (middle - left);
            (left, right) = (left + 1 - isInverted, right + isInverted);
        }

        (left < middle ? runs[left..middle] : runs[right..]).CopyTo(merged[(left + right - middle)..]);
        return inversions;
    }
}
