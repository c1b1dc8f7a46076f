using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>The positions of the columns that the options name. One that is not named is -1.</summary>
internal sealed class NamedColumns
{
    public NamedColumns(string[] names, ReadOptions options, string source)
    {
        int One(string? name) =>
            name is null ? -1
            : Spans.Find(names, [name], "column", source) is [int only] ? only
            : throw new InputException(source, $"{Phrases.Quote(name)} is a range, but one column is needed there.");
        LongLayout? layout = options.Layout;
        (Group, Person, Weight) = (One(options.Group), One(layout?.Id), One(options.Weight));
        (Cluster, Occasion, By) = (One(options.Cluster), One(options.Occasion), One(options.By));
        Forms =
            layout is null ? []
            : names.Any(name => Names.Key(name) == Names.Key(layout.Form)) ? [One(layout.Form)]
            : Array.ConvertAll(layout.Form.Split('+'), One);
        Scores =
            layout is not null ? [One(layout.Score)]
            : options.Columns is { } chosen ? Spans.Find(names, chosen, "column", source)
            : null;
        Conditions = [.. options.Where.Select(condition => One(condition.Column))];

        int[] all = Array.FindAll([Group, Person, Weight, Cluster, Occasion, By, .. Forms, .. Scores ?? []], j => j >= 0);
        var taken = new bool[names.Length];
        foreach (int j in all)
        {
            taken[j] = taken[j] ? throw Names.NamedTwice(names[j], "column") : true;
        }

        All = all;
        Others = Array.FindAll(Vectors.Indices(names.Length), j => !taken[j] && !Conditions.Contains(j));
    }

    public int Group { get; }

    public int Person { get; }

    public int Weight { get; }

    public int Cluster { get; }

    public int Occasion { get; }

    public int By { get; }

    /// <summary>Those that together name the form of a long table.</summary>
    public int[] Forms { get; }

    /// <summary>Null if the scores are ours to find.</summary>
    public int[]? Scores { get; }

    /// <summary>The column of each condition. It may have another role too.</summary>
    public int[] Conditions { get; }

    /// <summary>Those that have a role.</summary>
    public int[] All { get; }

    /// <summary>Those that the options do not mention.</summary>
    public int[] Others { get; }
}
