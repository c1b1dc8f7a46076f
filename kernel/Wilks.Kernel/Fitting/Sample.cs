namespace Wilks.Kernel;

/// <summary>All that a fit sees of the data: the moments of each stratum. No iteration touches a row.</summary>
internal sealed class Sample
{
    public Sample(int variables, int groups, IReadOnlyList<Stratum> strata)
    {
        (Variables, Strata, Counts) = (variables, strata, new double[groups]);
        IsComplete = strata.Count == groups;
        for (int s = 0; s < strata.Count; s++)
        {
            Counts[strata[s].Group] += strata[s].Moments.Count;
            IsComplete &= strata[s].Group == s && strata[s].IsComplete(variables);
            HasCombinations |= strata[s].Combinations is not null;
        }
    }

    public int Variables { get; }

    /// <summary>In ascending order of group.</summary>
    public IReadOnlyList<Stratum> Strata { get; }

    public double[] Counts { get; }

    public int Groups => Counts.Length;

    public double Count => Vectors.Sum(Counts);

    public bool IsComplete { get; }

    public bool HasCombinations { get; }

    /// <summary>The strata of each group, in the space of all columns.</summary>
    public LiftedStratum[][] Lifted => field ??= Lift();

    /// <summary>For each group and pair of columns, the number of rows that involve both.</summary>
    public double[] Together => field ??= CountPairs();

    /// <summary>Each column's mean and variance from the rows that have it, with no covariances.</summary>
    public Estimate Marginals => field ??= Kernel.Marginals.Of(this);

    /// <summary>The number of a group's rows that involve a column.</summary>
    public double RowsWith(int group, int column) => RowsWithBoth(group, column, column);

    public double RowsWithBoth(int group, int first, int second) =>
        IsComplete ? Counts[group] : Together[(((group * Variables) + first) * Variables) + second];

    /// <summary>The number of a group's rows that have some column of each of two sets.</summary>
    public double RowsWithAny(int group, int[] first, int[] second) =>
        Strata
            .Where(stratum =>
                stratum.Group == group && stratum.Observed.AsSpan().ContainsAny(first) && stratum.Observed.AsSpan().ContainsAny(second)
            )
            .Sum(stratum => stratum.Moments.Count);

    public static Sample OfGroups(IReadOnlyList<Moments> groups)
    {
        int[] all = Vectors.Indices(groups[0].Dimension);
        return new Sample(all.Length, groups.Count, [.. groups.Select((moments, g) => new Stratum(g, all, null, moments))]);
    }

    /// <summary>The sample of one group's rows, by their weights.</summary>
    public static Sample OfRows(Row[] rows, int variables)
    {
        const int Block = 4096;
        int[] all = Vectors.Indices(variables);
        int[] ColumnsOf(Row row) => Array.FindAll(all, j => !double.IsNaN(row.Values[j]));
        Stratum Reduce(IEnumerable<int> alike)
        {
            int[] observed = ColumnsOf(rows[alike.First()]);
            Moments OfBlock(int[] block) =>
                Reduction.OfWeighted(
                    Vectors.Tabulate(block.Length * observed.Length, k =>
                        rows[block[k / observed.Length]].Values[observed[k % observed.Length]]
                    ),
                    Array.ConvertAll(block, i => rows[i].Weight)
                );
            return new(0, observed, null, Moments.Merge([.. alike.Chunk(Block).Select(OfBlock)]));
        }

        string PatternOf(int i) => rows[i].Observed == variables ? "" : string.Join(',', ColumnsOf(rows[i]).Append(-1));
        return new(variables, 1, [.. Enumerable.Range(0, rows.Length).GroupBy(PatternOf, (_, alike) => Reduce(alike))]);
    }

    /// <summary>The strata in an order that the design fixes, so that seeded draws do not depend on the order of a file.</summary>
    public Sample InFixedOrder()
    {
        var byColumns = Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));
        return new(Variables, Groups, [.. Strata.OrderBy(stratum => stratum.Group).ThenBy(stratum => stratum.Observed, byColumns)]);
    }

    /// <summary>
    /// The sample without some of its rows. Given all the <paramref name="others"/>, their strata are reduced anew. Otherwise
    /// the rows are taken out of the moments, and the result is null if that cancels the digits away.
    /// </summary>
    public Sample? Without(Row[] removed, Row[]? others)
    {
        List<Stratum> strata = [];
        foreach (Stratum stratum in Strata)
        {
            bool Holds(Row row) =>
                row.Group == stratum.Group
                && row.Observed == stratum.Observed.Length
                && Array.TrueForAll(stratum.Observed, j => !double.IsNaN(row.Values[j]));
            Row[] leaving = Array.FindAll(removed, Holds);
            if (leaving.Sum(row => row.Count) >= stratum.Moments.Count)
            {
                continue;
            }

            Moments? rest = stratum.Moments;
            if (leaving.Length > 0 && others is not null)
            {
                Row[] staying = Array.FindAll(others, Holds);
                rest = Reduction.OfWeighted(
                    [.. staying.SelectMany(row => Vectors.Pick(row.Values, stratum.Observed))],
                    Array.ConvertAll(staying, row => row.Count)
                );
            }
            else
            {
                Array.ForEach(leaving, row => rest = rest?.Without(Vectors.Pick(row.Values, stratum.Observed), row.Count));
            }

            if (rest is null)
            {
                return null;
            }

            strata.Add(stratum with { Moments = rest });
        }

        return new Sample(Variables, Groups, strata);
    }

    /// <summary>The harmonic mean of a group's counts over the pairs of columns that it shows: how many complete rows it is worth.</summary>
    public double RowsPerPair(int group)
    {
        if (IsComplete)
        {
            return Counts[group];
        }

        double pairs = 0,
            reciprocals = 0;
        foreach (double rows in Together.AsSpan(group * Variables * Variables, Variables * Variables))
        {
            pairs += rows > 0 ? 1 : 0;
            reciprocals += rows > 0 ? 1 / rows : 0;
        }

        return pairs / reciprocals;
    }

    /// <summary>A pair that one or two rows observe. A line passes through them, so a free covariance makes the likelihood unbounded.</summary>
    public (int Group, int First, int Second, int Rows)? ScarcePair()
    {
        for (int entry = 0; entry < Together.Length; entry++)
        {
            (int row, int j) = Math.DivRem(entry, Variables);
            if (Together[entry] is 1 or 2 && row % Variables < j)
            {
                return (row / Variables, row % Variables, j, (int)Together[entry]);
            }
        }

        return null;
    }

    private LiftedStratum[][] Lift()
    {
        List<LiftedStratum>[] groups = Vectors.Tabulate(Groups, _ => new List<LiftedStratum>());
        foreach (Stratum stratum in Strata)
        {
            groups[stratum.Group].Add(new LiftedStratum(stratum, Variables));
        }

        return Array.ConvertAll(groups, strata => strata.ToArray());
    }

    private double[] CountPairs()
    {
        var together = new double[Groups * Variables * Variables];
        var present = new double[Variables];
        foreach (Stratum stratum in Strata)
        {
            Array.Clear(present);
            Array.ForEach(stratum.Observed, i => present[i] = 1);
            foreach (int i in stratum.Observed)
            {
                Vectors.AddMultiple(
                    together.AsSpan(((stratum.Group * Variables) + i) * Variables, Variables),
                    stratum.Moments.Count,
                    present
                );
            }
        }

        return together;
    }
}
