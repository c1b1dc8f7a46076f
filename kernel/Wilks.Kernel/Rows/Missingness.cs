namespace Wilks.Kernel;

/// <summary>What about a score decides who lacks another.</summary>
internal enum GapRule
{
    Level,

    /// <summary>Its distance from the middle, as when borderline cases are tested again.</summary>
    Extremity,

    /// <summary>The spread of all the person's other scores, as when a third rater settles disputes.</summary>
    Disagreement,
}

/// <summary>
/// People who lack one column differ on another, or in how far all the others disagree, when <paramref name="Deciding"/> is null.
/// <paramref name="Correlation"/> is that of lacking with what decides.
/// </summary>
internal sealed record GapCause(int Lacking, int? Deciding, double Correlation)
{
    public GapRule By { get; init; }

    /// <summary>Every column whose gaps have such a cause.</summary>
    public int[] Reached { get; init; } = [];

    /// <summary>Whether the groups lose different people.</summary>
    public bool DiffersByGroup { get; init; }
}

/// <summary>
/// Whether the scores that people have tell which they lack, as when one score decides who takes another. For each pair of
/// columns and each <see cref="GapRule"/>, r√N is a normal deviate if they do not. Ranks are used where there are rows, so that no far row can pass for a cause.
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

        (GapCause Cause, double Deviate)[] causes = rows is null
            ? [.. StandardisedMeans(sample).GroupBy(row => row.Group).SelectMany(group => Causes([.. group], GapRule.Level))]
            : [.. rows.GroupBy(row => row.Group).Select(Ranked).SelectMany(CausesOfEachKind)];
        bool IsCertain((GapCause Cause, double Deviate) found) =>
            Math.Abs(found.Cause.Correlation) >= WeakestCorrelation
            && ChiSquare.LogUpperTail(1, found.Deviate * found.Deviate) < Math.Log(Level / causes.Length);
        GapCause[] certain = [.. causes.Where(IsCertain).OrderByDescending(found => found.Deviate).Select(found => found.Cause)];
        if (certain.Length == 0)
        {
            return null;
        }

        return certain[0] with
        {
            Reached = [.. certain.Select(cause => cause.Lacking).Distinct().Order()],
            DiffersByGroup = sample.Groups > 1 && (rows is null || LoseUnlike(rows, certain[0])),
        };
    }

    /// <summary>Whether the groups differ in the share who lack a column, or in how many more of those lie on one side of its cause.</summary>
    private static bool LoseUnlike(Row[] rows, GapCause cause)
    {
        double Decider(Row row) => cause.Deciding is int column ? row.Values[column] : SpreadWithout(row, cause.Lacking);
        double[] scores = [.. rows.Select(Decider).Where(double.IsFinite).Order()];
        double Lacks(Row row) => double.IsNaN(row.Values[cause.Lacking]) ? 1 : 0;
        (double low, double high) = cause.By == GapRule.Extremity
            ? (scores[scores.Length / 4], scores[scores.Length * 3 / 4])
            : (scores[scores.Length / 2], double.PositiveInfinity);
        double Side(Row row) => Lacks(row) * (Decider(row) < low || Decider(row) > high ? -1 : 1);
        return Math.Min(LogPOfGroups(rows, Lacks), LogPOfGroups(rows, Side)) < Math.Log(Level / 2);
    }

    /// <summary>The analysis of variance of a value between groups: on the people, or on the means of any clusters.</summary>
    private static double LogPOfGroups(Row[] rows, Func<Row, double> value)
    {
        (int Group, double Value, double Count)[] units =
            rows[0].Cluster < 0
                ? Array.ConvertAll(rows, row => (row.Group, value(row), row.Count))
                : [.. rows.GroupBy(row => (row.Group, row.Cluster)).Select(cluster => (cluster.Key.Group, cluster.Average(value), 1.0))];
        double Squares(IEnumerable<(int Group, double Value, double Count)> some)
        {
            double mean = some.Sum(unit => unit.Count * unit.Value) / some.Sum(unit => unit.Count);
            return some.Sum(unit => unit.Count * Math.Pow(unit.Value - mean, 2));
        }

        double[] within = [.. units.GroupBy(unit => unit.Group).Select(Squares)];
        double between = within.Length - 1,
            left = units.Sum(unit => unit.Count) - within.Length;
        return FRatio.LogUpperTail(between, left, Math.Max(0, Squares(units) - within.Sum()) / between / (within.Sum() / left));
    }

    private static IEnumerable<(GapCause Cause, double Deviate)> CausesOfEachKind(Row[] ranked)
    {
        Row[] extremities = Ranked(ranked.Select(row => row with { Values = Array.ConvertAll(row.Values.ToArray(), Math.Abs) }));
        return [.. Causes(ranked, GapRule.Level), .. Causes(extremities, GapRule.Extremity), .. ByDisagreement(ranked)];
    }

    /// <summary>For each column, among the rows that have all the others: the correlation of lacking it with the spread of those.</summary>
    private static IEnumerable<(GapCause Cause, double Deviate)> ByDisagreement(Row[] ranked)
    {
        int p = ranked[0].Values.Count;
        Row[] whole = Array.FindAll(ranked, row => row.Observed == p);
        IEnumerable<Row> lackingOne = ranked.Where(row => p > 2 && row.Observed == p - 1);
        foreach (IGrouping<int, Row> lackers in lackingOne.GroupBy(row => row.Values.AsSpan().IndexOf(double.NaN)))
        {
            int j = lackers.Key;
            double lacking = lackers.Sum(row => row.Count),
                people = lacking + whole.Sum(row => row.Count);
            if (Math.Min(lacking, people - lacking) < FewestPeople)
            {
                continue;
            }

            (double Count, double Spread)[] spreads = [.. whole.Concat(lackers).Select(row => (row.Count, SpreadWithout(row, j)))];
            double mean = spreads.Sum(own => own.Count * own.Spread) / people,
                variance = spreads.Sum(own => own.Count * Math.Pow(own.Spread - mean, 2)) / people,
                ofLackers = spreads.Skip(whole.Length).Sum(own => own.Count * (own.Spread - mean)),
                correlation = ofLackers / Math.Sqrt(variance * lacking * (people - lacking));
            if (variance > Tolerances.Typed)
            {
                yield return (new(j, null, correlation) { By = GapRule.Disagreement }, Math.Abs(correlation) * Math.Sqrt(people));
            }
        }
    }

    /// <summary>The root of the scatter of a row's scores about their mean, without one column. NaN if it lacks any other.</summary>
    private static double SpreadWithout(Row row, int column)
    {
        double[] others = [.. row.Values[..column], .. row.Values[(column + 1)..]];
        double mean = Vectors.Sum(others) / others.Length;
        return Math.Sqrt(others.Sum(score => (score - mean) * (score - mean)));
    }

    /// <summary>In one group, r = Σ z/√(n₀n₁), summed over the n₀ people who lack the other column.</summary>
    private static IEnumerable<(GapCause Cause, double Deviate)> Causes(Row[] rows, GapRule rule)
    {
        int p = rows[0].Values.Count;
        (Dense sums, Dense lacking) = (new Dense(p, p), new Dense(p, p));
        var having = new double[p];
        foreach (Row row in rows)
        {
            double[] scores = Array.ConvertAll(row.Values.ToArray(), z => double.IsNaN(z) ? 0 : z),
                present = Array.ConvertAll(row.Values.ToArray(), z => double.IsNaN(z) ? 0.0 : 1);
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
               select (new GapCause(j, k, correlation) { By = rule }, Math.Abs(correlation) * Math.Sqrt(having[k]));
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
    private static Row[] Ranked(IEnumerable<Row> group)
    {
        Row[] rows = [.. group.Select(row => row with { Values = row.Values.ToArray() })];
        for (int j = 0; j < rows[0].Values.Count; j++)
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
                Array.ForEach(having[first..end], row => row.Values.AsSpan()[j] = rank);
                (below, squares) = (below + tied, squares + (tied * rank * rank));
            }

            double scale = squares > 0 ? Math.Sqrt(people / squares) : 0;
            Array.ForEach(having, row => row.Values.AsSpan()[j] *= scale);
        }

        return rows;
    }
}
