using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>A row that a summary kept, with its place in its source.</summary>
internal sealed record KeptRow(int Group, double[] Values, double Count, string Source, long Line);

/// <summary>The kernel's view of kept rows: in order of group, and within that of any cluster and person. A group's weights sum to its count.</summary>
internal sealed class WeighedRows
{
    private readonly RowStore store;
    private readonly string source;

    // Each row's place in the store.
    private readonly int[] places;

    public WeighedRows(KeptRows kept, double[] counts, Clustering? clustering, string source)
    {
        (store, this.source, AreAll, places) = (kept.Store, source, kept.AreAll, Vectors.Indices(kept.Store.Count));
        int[]? clusters = null;
        if (clustering?.Level == ClusterLevel.AbovePeople)
        {
            (int[] people, int count) = Number(row => store.People[row]);
            places = SortedBy(places, count, row => people[row]);
        }

        if (clustering is not null)
        {
            (clusters, int count) = Number(row => UnitOf(row, clustering));
            places = SortedBy(places, count, row => clusters[row]);
        }

        places = counts.Length > 1 ? SortedBy(places, counts.Length, row => store.Groups[row]) : places;
        double Weight(int row) => store.Counts[row] * Math.Max(1, kept.Thresholds[store.Groups[row]] / store.Sizes[row]);

        // A kept row surely stands for its own people. Only the others that it stands for are scaled to the group's count.
        double[] own = new double[counts.Length],
            others = new double[counts.Length];
        foreach (int row in places)
        {
            own[store.Groups[row]] += store.Counts[row];
            others[store.Groups[row]] += Weight(row) - store.Counts[row];
        }

        double Scaled(int row, int group) =>
            others[group] > 0 && counts[group] > own[group]
                ? store.Counts[row] + ((Weight(row) - store.Counts[row]) * ((counts[group] - own[group]) / others[group]))
                : store.Counts[row] * (counts[group] / own[group]);
        Weighted = Array.ConvertAll(places, row =>
        {
            int group = store.Groups[row];
            return new Row(group, store.View(row), store.Counts[row], Scaled(row, group))
            {
                Cluster = clusters?[row] ?? -1,
            };
        });
    }

    public Row[] Weighted { get; }

    public bool AreAll { get; }

    /// <summary>A number for each row, which neighbours share if they are about one person.</summary>
    public int[] People
    {
        get
        {
            var people = new int[places.Length];
            for (int i = 1; i < people.Length; i++)
            {
                ulong person = store.People[places[i]];
                bool isSame = person != 0 && person == store.People[places[i - 1]] && Weighted[i].Cluster == Weighted[i - 1].Cluster;
                people[i] = people[i - 1] + (isSame ? 0 : 1);
            }

            return people;
        }
    }

    public KeptRow this[int row] =>
        new(
            Weighted[row].Group,
            [.. Weighted[row].Values],
            Weighted[row].Count,
            store.Sources[places[row]] ?? source,
            store.Lines[places[row]]
        );

    /// <summary>The same places in order of a number below <paramref name="count"/>, and otherwise as they were.</summary>
    private static int[] SortedBy(int[] places, int count, Func<int, int> numberOf)
    {
        (int[] next, int[] sorted) = (new int[count + 1], new int[places.Length]);
        Array.ForEach(places, row => next[numberOf(row) + 1]++);
        for (int number = 1; number < count; number++)
        {
            next[number] += next[number - 1];
        }

        Array.ForEach(places, row => sorted[next[numberOf(row)]++] = row);
        return sorted;
    }

    /// <summary>Numbers the stored rows by a hash, in order of appearance. A row whose hash is 0 names nobody, and stands alone.</summary>
    private (int[] Numbers, int Count) Number(Func<int, ulong> hashOf)
    {
        // An open table of each hash's first row, from 1. A dictionary would take four times the memory.
        (int[] firsts, int[] numbers, int count) = (new int[store.Count + (store.Count / 2) + 1], new int[store.Count], 0);
        for (int row = 0; row < numbers.Length; row++)
        {
            ulong hash = hashOf(row);
            int place = (int)((hash >> 1) % (ulong)firsts.Length);
            while (hash != 0 && firsts[place] > 0 && hashOf(firsts[place] - 1) != hash)
            {
                place = (place + 1) % firsts.Length;
            }

            bool isKnown = hash != 0 && firsts[place] > 0;
            numbers[row] = isKnown ? numbers[firsts[place] - 1] : count++;
            firsts[place] = isKnown || hash == 0 ? firsts[place] : row + 1;
        }

        return (numbers, count);
    }

    private ulong UnitOf(int row, Clustering clustering) =>
        (store.Clusters[row] != 0 ? store.Clusters[row] : store.People[row]) is var unit && (unit == 0 || clustering.SpansGroups)
            ? unit
            : Identities.Join(unit, (ulong)store.Groups[row]);
}
