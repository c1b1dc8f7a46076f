namespace Wilks.Tables;

/// <summary>The label that one column gives a row, or that several give it together.</summary>
internal sealed class LabelRole(int[] columns, Vocabulary?[] ofColumns)
{
    public bool IsUsed { get; } = columns.Length > 0;

    public Vocabulary Vocabulary { get; } = columns is [int only] ? ofColumns[only]! : new(_ => false);

    /// <summary>From the code of each of a row's cells. The label is missing if any part of it is.</summary>
    public int CodeOf(int[] cells) => columns is [int only] ? cells[only] : Joined(cells);

    private int Joined(int[] cells) =>
        Array.Exists(columns, j => cells[j] == 0)
            ? 0
            : Vocabulary.CodeOf(string.Join(Vocabulary.Between, Array.ConvertAll(columns, j => ofColumns[j]![cells[j]])));
}

/// <summary>The vocabularies of a file's labels, which all threads share.</summary>
internal sealed class RowLabels
{
    /// <summary>A missing code can blank a group or a subset, but never a form or an occasion that has that number.</summary>
    public RowLabels(Roles roles)
    {
        NamedColumns named = roles.Table.Named;
        OfColumns = new Vocabulary?[roles.Reasons.Length];
        Array.ForEach([.. named.Forms, .. roles.Occasion], j => OfColumns[j] = new(text => CellText.IsUsualMark(text)));
        Array.ForEach([.. named.Group, .. named.By], j =>
            OfColumns[j] = new(roles.Table[j].Head.IsLiteral ? text => text.Length == 0 : roles.Marks.IsMissingLabel)
        );
        (Group, Form, Occasion, Subset) = (
            new(named.Group, OfColumns),
            new(named.Forms, OfColumns),
            new(roles.Occasion, OfColumns),
            new(named.By, OfColumns)
        );
    }

    public Vocabulary?[] OfColumns { get; }

    public LabelRole Group { get; }

    public LabelRole Form { get; }

    public LabelRole Occasion { get; }

    public LabelRole Subset { get; }
}
