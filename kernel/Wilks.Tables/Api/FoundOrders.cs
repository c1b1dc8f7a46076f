namespace Wilks.Tables;

/// <summary>For a front end's test of symmetry. A program names the column itself, since its summary then has groups.</summary>
internal static class FoundOrders
{
    /// <summary>Reads the data, and reads them again in their orders if a column spells those.</summary>
    public static Summary Read(ReadOptions options, Func<ReadOptions, Summary> read)
    {
        Summary data = read(options);
        if (data.Traits.LeftOut is not { Divides: Divides.Orders, Name: var name })
        {
            return data;
        }

        // With one person in each order, no error is left to test against.
        Summary ordered = read(options with { Order = name });
        return ordered.Count > ordered.Groups.Count + 1
            ? ordered.Noting(
                $"{Phrases.Quote(name)} gives the order in which the forms were taken, so practice is allowed for, as with {Remedy.Order.With(name)}"
            )
            : data;
    }
}
