namespace Wilks.Tables;

/// <summary>Finds whether the rows of a wide table are different people, or an identifier repeats.</summary>
internal sealed class Independence(string identifier)
{
    // Our own bound on the share of rows that repeat a name by chance.
    private const double TooManyForNamesakes = 0.25;

    private readonly Repeats withinGroups = new(),
        acrossGroups = new();

    /// <summary>The identifier, if it repeats so often that its rows belong together. Different people do share a name now and then.</summary>
    public string? Repeating => withinGroups.Share >= (IsName ? TooManyForNamesakes : Limits.RepeatedSlips) ? identifier : null;

    public string? Note
    {
        get
        {
            string name = Phrases.Quote(identifier);
            if (Repeating is not null)
            {
                return $"{name} repeats, as on {withinGroups.Example}, so its rows were taken to belong together. If they are different people, use {Remedy.AllRows}.";
            }

            if (withinGroups.Example is { } example && !IsName)
            {
                return $"Warning: {name} repeats now and then, as on {example}. Check those rows; or if they belong together, use {Remedy.Cluster.With(identifier)}.";
            }

            return acrossGroups.Share >= TooManyForNamesakes
                ? $"Warning: {name} repeats across the groups, as on {acrossGroups.Example}. If those are the same people, the groups are not independent: use {Remedy.Cluster.With(identifier)}."
                : null;
        }
    }

    private bool IsName => ColumnNames.Meaning(identifier) == Identifies.PersonByName;

    public void See(RowTag tag, int group)
    {
        withinGroups.See(tag.Identity == 0 ? 0 : Reservoir.Mix(tag.Identity + (ulong)group), tag.Line);
        acrossGroups.See(tag.Identity, tag.Line);
    }
}
