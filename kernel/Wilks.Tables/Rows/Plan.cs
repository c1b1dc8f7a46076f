using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>What each column of a table is for. It is fixed before the first row is read, and shared by all threads.</summary>
internal sealed class Plan
{
    public Plan(Head head, char? delimiter, Provenance provenance, ReadOptions options)
    {
        (Options, Source, Cells) = (options, provenance.Name, new CellText(options.MissingCodes));
        Names = Vectors.Tabulate(head.Names.Length, j => head.Names[j].Length > 0 ? head.Names[j] : $"V{j + 1}");
        (Roles, Slots, Reasons) = (new Role[Names.Length], new int[Names.Length], new string?[Names.Length]);
        if (head.Rows.Length == 0)
        {
            throw new InputException(Source, "there are no rows of data below the names of the columns.");
        }

        LongLayout? layout = options.Layout;
        string[] forms =
            layout is null ? []
            : Names.Any(name => Wilks.Names.Key(name) == Wilks.Names.Key(layout.Form)) ? [layout.Form]
            : layout.Form.Split('+');
        string[] labels = [.. new[] { options.Group, layout?.Id }.OfType<string>(), .. forms];
        string[] weights = options.Weight is null ? [] : [options.Weight];
        IReadOnlyList<string>? scores = layout is null ? options.Columns : [layout.Score];
        int[] named = Wilks.Names.Find(Names, [.. labels, .. weights, .. scores ?? []], "column", Source);
        Assign(named[..labels.Length], Role.Label);
        Assign(named[labels.Length..(labels.Length + weights.Length)], Role.Weight);
        (Labels, Scores) = (labels.Length, named[(labels.Length + weights.Length)..]);
        Assign(Scores, Role.Score);
        if (scores is null)
        {
            int[] others = Array.FindAll(Vectors.Indices(Names.Length), j => Roles[j] == Role.Unused);
            foreach (int j in others)
            {
                (Roles[j], Reasons[j]) = ColumnRoles.Judge(
                    j,
                    head.Names[j],
                    [.. head.Rows.Select(row => row[j]).Where(cell => !Cells.IsMissing(cell))]
                );
            }

            Scores = Array.FindAll(others, j => Roles[j] is Role.Score or Role.Undecided);
            Assign(Scores, null);
        }

        Variables =
            Scores.Length > 0
                ? Wilks.Names.OfVariables(Array.ConvertAll(Scores, j => Names[j]), Source)
                : throw new InputException(
                    Source,
                    $"no column holds scores; the columns are {Phrases.List(Names)}. Name them with --columns, or check --delimiter."
                );
        Style = DecimalMarks.Judge(
            head.Rows.SelectMany(row => Array.ConvertAll(Scores, j => new Cell(row.Line, Names[j], row[j]))),
            delimiter,
            options.DecimalMark,
            Source
        );
        (Provenance, FirstRow) = (provenance.Noting(head.Notes).Noting(scores is null ? CodesWarning(head) : null), head.Rows[0]);
    }

    public ReadOptions Options { get; }

    public Provenance Provenance { get; }

    public string Source { get; }

    public string[] Names { get; }

    public Role[] Roles { get; }

    /// <summary>Each column's place among the scores or the labels of a row.</summary>
    public int[] Slots { get; }

    /// <summary>Why a column was left out of the default set.</summary>
    public string?[] Reasons { get; }

    public int[] Scores { get; }

    public string[] Variables { get; }

    /// <summary>The number of labels in a row: the group if there is one, and then in the long layout the person and the form.</summary>
    public int Labels { get; }

    public CellText Cells { get; }

    public NumberStyle Style { get; }

    public Record FirstRow { get; }

    public InputException NotANumber(long line, int column, string text)
    {
        string remedy =
            CellText.IsNumber(text)
                ? "Its decimal mark differs from the file's, or it has a thousands separator: correct it, or use --decimal point or --decimal comma."
            : line == FirstRow.Line && !Scores.Any(j => CellText.IsNumber(FirstRow[j])) && Scores.Length > 1
                ? $"If this is a row of units, delete it; if it holds the names of the columns, use --skip {line - 1}."
            : "Correct it, declare it a missing code with --na, or choose the score columns with --columns.";
        return new InputException(Source, $"{Phrases.Quote(text)} is not a number. {remedy}", line, Names[column]);
    }

    private string? CodesWarning(Head head) =>
        Array.FindAll(Scores, j => ColumnRoles.CountsInCycles(Array.ConvertAll(head.Rows, row => row[j]))) is [_, ..] codes
            ? $"Warning: the values of {Phrases.List(Array.ConvertAll(codes, j => Names[j]))} count up regularly, as codes do, but were used as scores. "
                + "If each row holds one score, use --long ID,FORM,SCORE; otherwise use --group or --columns."
            : null;

    private void Assign(int[] columns, Role? role)
    {
        for (int slot = 0; slot < columns.Length; slot++)
        {
            (Roles[columns[slot]], Slots[columns[slot]]) = (role ?? Roles[columns[slot]], slot);
        }
    }
}
