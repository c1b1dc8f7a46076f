using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>New summaries from old, each equal to the summary of the rows reshaped in the same way.</summary>
internal static class Reshaping
{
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

    /// <summary>The moments alone, which are quick to select from.</summary>
    public static Summary WithoutRows(Summary summary) =>
        new(
            summary.Variables,
            summary.Groups,
            summary.Sample.Strata,
            summary.Provenance with
            {
                Rows = null,
                Condensed = null,
                Distinct = null,
            }
        );

    public static Summary Listwise(Summary summary)
    {
        if (summary.IncompleteCount == 0)
        {
            return summary;
        }

        Provenance provenance = summary.Provenance.MapRows(rows => rows.Where(row => !row.Values.Contains(double.NaN)));
        var complete = new Summary(
            summary.Variables,
            summary.Groups,
            summary.Sample.Strata.Where(s => s.IsComplete(summary.Variables.Count)),
            provenance
        );
        return complete.Count > 0
            ? WithoutEmptyGroups(complete, ListwiseNote(summary.IncompleteCount))
            : throw NoCompleteRows(provenance.Name);
    }

    /// <summary>Moves group g to <paramref name="targets"/>[g]; a negative target leaves it out.</summary>
    public static Summary Regroup(Summary summary, IReadOnlyList<string> groups, int[] targets) =>
        new(
            summary.Variables,
            groups,
            summary.Sample.Strata.Where(s => targets[s.Group] >= 0).Select(s => s with { Group = targets[s.Group] }),
            summary.Provenance.MapRows(rows => rows.Regroup(targets, groups.Count))
        );

    /// <summary>The summary without some of the rows that it kept; null if rounding has lost what the others would give.</summary>
    public static Summary? Without(Summary summary, IEnumerable<KeptRow> rows)
    {
        static Row Plain(KeptRow row) => new(row.Group, row.Values, row.Count, row.Count);
        HashSet<KeptRow> leaving = new(rows, ReferenceEqualityComparer.Instance);
        KeptRows others = summary.Provenance.Rows!.Where(row => !leaving.Contains(row));
        Sample? rest = summary.Sample.Without([.. rows.Select(Plain)], others.AreAll ? Array.ConvertAll(others.Rows, Plain) : null);
        return rest is null || (summary.Provenance.Clustering is not null && !others.AreAll)
            ? null
            : new(summary.Variables, summary.Groups, rest.Strata, summary.Provenance with { Rows = others, Distinct = null });
    }

    public static Summary Merge(Summary[] parts)
    {
        if (parts.Length <= 1)
        {
            return parts.FirstOrDefault() ?? throw new DesignException("There are no summaries to merge.");
        }

        string name = Provenance.Merge(Array.ConvertAll(parts, part => part.Provenance)).Name;
        string[] variables = Names.OfVariables(Union(parts.Select(part => part.Variables)), name);
        string[] groups = [.. parts.SelectMany(part => part.Groups).DistinctBy(Names.Key)];
        if (groups.Length > 1 && Array.Find(parts, part => part.Groups is [""]) is { } ungrouped)
        {
            throw new InputException(
                ungrouped.Provenance.Name,
                $"it has no groups, but the data that it is merged with have. Read them all with the same {Remedy.Group}."
            );
        }

        Summary[] aligned = Array.ConvertAll(parts, part =>
            Regroup(
                Rearrange(part, variables, Names.Find(variables, part.Variables, "column", name)),
                groups,
                Names.Find(groups, part.Groups, "group", name)
            )
        );
        KeptRows? Whole(Provenance part) => part.Rows is { AreAll: true } all ? KeptRows.OfAll(all.Rows, groups.Length) : null;
        KeptRows? Merged(Func<Provenance, KeptRows?> kind) =>
            Array.ConvertAll(aligned, part => kind(part.Provenance)) is var rows && rows.Contains(null)
                ? null
                : KeptRows.Merge(rows!, variables.Length);
        Provenance provenance = Provenance.Merge(Array.ConvertAll(parts, part => part.Provenance.Noting(Lacking(part, variables)))) with
        {
            Rows = Merged(part => part.Rows),
            Condensed = Array.Exists(aligned, part => part.Provenance.Clustering is not null)
                ? Merged(part => part.Condensed ?? Whole(part))
                : null,
            Distinct = Merged(part => part.Distinct),
        };
        return new Summary(variables, groups, aligned.SelectMany(part => part.Sample.Strata), provenance);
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
        return new Summary(result.Variables, names, result.Sample.Strata, result.Provenance.Noting(note, lost));
    }

    /// <summary>Moves column j to <paramref name="targets"/>[j]; a negative target leaves it out.</summary>
    private static Summary Rearrange(Summary summary, string[] variables, int[] targets)
    {
        if (variables.SequenceEqual(summary.Variables))
        {
            return summary;
        }

        int[] sources = Vectors.Tabulate(variables.Length, j => Array.IndexOf(targets, j));
        double[] Move(double[] values, double absent) => Array.ConvertAll(sources, j => j < 0 ? absent : values[j]);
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
                            [.. Enumerable.Range(0, e.Rows).Select(i => Move(e.Row(i).ToArray(), 0))],
                            variables.Length
                        ),
                    }
                : throw new DesignException(
                    $"Some rows observe only combinations of {Phrases.List(stratum.Observed.Select(j => summary.Variables[j]))}. Keep all of those columns."
                );
        }

        Provenance provenance = summary.Provenance.MapRows(rows => rows.MapScores(scores => Move(scores, double.NaN)));
        return new Summary(
            variables,
            summary.Groups,
            summary.Sample.Strata.Select(MoveStratum).OfType<Stratum>(),
            provenance with
            {
                IsOrderedByAppearance = false,
            }
        );
    }
}
