using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>The two lowest and two highest distinct values of each column, which show an undeclared missing code.</summary>
internal sealed class Extremes(int width)
{
    private const int FewestRows = 6;

    private readonly double[] lowest = Vectors.Filled(width, double.PositiveInfinity),
        low = Vectors.Filled(width, double.PositiveInfinity);
    private readonly double[] highest = Vectors.Filled(width, double.NegativeInfinity),
        high = Vectors.Filled(width, double.NegativeInfinity);

    public ReadOnlySpan<double> Lowest => lowest;

    public ReadOnlySpan<double> Highest => highest;

    /// <summary>Of all the columns together.</summary>
    public (double Lowest, double Highest) Range =>
        (lowest.Append(double.PositiveInfinity).Min(), highest.Append(double.NegativeInfinity).Max());

    /// <summary>Looks at rows, and says whether they are all complete.</summary>
    public bool Survey(ReadOnlySpan<double> rows) =>
        rows.Length > width && width >= Vector<double>.Count ? SurveyInVectors(rows) : SurveyPlainly(rows);

    public void Merge(Extremes other)
    {
        foreach (double[] values in (double[][])[other.lowest, other.low, other.high, other.highest])
        {
            for (int j = 0; j < width; j++)
            {
                See(j, double.IsFinite(values[j]) ? values[j] : double.NaN);
            }
        }
    }

    public (int Column, double Value)? Excessive()
    {
        for (int j = 0; j < width; j++)
        {
            if (lowest[j] < -Limits.Magnitude || highest[j] > Limits.Magnitude)
            {
                return (j, lowest[j] < -Limits.Magnitude ? lowest[j] : highest[j]);
            }
        }

        return null;
    }

    public IEnumerable<string> Warnings(string[] names, double rows) =>
        Vectors
            .Tabulate(rows < FewestRows ? 0 : 2 * width, end =>
            {
                int j = end / 2;
                (double value, double next) = end % 2 == 0 ? (lowest[j], low[j]) : (highest[j], high[j]);
                return double.IsFinite(next) && IsSuspect(value, next, high[j] - low[j], rows)
                    ? new PlacedText(0, names[j], Phrases.Number(value))
                    : null;
            })
            .OfType<PlacedText>()
            .GroupBy(suspect => suspect.Text, suspect => suspect.Column)
            .Take(5)
            .Select(alike =>
                $"Warning: {alike.Key} lies far from the other values of {Phrases.List(alike)}. If it means missing, add {Remedy.MissingCodes.With(alike.Key)}."
            );

    private bool SurveyPlainly(ReadOnlySpan<double> rows)
    {
        bool complete = true;
        ReadOnlySpan<double> floor = low,
            ceiling = high.AsSpan(0, floor.Length);
        for (int start = 0; start < rows.Length; start += floor.Length)
        {
            ReadOnlySpan<double> row = rows.Slice(start, floor.Length);
            for (int j = 0; j < floor.Length; j++)
            {
                if (!(row[j] >= floor[j] && row[j] <= ceiling[j]))
                {
                    complete &= !double.IsNaN(row[j]);
                    See(j, row[j]);
                }
            }
        }

        return complete;
    }

    /// <summary>Goes down a few columns at a time, in bands of rows that stay in cache. The last columns may be seen twice, which changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SurveyInVectors(ReadOnlySpan<double> rows)
    {
        int band = width * Math.Max(Blocking.PackedRows, Blocking.FirstCacheValues / width);
        bool complete = true;
        for (int start = 0; start < rows.Length; start += band)
        {
            for (int j = 0; j < width; j += Vector<double>.Count)
            {
                complete &= SurveyColumns(
                    rows.Slice(start, Math.Min(band, rows.Length - start)),
                    Math.Min(j, width - Vector<double>.Count)
                );
            }
        }

        return complete;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SurveyColumns(ReadOnlySpan<double> rows, int column)
    {
        Vector<double> least = new(lowest, column),
            nextLeast = new(low, column),
            most = new(highest, column),
            nextMost = new(high, column),
            present = Vector<double>.AllBitsSet;
        for (nint place = column, step = width; place < rows.Length; place += step)
        {
            // A missing score fails every comparison.
            Vector<double> scores = Vector.LoadUnsafe(in MemoryMarshal.GetReference(rows), (nuint)place);
            Vector<long> isNoNewLow = Vector.GreaterThanOrEqual(scores, nextLeast) | Vector.Equals(scores, least),
                isNoNewHigh = Vector.LessThanOrEqual(scores, nextMost) | Vector.Equals(scores, most);
            if (Vector.AllWhereAllBitsSet(isNoNewLow & isNoNewHigh))
            {
                continue;
            }

            present &= Vector.Equals<double>(scores, scores);
            Vector<long> isLeast = Vector.LessThan(scores, least),
                isMost = Vector.GreaterThan(scores, most);
            nextLeast = Vector.ConditionalSelect(Vector.GreaterThan(scores, least) & Vector.LessThan(scores, nextLeast), scores, nextLeast);
            nextMost = Vector.ConditionalSelect(Vector.LessThan(scores, most) & Vector.GreaterThan(scores, nextMost), scores, nextMost);
            (least, nextLeast) = (Vector.ConditionalSelect(isLeast, scores, least), Vector.ConditionalSelect(isLeast, least, nextLeast));
            (most, nextMost) = (Vector.ConditionalSelect(isMost, scores, most), Vector.ConditionalSelect(isMost, most, nextMost));
        }

        least.CopyTo(lowest, column);
        nextLeast.CopyTo(low, column);
        most.CopyTo(highest, column);
        nextMost.CopyTo(high, column);
        return Vector.AllWhereAllBitsSet(present.As<double, long>());
    }

    /// <summary>A gap is measured against the range of the inner values. A value that looks like a code needs a smaller one.</summary>
    private static bool IsSuspect(double value, double next, double range, double rows)
    {
        // Our own bounds, in inner ranges. Under 20 rows that range is often far too short.
        const double ForLongCode = 0.25,
            ForAnyValue = 5,
            ForAnyValueOfFew = 20,
            EnoughRows = 20;
        string digits = Phrases.Number(Math.Abs(value));
        double gap = Math.Abs(value - next),
            spread = Math.Max(0, range);
        bool isOnlyNegative = value < 0 && next >= 0;
        if (digits == "9" && (isOnlyNegative || (rows >= EnoughRows && gap > Math.Max(2, spread))))
        {
            return true;
        }

        if (LooksLikeCode(digits) && (isOnlyNegative || gap > spread * (digits.Length > 2 ? ForLongCode : 1)))
        {
            return true;
        }

        return spread > 0 && gap > spread * (rows >= EnoughRows ? ForAnyValue : ForAnyValueOfFew);
    }

    /// <summary>As 99, 888, 77.7 and 998 do.</summary>
    private static bool LooksLikeCode(string digits)
    {
        bool repeatsHighDigit = digits is [>= '7' and <= '9', _, ..] && digits.Trim(digits[0], '.').Length == 0;
        return repeatsHighDigit || digits is "97" or "98" or "997" or "998" or "9997" or "9998";
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void See(int j, double value)
    {
        if (value < low[j] && value != lowest[j])
        {
            (lowest[j], low[j]) = value < lowest[j] ? (value, lowest[j]) : (lowest[j], value);
        }

        if (value > high[j] && value != highest[j])
        {
            (highest[j], high[j]) = value > highest[j] ? (value, highest[j]) : (highest[j], value);
        }
    }
}
