namespace Wilks.Kernel;

/// <summary>
/// What a pattern lets trade places: slots of columns within a row, and rows between groups. An orbit lists slots
/// that may trade, and a slot the columns that move together. It is read off the pattern, however that was written.
/// </summary>
internal sealed record Exchangeability(int[][][] Orbits, bool AcrossGroups)
{
    /// <summary>
    /// Null unless the pattern's covariances are just those that its trades leave unchanged, and its means include all
    /// such means. Only then do permuted residuals satisfy the pattern.
    /// </summary>
    public static Exchangeability? Of(LinearPattern pattern)
    {
        // Two entries of this member are equal only if the pattern makes them so.
        Estimate member = pattern.GenericMember();
        Dense first = member.CovarianceOf(0);
        bool acrossGroups =
            pattern.Groups > 1
            && Enumerable.Range(1, pattern.Groups - 1).All(g => member.CovarianceOf(g).Values.Zip(first.Values).All(AreEqual));
        int[][] sets = SetsOfEqualVariance(first);
        Exchangeability apart = new([.. sets.Select(set => set.Chunk(1).ToArray())], acrossGroups);
        if (!acrossGroups && sets.Length == pattern.Variables)
        {
            return null;
        }

        if (apart.Generates(pattern))
        {
            return apart;
        }

        Exchangeability? crossed = Occasions(sets, first) is { } occasions ? new([occasions], acrossGroups) : null;
        return crossed?.Generates(pattern) == true ? crossed : null;
    }

    /// <summary>Whether the trades leave every mean of the pattern unchanged too, so that the scores themselves are exchangeable.</summary>
    public bool HoldsForScores(Pattern pattern) => Unchanged(pattern.UsualTangent).Mean.Contains(pattern.Mean);

    private static bool AreEqual((double First, double Second) pair) =>
        Math.Abs(pair.First - pair.Second) <= Tolerances.Arithmetic * Math.Abs(pair.First);

    private static int[][] SetsOfEqualVariance(Dense covariance)
    {
        List<List<int>> sets = [];
        for (int j = 0; j < covariance.Rows; j++)
        {
            List<int>? set = sets.Find(set => AreEqual((covariance[set[0], set[0]], covariance[j, j])));
            if (set is null)
            {
                sets.Add([j]);
            }
            else
            {
                set.Add(j);
            }
        }

        return [.. sets.Select(set => set.ToArray())];
    }

    /// <summary>Matches each column of the first set with the one column of every other set that covaries with it unlike the rest.</summary>
    private static int[][]? Occasions(int[][] sets, Dense covariance)
    {
        int lead = sets[0][0];
        int[][] occasions = Array.ConvertAll(sets[0], column => Vectors.Tabulate(sets.Length, _ => column));
        for (int s = 1; s < sets.Length; s++)
        {
            int[] set = sets[s];
            int[] Alike(int column, double value) => Array.FindAll(set, j => AreEqual((value, covariance[column, j])));
            int partner = Array.Find(set, j => Alike(lead, covariance[lead, j]).Length == 1);
            foreach (int[] occasion in occasions)
            {
                if (set.Length != occasions.Length || Alike(occasion[0], covariance[lead, partner]) is not [int only])
                {
                    return null;
                }

                occasion[s] = only;
            }
        }

        return occasions;
    }

    private bool Generates(LinearPattern pattern)
    {
        LinearPattern unchanged = Unchanged(pattern);
        return unchanged.Covariance.Parameters == pattern.Covariance.Parameters && pattern.Contains(unchanged);
    }

    /// <summary>The means and covariances that no trade changes.</summary>
    private LinearPattern Unchanged(LinearPattern pattern)
    {
        int p = pattern.Variables;
        int[] setOf = new int[p],
            slotOf = new int[p];
        foreach (int[][] orbit in Orbits)
        {
            foreach (int[] slot in orbit)
            {
                foreach ((int place, int column) in slot.Index())
                {
                    (setOf[column], slotOf[column]) = (orbit[0][place], slot[0]);
                }
            }
        }

        long Cell(int group) => AcrossGroups ? 0 : group;
        long Covariance(int group, int i, int j)
        {
            long pair = (((Cell(group) * p) + Math.Min(setOf[i], setOf[j])) * p) + Math.Max(setOf[i], setOf[j]);
            return (2 * pair) + (slotOf[i] == slotOf[j] ? 1 : 0);
        }

        return pattern with
        {
            Mean = LinearPattern.MeanLabels(p, pattern.Groups, (group, j) => (Cell(group) * p) + setOf[j]),
            Covariance = LinearPattern.CovarianceLabels(p, pattern.Groups, Covariance),
        };
    }
}
