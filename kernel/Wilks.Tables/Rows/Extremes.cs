using System.Numerics;
using System.Runtime.CompilerServices;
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

    /// <summary>Looks at rows, and says whether they are all complete.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Survey(ReadOnlySpan<double> rows)
    {
        bool complete = true;
        ReadOnlySpan<double> floor = low,
            ceiling = high.AsSpan(0, floor.Length);
        for (int start = 0; start < rows.Length; start += floor.Length)
        {
            ReadOnlySpan<double> row = rows.Slice(start, floor.Length);
            for (int j = Inside(row, floor, ceiling); j < floor.Length; j++)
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
                $"Warning: {alike.Key} lies far from the other values of {Phrases.List(alike)}. If it means missing, add {Terms.Of($"--na={alike.Key}", $"it to {Terms.MissingCodes}")}."
            );

    /// <summary>How many of a row's first scores lie within the bounds, in whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Inside(ReadOnlySpan<double> row, ReadOnlySpan<double> floor, ReadOnlySpan<double> ceiling)
    {
        int j = 0;
        for (; j + Vector<double>.Count <= row.Length; j += Vector<double>.Count)
        {
            var scores = new Vector<double>(row[j..]);
            if (
                !Vector.GreaterThanOrEqualAll(scores, new Vector<double>(floor[j..]))
                || !Vector.LessThanOrEqualAll(scores, new Vector<double>(ceiling[j..]))
            )
            {
                break;
            }
        }

        return j;
    }

    /// <summary>A gap is measured against the range of the inner values. A value that looks like a code needs a smaller one.</summary>
    private static bool IsSuspect(double value, double next, double range, double rows)
    {
        string digits = Phrases.Number(Math.Abs(value));
        bool code =
            digits is "97" or "98" or "997" or "998" or "9997" or "9998"
            || (digits.Trim('.') is [>= '7' and <= '9', ..] && digits.Trim(digits[0], '.').Length == 0);
        double gap = Math.Abs(value - next),
            spread = Math.Max(0, range);
        return (code && digits.Length > 1 && ((value < 0 && next >= 0) || gap > spread * (digits.Length > 2 ? 0.25 : 1)))
            || (value == -9 && next >= 0)
            || (Math.Abs(value) == 9 && rows >= 20 && gap > Math.Max(2, spread))
            || (spread > 0 && gap > spread * (rows >= 20 ? 5 : 20));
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
