namespace Wilks.Kernel;

/// <summary>How far a small sample lifts the mean of W above its degrees of freedom, estimated without simulation.</summary>
internal static class SmallSample
{
    // In standard deviations of W. Below this, the estimate errs by less than a simulation of 100 samples does.
    private const double Slight = 0.2;

    /// <summary>The law of W on normal scores if the lift is slight; null if it has to be simulated.</summary>
    public static ScaledChiSquare? Law(Sample sample, Model inner, Model outer, int degreesOfFreedom)
    {
        // Incomplete rows cost the higher moments more than they cost the pairs.
        double[] rows = Vectors.Tabulate(sample.Groups, g => sample.RowsPerPair(g) * Math.Sqrt(sample.RowsPerPair(g) / sample.Counts[g]));

        // The series in 1/N fails near the fewest rows that a free fit needs, which are p + 1.
        bool hasRoom = rows.Min() > 2 * (sample.Variables + 1);
        if (!hasRoom || !outer.Pattern.IsRegularAround(inner.Pattern))
        {
            return null;
        }

        double lift,
            doubt;
        if (inner.ClosedForm is { } small && outer.ClosedForm is { } large)
        {
            NullLaw complete = NullLaw.Between(small.Blocks(rows), large.Blocks(rows));
            lift = doubt = degreesOfFreedom * ((complete.Mean / complete.DegreesOfFreedom) - 1);
        }
        else
        {
            doubt = Overfit(outer.Pattern, rows);
            lift = doubt - Overfit(inner.Pattern, rows);
        }

        return doubt < Slight * Math.Sqrt(2.0 * degreesOfFreedom) ? new(degreesOfFreedom + lift, degreesOfFreedom) : null;
    }

    /// <summary>
    /// What fitting takes from the deviance beyond one for each parameter. For a free block of order d it is
    /// d(2d² + 9d + 11)/12N, and a pattern counts as the p/d such blocks that have as many parameters.
    /// </summary>
    private static double Overfit(Pattern pattern, double[] rows)
    {
        double p = pattern.Variables,
            perGroup = (double)pattern.CovarianceParameters / pattern.Groups,
            order = Math.Max(1, (2 * perGroup / p) - 1),
            share = Math.Min(1, perGroup / p);
        return share * share * p * ((2 * order * order) + (9 * order) + 11) / 12 * rows.Sum(n => 1 / n);
    }
}
