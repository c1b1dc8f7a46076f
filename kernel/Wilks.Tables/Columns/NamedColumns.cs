using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>The positions of the columns that the options name. Several, joined by +, may name a person or a label together.</summary>
internal sealed class NamedColumns
{
    public NamedColumns(Head head, ReadOptions options, string source)
    {
        string[] names = head.Names;
        int One(string name) =>
            Spans.Find(names, [name], "column", source) is [int only]
                ? only
                : throw new InputException(source, $"{Phrases.Quote(name)} is a range, but one column is needed there.");
        int[] Several(string? name) =>
            name is null ? []
            : names.Any(own => Names.Key(own) == Names.Key(name)) ? [One(name)]
            : Spans.Find(names, name.Split('+'), "column", source);
        LongLayout? layout = options.Layout;

        // A wide table's orders are its groups. A long one's are read as labels of each score, and become groups at its end.
        (string? group, string? occasion) = layout is null
            ? (options.Group ?? options.Order, options.Occasion)
            : (options.Group, options.Occasion ?? options.Order);
        (Group, Person, Forms) = (Several(group), Several(layout?.Id), Several(layout?.Form));
        (Cluster, Occasion, By) = (Several(options.Cluster), Several(occasion), Several(options.By));
        Weight = options.Weight is null ? -1 : One(options.Weight);
        Scores =
            layout is not null ? [One(layout.Score)]
            : options.Columns is { } chosen ? Spans.Find(names, chosen, "column", source)
            : null;
        Conditions = [.. options.Where.Select(condition => One(condition.Column))];

        // A site may be a group, and part of a person's name too. But a form tells a person's rows apart, and a number has one use.
        int[] labels = [.. new[] { Group, Person, Cluster, By }.SelectMany(role => role).Distinct()],
            all = Array.FindAll([.. labels, .. Forms, .. Occasion, Weight, .. Scores ?? []], j => j >= 0);
        foreach (int j in all.CountBy(j => j).Concat(Conditions.CountBy(j => j)).Where(uses => uses.Value > 1).Select(uses => uses.Key))
        {
            throw Names.NamedTwice(names[j], "column");
        }

        foreach (int j in all.Concat(Conditions).Where(j => head.Columns[j].Omitted is not null))
        {
            throw new InputException(
                source,
                $"it is {head.Columns[j].Omitted}, and cannot be read. Export it as a plain column.",
                column: names[j]
            );
        }

        Others = [.. Vectors.Indices(names.Length).Except(all)];
    }

    public int[] Group { get; }

    /// <summary>This and the next are those of a long table.</summary>
    public int[] Person { get; }

    public int[] Forms { get; }

    public int[] Cluster { get; }

    public int[] Occasion { get; }

    public int[] By { get; }

    /// <summary>-1 if none is named.</summary>
    public int Weight { get; }

    /// <summary>Null if the scores are ours to find.</summary>
    public int[]? Scores { get; }

    /// <summary>The column of each condition. That gives it no role.</summary>
    public int[] Conditions { get; }

    /// <summary>Those that the options give no role.</summary>
    public int[] Others { get; }
}
