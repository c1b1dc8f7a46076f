namespace Wilks.Kernel;

/// <summary>People who lack one column score higher or lower on another. <paramref name="Correlation"/> is that of lacking with the score.</summary>
internal sealed record GapCause(int Lacking, int Deciding, double Correlation);

/// <summary>
/// Whether the scores that people have tell which they lack, as when one score decides who takes another. For each pair of
/// columns, r√N is a normal deviate if they do not. Ranks are used where there are rows, so that no far row can pass for a cause.
/// </summary>
internal static class Missingness
{
    // A cause rules out permutations and the exact intervals of complete pairs, so it needs good evidence.
    private const double Level = 0.01;

    // A weaker cause, or one that fewer people show, moves no estimate by a noticeable amount.
    private const double WeakestCorrelation = 0.1,
        FewestPeople = 5;

    /// <summary>The clearest cause, if it passes Bonferroni's bound. The rows, if there are any, must be in order of group.</summary>
    public static GapCause? Of(Sample sample, Row[]? rows)
    {
        if (sample.IsComplete)
        {
            return null;
        }

        IEnumerable<Row> standardised = rows is null ? StandardisedMeans(sample) : rows.GroupBy(row => row.Group).SelectMany(Ranked);
        (GapCause Cause, double Deviate)[] causes = [.. standardised.GroupBy(row => row.Group).SelectMany(group => Causes([.. group]))];
        if (causes.Length == 0)
        {
            return null;
        }

        (GapCause clearest, double deviate) = causes.MaxBy(cause => cause.Deviate);
        bool isCertain = ChiSquare.LogUpperTail(1, deviate * deviate) < Math.Log(Level / causes.Length);
        return isCertain && Math.Abs(clearest.Correlation) >= WeakestCorrelation ? clearest : null;
    }

    /// <summary>In one group, r = Σ z/√(n₀n₁), summed over the n₀ people who lack the other column.</summary>
    private static IEnumerable<(GapCause Cause, double Deviate)> Causes(Row[] rows)
    {
        int p = rows[0].Values.Length;
        (Dense sums, Dense lacking) = (new Dense(p, p), new Dense(p, p));
        var having = new double[p];
        foreach (Row row in rows)
        {
            double[] scores = Array.ConvertAll(row.Values, z => double.IsNaN(z) ? 0 : z),
                present = Array.ConvertAll(row.Values, z => double.IsNaN(z) ? 0.0 : 1);
            Vectors.AddMultiple(having, row.Count, present);
            foreach (int j in Array.FindAll(Vectors.Indices(p), j => present[j] == 0))
            {
                Vectors.AddMultiple(sums.Row(j), row.Count, scores);
                Vectors.AddMultiple(lacking.Row(j), row.Count, present);
            }
        }

        return from j in Vectors.Indices(p)
               from k in Vectors.Indices(p)
               where Math.Min(lacking[j, k], having[k] - lacking[j, k]) >= FewestPeople
               let correlation = sums[j, k] / Math.Sqrt(lacking[j, k] * (having[k] - lacking[j, k]))
               select (new GapCause(j, k, correlation), Math.Abs(correlation) * Math.Sqrt(having[k]));
    }

    /// <summary>Each stratum of plain scores as one row: its means, in standard deviations from those of its group.</summary>
    private static IEnumerable<Row> StandardisedMeans(Sample sample)
    {
        foreach ((int group, int[] observed, _, Moments moments) in sample.Strata.Where(stratum => stratum.Combinations is null))
        {
            double[] scores = Vectors.Filled(sample.Variables, double.NaN);
            foreach ((int place, int j) in observed.Index())
            {
                scores[j] =
                    moments.MeanLess(place, sample.Marginals.MeanOf(group)[j]) / Math.Sqrt(sample.Marginals.CovarianceOf(group, j, j));
            }

            yield return new Row(group, scores, moments.Count, moments.Count);
        }
    }

    /// <summary>One group's rows with each score replaced by its mid-rank, scaled to mean 0 and variance 1.</summary>
    private static IEnumerable<Row> Ranked(IEnumerable<Row> group)
    {
        Row[] rows = [.. group.Select(row => row with { Values = [.. row.Values] })];
        for (int j = 0; j < rows[0].Values.Length; j++)
        {
            Row[] having = Array.FindAll(rows, row => !double.IsNaN(row.Values[j]));
            double[] scores = Array.ConvertAll(having, row => row.Values[j]);
            Array.Sort(scores, having);
            double people = having.Sum(row => row.Count),
                below = 0,
                squares = 0;
            for (int first = 0, end = 0; first < having.Length; first = end)
            {
                double tied = 0;
                for (; end < having.Length && scores[end] == scores[first]; end++)
                {
                    tied += having[end].Count;
                }

                double rank = below + ((tied - people) / 2);
                Array.ForEach(having[first..end], row => row.Values[j] = rank);
                (below, squares) = (below + tied, squares + (tied * rank * rank));
            }

            double scale = squares > 0 ? Math.Sqrt(people / squares) : 0;
            Array.ForEach(having, row => row.Values[j] *= scale);
        }

        return rows;
    }
}
