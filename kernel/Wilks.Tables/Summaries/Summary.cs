using Wilks.Kernel;
using Wilks.Tables;

namespace Wilks;

/// <summary>
/// The count, mean and scatter of each group and each pattern of observed columns: all that the tests need of
/// the data. A summary never changes.
/// </summary>
public sealed partial class Summary
{
    // Weak, since a view takes more memory than its rows, and a report on many subsets holds them all.
    private readonly WeakReference<WeighedRows?> boundedView = new(null),
        wholeView = new(null);

    internal Summary(
        IReadOnlyList<string> variables,
        IReadOnlyList<string> groups,
        IEnumerable<Stratum> strata,
        Provenance provenance,
        Traits? traits = null
    )
    {
        Limits.CheckShape(variables.Count, groups.Count, provenance.Name);
        (Variables, Groups, Provenance, Traits) = (variables, groups, provenance, traits ?? Traits.Plain);
        Stratum[] merged = [.. strata.GroupBy(stratum => stratum, SameDesign.Instance).OrderBy(alike => alike.Key.Group).Select(Join)];
        Sample = new Sample(variables.Count, groups.Count, merged);
    }

    /// <summary>The names of the score columns.</summary>
    public IReadOnlyList<string> Variables { get; }

    /// <summary>The names of the groups, in order of first appearance. A single sample has one, which is empty.</summary>
    public IReadOnlyList<string> Groups { get; }

    /// <summary>The number of rows with at least one score.</summary>
    public long Count => (long)Math.Round(Sample.Count);

    /// <summary>The number of those rows that lack some score.</summary>
    public long IncompleteCount =>
        Sample.IsComplete
            ? 0
            : (long)Sample.Strata.Where(stratum => !stratum.IsComplete(Variables.Count)).Sum(stratum => stratum.Moments.Count);

    /// <summary>False for a covariance matrix given without means. Only tests that need no means then run.</summary>
    public bool HasMeans => Traits.HasMeans;

    /// <summary>What the reader chose or noticed: the columns used and left out, rows skipped, suspect values.</summary>
    public IReadOnlyList<string> Notes => [.. Provenance.Notes.Select(Remedy.WordForProgram)];

    /// <summary>Each group's size, means and covariances, in the order of <see cref="Groups"/>.</summary>
    public IReadOnlyList<GroupSummary> ByGroup => field ??= Vectors.Tabulate(Groups.Count, g => new GroupSummary(this, g));

    /// <summary>The columns of each form, if the data were read with <see cref="ReadOptions.Replicates"/> and have some; otherwise empty.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Replicates =>
        [.. Traits.Replicates.Select(set => Array.FindAll(set, Variables.Contains)).Where(set => set.Length > 0)];

    internal Sample Sample { get; }

    internal Provenance Provenance { get; }

    internal Traits Traits { get; }

    /// <summary>The rows themselves, or a random sample of them; null if only moments were given.</summary>
    internal KeptRows? Kept { get; init; }

    /// <summary>Those rows with their weights, or no more of them than the checks of shape need.</summary>
    internal WeighedRows? Rows => Kept is null ? null : View(Kept.Bounded);

    /// <summary>Every row, with those that are alike perhaps counted together; null if they were too many to hold.</summary>
    internal WeighedRows? AllRows =>
        Kept is not { AreAll: true } ? null
        : KnowsClusters ? field ??= View(Kept)
        : View(Kept);

    /// <summary>Whether rows belong together, and all were kept with their clusters.</summary>
    internal bool KnowsClusters =>
        Traits.Clustering is not null && Kept is { AreAll: true } && (Kept.Store.People.IsUsed || Kept.Store.Clusters.IsUsed);

    internal Row[]? ClusterRows => KnowsClusters ? AllRows!.Weighted : null;

    /// <summary>The summary of all the rows of several summaries. Columns and groups are matched by name.</summary>
    /// <param name="summaries">The summaries. Columns and groups are matched by name.</param>
    /// <exception cref="InputException">The parts cannot be put together.</exception>
    /// <exception cref="DesignException">There are no parts, or their groups clash.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Summary Merge(params IEnumerable<Summary> summaries) => Reshaping.Merge([.. NotNull.Each(summaries)]);

    /// <summary>The same rows with only these columns, in this order.</summary>
    /// <param name="columns">The names of the columns.</param>
    /// <exception cref="UnknownNameException">There is no such column.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public Summary Select(params IEnumerable<string> columns) => Reshaping.Select(this, Provenance.Find(Variables, NotNull.Each(columns)));

    /// <summary>The same data, with the time of each column for linear means, autoregression and lags. A saved summary does not keep them.</summary>
    /// <param name="times">The time of each column, in order.</param>
    /// <exception cref="DesignException">There is not one finite time for each column, or two are equal.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public Summary AtTimes(params IEnumerable<double> times)
    {
        ArgumentNullException.ThrowIfNull(times);
        double[] given = [.. times];
        if (given.Length != Variables.Count || given.Where(time => Math.Abs(time) <= Limits.Magnitude).Distinct().Count() < given.Length)
        {
            throw new DesignException(
                $"Give one time for each of the {Variables.Count} columns ({Phrases.List(Variables)}), all finite and different."
            );
        }

        return With(Traits with { Times = Variables.Select(Names.Key).Zip(given).ToDictionary() });
    }

    /// <summary>The same rows, with their groups taken as the orders that their names spell, such as AB and BA. Symmetry and equating then allow for practice.</summary>
    public Summary InOrders() => With(Traits with { AreGroupsOrders = true });

    /// <summary>Only the rows that have every score.</summary>
    public Summary Listwise() => Reshaping.Listwise(this);

    /// <summary>All the rows as one group of this name, ready to be merged with other groups.</summary>
    /// <param name="name">The name of the group.</param>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public Summary AsGroup(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Reshaping.Regroup(this, [name.Trim()], new int[Groups.Count]);
    }

    /// <summary>The size of the data, and the names of its columns and groups.</summary>
    public override string ToString() =>
        $"{Phrases.Count(Count, "row")} of {Phrases.List(Variables)}"
        + (Groups is [""] ? "" : $", in {Phrases.Count(Groups.Count, "group")}: {Phrases.List(Groups)}")
        + (IncompleteCount == 0 ? "" : $"; {Phrases.Count(IncompleteCount, "row")} incomplete");

    internal Summary With(Traits traits) => new(Variables, Groups, Sample.Strata, Provenance, traits) { Kept = Kept };

    internal Summary With(IEnumerable<Stratum> strata, KeptRows? kept) =>
        new(Variables, Groups, strata, Provenance, Traits) { Kept = kept };

    internal Summary Noting(params IEnumerable<string?> notes) =>
        new(Variables, Groups, Sample.Strata, Provenance.Noting(notes), Traits) { Kept = Kept };

    internal Summary Excluding(double rows, string why) =>
        new(Variables, Groups, Sample.Strata, Provenance.Excluding(rows, why), Traits) { Kept = Kept };

    internal bool HoldsTheSameAs(Summary other) =>
        Variables.SequenceEqual(other.Variables)
        && Sample.Strata.SequenceEqual(other.Sample.Strata, SameDesign.Instance)
        && Sample
            .Strata.Zip(other.Sample.Strata, (a, b) => (A: a.Moments, B: b.Moments))
            .All(m => m.A.Count == m.B.Count && m.A.Mean.SequenceEqual(m.B.Mean) && m.A.Scatter.SequenceEqual(m.B.Scatter));

    private WeighedRows View(KeptRows rows)
    {
        WeakReference<WeighedRows?> cache = rows == Kept ? wholeView : boundedView;
        if (!cache.TryGetTarget(out WeighedRows? view))
        {
            cache.SetTarget(view = new WeighedRows(rows, Sample.Counts, Traits.Clustering, Provenance.Name));
        }

        return view;
    }

    private Stratum Join(IEnumerable<Stratum> alike)
    {
        Stratum[] parts = [.. alike];
        return parts.Length == 1 ? parts[0]
            : HasMeans ? parts[0] with { Moments = Moments.Merge(Array.ConvertAll(parts, part => part.Moments)) }
            : throw new InputException(
                Provenance.Name,
                "samples of one group cannot be merged without their means. Add the means, or give each sample its own group."
            );
    }

    private sealed class SameDesign : IEqualityComparer<Stratum>
    {
        public static readonly SameDesign Instance = new();

        public bool Equals(Stratum? x, Stratum? y) =>
            x!.Group == y!.Group
            && x.Observed.AsSpan().SequenceEqual(y.Observed)
            && (x.Combinations?.Values).AsSpan().SequenceEqual(y.Combinations?.Values);

        public int GetHashCode(Stratum obj)
        {
            var hash = new HashCode();
            hash.Add(obj.Group);
            hash.AddBytes(System.Runtime.InteropServices.MemoryMarshal.AsBytes(obj.Observed.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
