namespace Wilks.Tables;

/// <summary>Every test takes rows to be different people. An identifier that repeats in a wide table says that they are not.</summary>
internal sealed class Independence(string identifier)
{
    // Our own bounds on the share of rows that repeat an identifier. Fewer move a p-value by little.
    private const double TooManyForSlips = 0.05,
        TooManyForNamesakes = 0.25;

    private readonly Repeats withinGroups = new(),
        acrossGroups = new();

    /// <summary>The identifier, if it repeats so often that no p-value holds. Different people do share a name now and then.</summary>
    public string? Repeating => withinGroups.Share >= (IsName ? TooManyForNamesakes : TooManyForSlips) ? identifier : null;

    public string? Warning
    {
        get
        {
            string name = Phrases.Quote(identifier);
            if (withinGroups.Example is { } example && (Repeating is not null || !IsName))
            {
                return $"Warning: {name} repeats, as on {example}, so the rows are not independent and p-values are too small. "
                    + $"Give each person one row, by averaging or with {Remedy.Layout}; or if they are different people, use {Remedy.AllRows}.";
            }

            return acrossGroups.Share >= TooManyForNamesakes
                ? $"Warning: {name} repeats across the groups, as on {acrossGroups.Example}. If those are the same people, the groups are not independent: give each person one row."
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
