namespace Wilks.Tables;

/// <summary>What a table's clusters are to its people.</summary>
internal enum ClusterLevel
{
    People,

    /// <summary>Classes or sites, in a table that names its people too.</summary>
    AbovePeople,

    /// <summary>The table names no people. So its clusters are the people, unless each row has replicates of its own.</summary>
    Unknown,
}

/// <summary>The column whose rows belong together. People who are numbered within groups do not span them.</summary>
internal sealed record Clustering(string Name, bool SpansGroups, ClusterLevel Level);

/// <summary>What a column says about the people.</summary>
internal enum Divides
{
    /// <summary>It spells the order in which they took the forms.</summary>
    Orders,

    /// <summary>It may say in which order they took them, but does not spell that.</summary>
    PerhapsOrders,

    /// <summary>It puts them in groups whose scores plainly differ.</summary>
    Groups,
}

/// <summary>A column that was left out, though it bears on a test of the forms.</summary>
internal sealed record LeftOutColumn(string Name, Divides Divides);

/// <summary>What is known of a summary's scores and their design, beside their names and moments.</summary>
internal sealed record Traits
{
    public static readonly Traits Plain = new();

    public bool HasMeans { get; init; } = true;

    public bool AreLogarithms { get; init; }

    /// <summary>The unit that stood in the cells of every column, if one did.</summary>
    public string? Unit { get; init; }

    /// <summary>The word of each score from 1 on, if the table held words.</summary>
    public string[] Words { get; init; } = [];

    public bool AreWordsOrdered { get; init; }

    /// <summary>Whether that order is only the one in which a table listed them, which does not make them grades.</summary>
    public bool AreWordsOnlyListed { get; init; }

    /// <summary>Whether the columns are categories, and the scores count raters.</summary>
    public bool AreTallies { get; init; }

    public string[] Reversed { get; init; } = [];

    /// <summary>Whether the groups' names spell the orders in which they took the forms.</summary>
    public bool AreGroupsOrders { get; init; }

    /// <summary>The forms that those orders name, if some are no longer among the columns.</summary>
    public string[]? OrderedForms { get; init; }

    public LeftOutColumn? LeftOut { get; init; }

    /// <summary>Whether the user said that every row is a different person.</summary>
    public bool AreRowsPeople { get; init; }

    /// <summary>Set if the rows are not independent.</summary>
    public Clustering? Clustering { get; init; }

    /// <summary>The names of each form's columns, if a long table had replicates.</summary>
    public string[][] Replicates { get; init; } = [];

    /// <summary>The column that paired those replicates, if one did.</summary>
    public string? Occasion { get; init; }

    /// <summary>Whether the user named it.</summary>
    public bool IsOccasionNamed { get; init; }

    /// <summary>Whether the readings in a row are there only because a long table gave them in the same turn.</summary>
    public bool IsPairedByOrder { get; init; }

    /// <summary>Whether the order of the columns is only that in which a long table first showed them.</summary>
    public bool IsOrderedByAppearance { get; init; }

    /// <summary>The code behind each column's name, by its key, if the names are value labels.</summary>
    public IReadOnlyDictionary<string, double>? CodedTimes { get; init; }

    /// <summary>The time of each column, by the key of its name, if the caller gave them.</summary>
    public IReadOnlyDictionary<string, double>? Times { get; init; }

    /// <summary>What holds of several parts together.</summary>
    public static Traits Merge(Traits[] parts)
    {
        if (parts.Any(part => part.AreLogarithms != parts[0].AreLogarithms))
        {
            throw new DesignException("Logarithms cannot be merged with plain scores. Read all the parts alike.");
        }

        if (parts.Any(part => !part.Words.SequenceEqual(parts[0].Words)))
        {
            throw new DesignException($"The parts score their words differently. Read them all with the same {Remedy.Levels}.");
        }

        IEnumerable<string[]> sets = parts.SelectMany(part => part.Replicates);
        return new Traits
        {
            HasMeans = parts.All(part => part.HasMeans),
            AreLogarithms = parts[0].AreLogarithms,
            AreGroupsOrders = parts.All(part => part.AreGroupsOrders),
            AreRowsPeople = parts.All(part => part.AreRowsPeople),
            Words = parts[0].Words,
            AreWordsOrdered = parts[0].AreWordsOrdered,
            AreWordsOnlyListed = parts[0].AreWordsOnlyListed,
            AreTallies = parts.All(part => part.AreTallies),
            Clustering = parts.Select(part => part.Clustering).FirstOrDefault(clustering => clustering is not null),
            Replicates = [.. sets.GroupBy(set => Names.Key(set[0]), (_, alike) => alike.MaxBy(set => set.Length)!)],
            Occasion = parts.All(part => part.Occasion is not null) ? parts[0].Occasion : null,
            IsOrderedByAppearance = parts[0].IsOrderedByAppearance,
            Times = MergeTimes(parts),
        };
    }

    private static Dictionary<string, double>? MergeTimes(Traits[] parts)
    {
        KeyValuePair<string, double>[] times = [.. parts.Where(part => part.Times is not null).SelectMany(part => part.Times!).Distinct()];
        return times.Length == 0 ? null
            : times.DistinctBy(time => time.Key).Count() == times.Length ? new(times)
            : throw new DesignException("The parts give a column different times. Set the times after merging.");
    }
}
