using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Which rows a summary keeps, if they are many.</summary>
internal enum Keeping
{
    Sample,

    /// <summary>All of them, for their clusters or their single readings. The checks of shape still use a sample.</summary>
    All,

    /// <summary>All of them, for every purpose.</summary>
    ForResampling,
}

/// <summary>Writes the scores that a row is to have in place of these.</summary>
internal delegate void ScoreMap(ReadOnlySpan<double> scores, Span<double> mapped);

/// <summary>All the rows of a summary, or a <see cref="Sampler"/>'s sample of them with each group's threshold.</summary>
internal sealed class KeptRows
{
    // Lazy, so that choosing columns costs nothing until the rows are needed.
    private readonly Lazy<RowStore> store;
    private readonly Lazy<KeptRows> bounded;

    public KeptRows(RowStore rows, double[] thresholds, Keeping keeping)
        : this(() => rows, thresholds, keeping, all => rows.Count > Sampler.MostWhole(rows.Width) ? all.Ranked(isSample: true) : all) { }

    private KeptRows(Func<RowStore> rows, double[] thresholds, Keeping keeping, Func<KeptRows, KeptRows> bound) =>
        (store, Thresholds, Keeping, bounded) = (new(rows), thresholds, keeping, new(() => keeping == Keeping.All ? bound(this) : this));

    public RowStore Store => store.Value;

    public double[] Thresholds { get; }

    public Keeping Keeping { get; }

    public bool AreAll => !Thresholds.AsSpan().ContainsAnyExcept(0);

    /// <summary>These rows, or a sample of them if they are too many for the checks of shape.</summary>
    public KeptRows Bounded => bounded.Value;

    /// <summary>The rows of all the parts, which must have the same columns and groups, each with the name of its source.</summary>
    public static KeptRows Merge((KeptRows Rows, string Source)[] parts)
    {
        Keeping keeping = Array.TrueForAll(parts, part => part.Rows.AreAll) ? parts.Max(part => part.Rows.Keeping) : Keeping.Sample;
        var merged = new RowStore(parts[0].Rows.Store.Width);
        var thresholds = new double[parts[0].Rows.Thresholds.Length];
        foreach ((KeptRows rows, string source) in parts)
        {
            KeptRows own = keeping == Keeping.Sample && !rows.Store.Priorities.IsUsed ? rows.Ranked(isSample: false) : rows;
            thresholds = [.. thresholds.Zip(own.Thresholds, Math.Max)];
            merged.Append(own.Store);
            for (int row = merged.Count - own.Store.Count; row < merged.Count; row++)
            {
                merged.Sources[row] ??= source;
            }
        }

        void DropThoseBelow() => merged.Keep(merged.Find(row => Sampler.Passes(merged, row, thresholds[merged.Groups[row]])));
        if (keeping == Keeping.Sample)
        {
            DropThoseBelow();
            bool isSample = thresholds.Max() > 0 || merged.Count > Sampler.MostWhole(merged.Width, thresholds.Length);
            Sampler.Raise(thresholds, merged, isSample ? Sampler.Capacity(merged.Width, thresholds.Length) : merged.Count);
            DropThoseBelow();
        }
        else
        {
            merged.Priorities.Clear();
        }

        return new KeptRows(merged, thresholds, keeping);
    }

    public KeptRows Where(Func<RowStore, int[]> find) => Derive(own => (() => own.Store.Pick(find(own.Store)), own.Thresholds));

    /// <summary>Rows that are left with no score go.</summary>
    public KeptRows MapScores(int width, ScoreMap map)
    {
        RowStore Mapped(RowStore rows)
        {
            var mapped = new RowStore(width);
            Span<double> room = mapped.Room(rows.Count);
            for (int row = 0; row < rows.Count; row++)
            {
                map(rows[row], room.Slice(row * width, width));
            }

            mapped.AppendSides(rows, Vectors.Indices(rows.Count));
            mapped.Keep(mapped.Find(row => !mapped.IsEmpty(row)));
            return mapped;
        }

        return Derive(own => (() => Mapped(own.Store), own.Thresholds));
    }

    /// <summary>Moves group g to <paramref name="targets"/>[g]; a negative target leaves it out.</summary>
    public KeptRows Regroup(int[] targets, int groups)
    {
        RowStore Moved(RowStore rows, double[] thresholds)
        {
            int Target(int row) => targets[rows.Groups[row]];
            int[] staying = rows.Find(row => Target(row) >= 0 && Sampler.Passes(rows, row, thresholds[Target(row)]));
            RowStore moved = rows.Pick(staying);
            for (int i = 0; i < staying.Length; i++)
            {
                moved.Groups[i] = Target(staying[i]);
            }

            return moved;
        }

        bool movesNone = targets.AsSpan().SequenceEqual(Vectors.Indices(targets.Length));
        return Derive(own =>
        {
            double[] thresholds = Vectors.Tabulate(groups, to => own.Thresholds.Where((_, g) => targets[g] == to).DefaultIfEmpty().Max());
            return (() => movesNone ? own.Store : Moved(own.Store, thresholds), thresholds);
        });
    }

    /// <summary>Changes the rows and any sample of them alike, so that a change needs no new sample.</summary>
    private KeptRows Derive(Func<KeptRows, (Func<RowStore> Rows, double[] Thresholds)> change)
    {
        (Func<RowStore> rows, double[] thresholds) = change(this);
        return new(rows, thresholds, Keeping, Keeping == Keeping.All ? all => Bounded == this ? all : Bounded.Derive(change) : all => all);
    }

    /// <summary>These rows with their priorities, or a sample by those.</summary>
    private KeptRows Ranked(bool isSample)
    {
        (RowStore rows, double[] thresholds) = new Sampler(Store, isSample).Finish(Thresholds.Length);
        return new KeptRows(rows, thresholds, Keeping.Sample);
    }
}
