using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>New summaries from old, each equal to the summary of the rows reshaped in the same way.</summary>
internal static class Reshaping
{
    public const string Incomplete = "with a missing score";

    public static Summary Select(Summary summary, int[] columns)
    {
        if (columns.SequenceEqual(Vectors.Indices(summary.Variables.Count)))
        {
            return summary;
        }

        string[] variables = Names.OfVariables(columns.Select(j => summary.Variables[j]), summary.Provenance.Name);
        Summary selected = Rearrange(summary, variables, Vectors.Tabulate(summary.Variables.Count, j => Array.IndexOf(columns, j)));
        return WithoutEmptyGroups(selected, EmptyRowsNote(summary.Count - selected.Count));
    }

    /// <summary>Some columns, which keep their times and their places in any orders.</summary>
    public static Summary InPlace(Summary summary, int[] columns, double[] times)
    {
        Summary timed = Select(summary, columns).AtTimes(Vectors.Pick(times, columns));
        return timed.With(timed.Traits with { OrderedForms = [.. summary.Variables] });
    }

    /// <summary>The moments alone, which are quick to select from.</summary>
    public static Summary WithoutRows(Summary summary) => summary.With(summary.Sample.Strata, null);

    public static Summary Listwise(Summary summary)
    {
        if (summary.IncompleteCount == 0)
        {
            return summary;
        }

        Summary complete = summary.With(
            summary.Sample.Strata.Where(s => s.IsComplete(summary.Variables.Count)),
            summary.Kept?.Where(rows => rows.Find(row => !rows[row].Contains(double.NaN)))
        );
        return complete.Count > 0
            ? WithoutEmptyGroups(complete, ListwiseNote(summary.IncompleteCount)).Excluding(summary.IncompleteCount, Incomplete)
            : throw NoCompleteRows(summary.Provenance.Name);
    }

    /// <summary>Moves group g to <paramref name="targets"/>[g]; a negative target leaves it out.</summary>
    public static Summary Regroup(Summary summary, IReadOnlyList<string> groups, int[] targets) =>
        new(
            summary.Variables,
            groups,
            summary.Sample.Strata.Where(s => targets[s.Group] >= 0).Select(s => s with { Group = targets[s.Group] }),
            summary.Provenance,
            summary.Traits
        )
        {
            Kept = summary.Kept?.Regroup(targets, groups.Count),
        };

    /// <summary>The summary without some of the rows that it kept; null if rounding has lost what the others would give.</summary>
    public static Summary? Without(Summary summary, IEnumerable<KeptRow> rows)
    {
        KeptRow[] leaving = [.. rows];
        int[] Staying(RowStore store)
        {
            // Rows with the same line, group and scores are interchangeable, so each takes the first of those.
            List<KeptRow> unfound = [.. leaving];
            HashSet<long> lines = [.. leaving.Select(row => row.Line)];
            bool Is(int row, KeptRow own) =>
                (own.Line, own.Group) == (store.Lines[row], store.Groups[row]) && store[row].SequenceEqual(own.Values);
            return store.Find(row => !lines.Contains(store.Lines[row]) || !unfound.Remove(unfound.Find(own => Is(row, own))!));
        }

        KeptRows others = summary.Kept!.Where(Staying);
        Row Plain(int row) => new(others.Store.Groups[row], others.Store.View(row), others.Store.Counts[row], others.Store.Counts[row]);
        Sample? rest = summary.Sample.Without(
            Array.ConvertAll(leaving, row => new Row(row.Group, row.Values, row.Count, row.Count)),
            others.AreAll ? Vectors.Tabulate(others.Store.Count, Plain) : null
        );
        return rest is null ? null : summary.With(rest.Strata, others);
    }

    public static Summary Merge(Summary[] parts)
    {
        if (parts.Length <= 1)
        {
            return parts.FirstOrDefault() ?? throw new DesignException("There are no summaries to merge.");
        }

        string name = Provenance.Merge(Array.ConvertAll(parts, part => part.Provenance)).Name;
        string[] variables = Names.OfVariables(Union(parts.Select(part => part.Variables)), name);
        string[] groups = [.. parts.SelectMany(part => part.Groups).DistinctBy(Labels.Key)];
        if (groups.Length > 1 && Array.Find(parts, part => part.Groups is [""]) is { } ungrouped)
        {
            throw new InputException(
                ungrouped.Provenance.Name,
                $"it has no groups, but the data that it is merged with have. Read them all with the same {Remedy.Group}."
            );
        }

        string[] keys = Array.ConvertAll(groups, Labels.Key);
        Summary[] aligned = Array.ConvertAll(parts, part =>
            Regroup(
                Rearrange(part, variables, Names.Find(variables, part.Variables, "column", name)),
                groups,
                [.. part.Groups.Select(group => Array.IndexOf(keys, Labels.Key(group)))]
            )
        );
        Provenance provenance = Provenance.Merge(Array.ConvertAll(parts, part => part.Provenance.Noting(Lacking(part, variables))));
        Traits traits = Traits.Merge(Array.ConvertAll(parts, part => part.Traits));
        bool allHaveRows = Array.TrueForAll(aligned, part => part.Kept is not null);
        provenance = provenance.Noting(allHaveRows && traits.Clustering is null ? SharedPeople(aligned) : null);
        return new Summary(variables, groups, aligned.SelectMany(part => part.Sample.Strata), provenance, traits)
        {
            Kept = allHaveRows ? KeptRows.Merge(Array.ConvertAll(aligned, part => (part.Kept!, part.Provenance.Name))) : null,
        };
    }

    /// <summary>A file for each visit has the same people, and shards that are each numbered from 1 do not. Only the user knows.</summary>
    private static string? SharedPeople(Summary[] parts)
    {
        ulong[] people =
        [
            .. parts
                .Select(part => part.Kept!.Store)
                .Where(rows => rows.People.IsUsed)
                .SelectMany(rows =>
                    rows.Find(row => rows.People[row] != 0)
                        .Select(row => Identities.Join(rows.People[row], (ulong)rows.Groups[row]))
                        .Distinct()
                ),
        ];
        return people.Length - people.Distinct().Count() > Limits.RepeatedSlips * people.Length
            ? $"Warning: the same identifiers occur in several of the files. If they are the same people, the rows are not independent: stack the files in one table, or use {Remedy.Cluster}."
            : null;
    }

    /// <summary>Applies the choices of columns and of rows to data that arrived already summarised.</summary>
    public static Summary Choose(Summary summary, ReadOptions options)
    {
        Summary selected = options.Columns is { } columns ? summary.Select(columns) : summary;
        return options.Listwise ? Listwise(selected) : selected;
    }

    public static string? EmptyRowsNote(double rows) => rows > 0 ? $"Skipped {Phrases.Count(rows, "row")} with no score." : null;

    public static string? UngroupedNote(double rows) => rows > 0 ? $"Skipped {Phrases.Count(rows, "row")} whose group is missing." : null;

    public static string? ListwiseNote(double rows) =>
        rows > 0 ? $"Left out {Phrases.Count(rows, "incomplete row")} (listwise deletion)." : null;

    public static InputException NoCompleteRows(string source) =>
        new(source, $"no row has every score. Leave out {Remedy.Listwise}, or choose fewer columns.");

    // Names that differ only in case stay apart if one part has both.
    private static IEnumerable<string> Union(IEnumerable<IReadOnlyList<string>> lists) =>
        lists.Aggregate(Enumerable.Empty<string>(), (known, next) =>
            [.. known, .. next.Where(name => !known.Any(k => Names.Key(k) == Names.Key(name)))]
        );

    private static string[] Lacking(Summary part, string[] variables) =>
        part.Variables.Count == variables.Length
            ? []
            :
            [
                $"{Phrases.Printable(part.Provenance.Name)} lacks {Phrases.List(variables.ExceptBy(part.Variables.Select(Names.Key), Names.Key))}: its rows count as missing there.",
            ];

    private static Summary WithoutEmptyGroups(Summary summary, string? note)
    {
        int[] kept = Array.FindAll(Vectors.Indices(summary.Groups.Count), g => summary.Sample.Counts[g] > 0);
        string[] names = Array.ConvertAll(kept, g => summary.Groups[g]);
        string? lost =
            names.Length < summary.Groups.Count ? $"No rows are left in group {Phrases.List(summary.Groups.Except(names))}." : null;
        Summary result =
            kept.Length > 0
                ? Regroup(summary, names, Vectors.Tabulate(summary.Groups.Count, g => Array.IndexOf(kept, g)))
                : throw new InputException(summary.Provenance.Name, $"no row has a score in {Phrases.List(summary.Variables)}.");
        return result.Noting(note, lost);
    }

    /// <summary>Moves column j to <paramref name="targets"/>[j]; a negative target leaves it out.</summary>
    private static Summary Rearrange(Summary summary, string[] variables, int[] targets)
    {
        if (variables.SequenceEqual(summary.Variables))
        {
            return summary;
        }

        int[] sources = Vectors.Tabulate(variables.Length, j => Array.IndexOf(targets, j));
        double[] Move(double[] weights) => Array.ConvertAll(sources, j => j < 0 ? 0 : weights[j]);
        Stratum? MoveStratum(Stratum stratum)
        {
            int[] observed = Array.FindAll(Vectors.Indices(sources.Length), j => Array.BinarySearch(stratum.Observed, sources[j]) >= 0);
            int[] kept = Array.ConvertAll(observed, j => Array.BinarySearch(stratum.Observed, sources[j]));
            return kept.Length == 0 ? null
                : stratum.Combinations is not { } e ? new Stratum(stratum.Group, observed, null, stratum.Moments.Pick(kept))
                : kept.Length == stratum.Observed.Length
                    ? stratum with
                    {
                        Observed = observed,
                        Combinations = Dense.OfRows(
                            [.. Enumerable.Range(0, e.Rows).Select(i => Move(e.Row(i).ToArray()))],
                            variables.Length
                        ),
                    }
                : throw new DesignException(
                    $"Some rows observe only combinations of {Phrases.List(stratum.Observed.Select(j => summary.Variables[j]))}. Keep all of those columns."
                );
        }

        void MoveScores(ReadOnlySpan<double> scores, Span<double> moved)
        {
            for (int j = 0; j < moved.Length; j++)
            {
                moved[j] = sources[j] < 0 ? double.NaN : scores[sources[j]];
            }
        }

        IEnumerable<Stratum> strata = summary.Sample.Strata.Select(MoveStratum).OfType<Stratum>();
        return new Summary(variables, summary.Groups, strata, summary.Provenance, summary.Traits with { IsOrderedByAppearance = false })
        {
            Kept = summary.Kept?.MapScores(variables.Length, MoveScores),
        };
    }
}
