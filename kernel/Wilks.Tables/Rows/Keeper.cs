using System.Runtime.InteropServices;

namespace Wilks.Tables;

/// <summary>
/// Keeps a table's rows while it is read: all of them up to a bound, and past it a sample. There is no bound but the limit where
/// rows belong together, or are to be resampled. For agreement it is a few million numbers, and ratings that are alike are counted together.
/// It grows towards the same with the number of groups.
/// </summary>
internal sealed class Keeper(int width, bool hasClusters, double expectedRows, ReadOptions options, string source)
{
    private readonly Keeping keeping =
        options.KeepRows ? Keeping.ForResampling
        : hasClusters || options.Categories ? Keeping.All
        : Keeping.Sample;
    private RowStore all = new(width);
    private volatile Sampler? sampler;
    private int bound = Math.Max(Sampler.MostWhole(width), options.Categories ? Sampler.MostReadings / width : 0);
    private int groups;
    private double people;
    private bool hasCondensed;

    /// <summary>Does what any thread may do with a batch. The step that it returns must run in order, once the rows' groups are numbered.</summary>
    public Action Prepare(RowStore batch) => sampler?.Prepare(batch) ?? (() => Add(batch));

    public KeptRows Finish(int allGroups)
    {
        if (hasCondensed)
        {
            all.People.Clear();
        }

        return sampler?.Finish(allGroups) is var (rows, thresholds)
            ? new(rows, thresholds, Keeping.Sample)
            : new(all, new double[allGroups], keeping);
    }

    private void Add(RowStore batch)
    {
        if (sampler is not null)
        {
            sampler.Prepare(batch)();
            return;
        }

        if (options.KeepRows)
        {
            Limits.CheckResampled(people += Enumerable.Range(0, batch.Count).Sum(row => batch.Counts[row]), width, source);
        }

        Limits.CheckClustered(hasClusters ? all.Count + batch.Count : 0, width, source);

        // Room for all at once leaves no smaller arrays behind.
        _ = all.Room(all.Count > 0 ? 0 : (int)Math.Min(expectedRows, hasClusters ? Limits.HeldNumbers / width : bound + batch.Count));
        bool isPastBound = Widen(batch);
        all.Append(batch);
        if (isPastBound && !hasClusters && !options.KeepRows && !Condense())
        {
            (sampler, all) = (new Sampler(all, isSample: true), new(width));
        }
    }

    /// <summary>Raises the bound for each new group, row by row so that batches have no say. Returns whether some row lies past it.</summary>
    private bool Widen(RowStore batch)
    {
        bool isPast = false;
        for (int row = 0; batch.Groups.IsUsed && row < batch.Count; row++)
        {
            groups = Math.Max(groups, batch.Groups[row] + 1);
            bound = Math.Max(bound, Sampler.MostWhole(width, groups));
            isPast |= all.Count + row >= bound;
        }

        return isPast || all.Count + batch.Count > bound;
    }

    /// <summary>Counts equal rows of ratings together. False if they are no ratings, or too many differ.</summary>
    private bool Condense()
    {
        // Two values, or levels in words, are ratings whether or not the caller has said so.
        int most = options.Categories || options.Levels.Count > 0 ? Limits.Categories : 2;
        HashSet<double> values = [double.NaN];
        for (int place = 0; place < all.Scores.Length && values.Count <= most + 1; place++)
        {
            _ = values.Add(all.Scores[place]);
        }

        if (all.Groups.IsUsed || values.Count > most + 1)
        {
            return false;
        }

        Dictionary<ulong, int> firsts = [];
        for (int row = 0; row < all.Count; row++)
        {
            ulong hash = all.View(row)
                .Aggregate(0UL, (so, score) =>
                    Identities.Join(so, BitConverter.DoubleToUInt64Bits(double.IsNaN(score) ? double.NaN : score + 0.0))
                );
            ref int first = ref CollectionsMarshal.GetValueRefOrAddDefault(firsts, hash, out bool isKnown);
            all.Counts[first = isKnown ? first : row] += isKnown ? all.Counts[row] : 0;
        }

        all.Keep([.. firsts.Values]);
        (hasCondensed, bound) = (true, Math.Max(bound, 2 * all.Count));
        return all.Count <= (options.Categories ? Math.Min(Limits.Patterns, Limits.HeldNumbers / width) : Sampler.MostWhole(width));
    }
}
