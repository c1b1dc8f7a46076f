namespace Wilks.Tables;

/// <summary>What one thread saw of a file beside its rows.</summary>
internal sealed class Sightings(Roles roles)
{
    public long RepeatedHeaders { get; set; }

    public long ExcludedRows { get; set; }

    /// <summary>The values of conditions that some row had, by column and place.</summary>
    public HashSet<(int Column, int Value)> Met { get; } = [];

    /// <summary>The first cell that is no score in each undecided column. It is a fault only if the column has scores too.</summary>
    public InputException?[] LateFaults { get; } = new InputException?[roles.Reasons.Length];
}
