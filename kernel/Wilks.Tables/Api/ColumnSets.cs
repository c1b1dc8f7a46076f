namespace Wilks.Tables;

/// <summary>Reads a file once for each set of columns, so that each gets just what a run of its own would.</summary>
internal static class ColumnSets
{
    /// <summary>What <see cref="Subset.Column"/> is for such sets.</summary>
    public const string Heading = "Columns";

    /// <summary>A set whose data are refused does not stop the rest. A name that the file lacks does.</summary>
    public static Subset[] Read(ColumnSet[] sets, ReadOptions options, Func<ReadOptions, Summary> read)
    {
        Array.ForEach(sets, set => _ = NotNull.Each(NotNull.Each(set.Columns, nameof(sets)).Append(set.Name), nameof(sets)).Count());
        if (sets.Length == 0 || options.Columns is not null)
        {
            throw new DesignException(
                $"{Remedy.Each} needs one or more sets, and names the columns itself. Leave out any other choice of columns."
            );
        }

        if (sets.GroupBy(set => Labels.Key(set.Name)).FirstOrDefault(alike => alike.Count() > 1) is { } twice)
        {
            throw Names.NamedTwice(twice.First().Name, "set");
        }

        Subset One(ColumnSet set)
        {
            try
            {
                return new(Heading, set.Name.Trim(), read(options with { Columns = set.Columns, IsOneOfSeveralSets = true }), null);
            }
            catch (InputException refusal)
            {
                return new(Heading, set.Name.Trim(), null, refusal);
            }
        }

        Subset[] subsets = Array.ConvertAll(sets, One);
        Summary[] all = [.. subsets.Select(subset => subset.Data).OfType<Summary>()];
        if (all.Length == sets.Length && options.Reverse.Count > 0)
        {
            // Each item to reverse must be in some set.
            _ = all[0].Provenance.Find([.. all.SelectMany(summary => summary.Variables).Distinct()], options.Reverse);
        }

        return all.Length > 0 ? subsets : throw subsets[0].Refusal!;
    }
}
