using System.Text.Json.Serialization;

namespace Wilks;

/// <summary>The rows of a table that have one value in some column: a site, a subgroup or an outcome. Or one set of its columns.</summary>
public sealed class Subset
{
    internal Subset(string column, string name, Summary? data, WilksException? refusal) =>
        (Column, Name, Data, Refusal) = (column, name, data, refusal);

    /// <summary>The column that tells the subsets apart; "Columns" for sets of columns.</summary>
    public string Column { get; }

    /// <summary>Its value here.</summary>
    public string Name { get; }

    /// <summary>The summary of the rows; null if they have none.</summary>
    public Summary? Data { get; }

    /// <summary>Why they have none.</summary>
    [JsonIgnore]
    public WilksException? Refusal { get; }

    /// <summary>The name, and the data or the reason.</summary>
    public override string ToString() => $"{Name}: {Data?.ToString() ?? Refusal!.Message}";

    internal Subset Map(Func<Summary, Summary> change)
    {
        try
        {
            return Data is null ? this : new(Column, Name, change(Data), null);
        }
        catch (WilksException refusal)
        {
            return new(Column, Name, null, refusal);
        }
    }
}
