namespace Wilks.Tables;

/// <summary>Finds whether the rows that were read are different people, or their identifier repeats.</summary>
internal sealed class Repeats(string identifier)
{
    // Our own bound. Fewer may be people who share a number by a slip.
    private const double ManyAcrossGroups = 0.25;

    private readonly Counter withinGroups = new(mostPeople: 1 << 16),
        acrossGroups = new(mostPeople: 1 << 11);

    /// <summary>Whether it repeats so often that its rows belong together.</summary>
    public bool AreMany => withinGroups.Share >= Limits.RepeatedSlips;

    public string? Note
    {
        get
        {
            (string name, Remedy cluster) = (Phrases.Quote(identifier), Remedy.Cluster.With(identifier));
            return AreMany
                    ? $"{name} repeats, as on {withinGroups.Example}, so its rows were taken to belong together. If they are different people, use {Remedy.AllRows}."
                : withinGroups.Example is { } example
                    ? $"Warning: {name} repeats now and then, as on {example}. Check those rows; or if they belong together, use {cluster}."
                : acrossGroups.Share >= ManyAcrossGroups
                    ? $"Warning: {name} repeats across the groups, as on {acrossGroups.Example}. If those are the same people, the groups are not independent: use {cluster}."
                : null;
        }
    }

    public void See(RowStore rows)
    {
        bool hasGroups = rows.Groups.IsUsed;
        for (int row = 0; row < rows.Count; row++)
        {
            if (rows.People[row] is not 0 and ulong person)
            {
                withinGroups.See(hasGroups ? Identities.Join(person, (ulong)rows.Groups[row]) : person, rows, row);
                acrossGroups.See(hasGroups ? person : ulong.MaxValue, rows, row);
            }
        }
    }

    /// <summary>Counts the hashes that occur again. Past a bound it follows a random share of them.</summary>
    private sealed class Counter(int mostPeople)
    {
        private readonly Dictionary<ulong, long> firstLines = [];
        private ulong ceiling = ulong.MaxValue;
        private double seen,
            repeats;

        /// <summary>The share of the rows that are not a person's first.</summary>
        public double Share => repeats / seen;

        /// <summary>Two lines about one person; null if there are none.</summary>
        public string? Example { get; private set; }

        public void See(ulong hash, RowStore rows, int row)
        {
            if (hash < ceiling)
            {
                Count(hash, rows.Lines[row]);
            }
        }

        private void Count(ulong hash, long line)
        {
            seen++;
            if (!firstLines.TryAdd(hash, line))
            {
                repeats++;
                Example ??= $"lines {firstLines[hash]} and {line}";
            }
            else if (firstLines.Count > mostPeople)
            {
                // The counts shrink with the share, so that early rows weigh no more than late ones.
                (ceiling, seen, repeats) = (ceiling / 2, seen / 2, repeats / 2);
                foreach (ulong key in firstLines.Keys.Where(key => key >= ceiling))
                {
                    _ = firstLines.Remove(key);
                }
            }
        }
    }
}
