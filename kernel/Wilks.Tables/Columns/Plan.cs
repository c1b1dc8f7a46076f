using System.Collections.Concurrent;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>What each column of a table is for. It is fixed before the first row is read, and shared by all threads.</summary>
internal sealed class Plan
{
    public Plan(Head head, char? delimiter, Provenance provenance, ReadOptions options)
    {
        (Head, Options, Source, Cells) = (head, options, provenance.Name, new CellText(MissingCodes.Listed(options)));
        Names = Vectors.Tabulate(head.Columns.Length, j => head.Columns[j].Name.Length > 0 ? head.Columns[j].Name : $"V{j + 1}");
        (Roles, Slots, Reasons, Units) = (
            new Role[Names.Length],
            new int[Names.Length],
            new string?[Names.Length],
            new Unit?[Names.Length]
        );
        if (head.Rows.Length == 0)
        {
            throw new InputException(Source, "there are no rows of data below the names of the columns.");
        }

        (Labels, int[]? chosen) = AssignNamedColumns();
        int[] others = Array.FindAll(Vectors.Indices(Names.Length), j => Roles[j] == Role.Unused);
        FindUnits(chosen, others);
        Scores = chosen ?? Judge(others);
        Number(Scores);
        if (Scores.Length == 0)
        {
            throw Complaints.NoScores(this, others);
        }

        Variables = Wilks.Names.OfVariables(Array.ConvertAll(Scores, j => Names[j]), Source);
        Style = DecimalMarks.Judge(TextsOfScores(), delimiter, options.DecimalMark, Source);
        Cells = new CellText(MissingCodes.For(options, Style.DecimalMark, delimiter, Source));
        Identifiers = options is { Layout: null, Weight: null, AllRows: false }
            ? FindIdentifiers(Array.FindAll(others, j => Roles[j] is not (Role.Score or Role.Undecided)))
            : [];
        Provenance = provenance
            .Noting(head.Notes)
            .Noting(PassOverMaximumMarks())
            .Noting(UnitsNote())
            .Noting(chosen is null ? CodeWarnings() : []);
    }

    /// <summary>The first rows of data.</summary>
    public Head Head { get; private set; }

    public ReadOptions Options { get; }

    public Provenance Provenance { get; }

    public string Source { get; }

    public string[] Names { get; }

    public Role[] Roles { get; }

    /// <summary>Each column's place among the scores or the labels of a row.</summary>
    public int[] Slots { get; }

    /// <summary>Why a column was left out of the default set.</summary>
    public string?[] Reasons { get; }

    public Unit?[] Units { get; }

    public int[] Scores { get; }

    /// <summary>The columns that together say who a row is about, if any do.</summary>
    public int[] Identifiers { get; }

    public string[] Variables { get; }

    /// <summary>The number of labels in a row: the group if there is one, and then in the long layout the person and the form.</summary>
    public int Labels { get; }

    public CellText Cells { get; }

    public NumberStyle Style { get; }

    /// <summary>The code behind each value label that has been read, which gives labelled occasions their order.</summary>
    public ConcurrentDictionary<string, double> LabelCodes => field ??= new();

    /// <summary>The cells of a column's first rows that are not missing.</summary>
    public string[] Present(int column) => Array.FindAll(Array.ConvertAll(Head.Rows, row => row[column]), cell => !Cells.IsMissing(cell));

    /// <summary>Gives their roles to the columns that the options name, and returns the number of labels and any scores.</summary>
    private (int Labels, int[]? Scores) AssignNamedColumns()
    {
        LongLayout? layout = Options.Layout;
        string[] forms =
            layout is null ? []
            : Names.Any(name => Wilks.Names.Key(name) == Wilks.Names.Key(layout.Form)) ? [layout.Form]
            : layout.Form.Split('+');
        string[] labels = [.. new[] { Options.Group, layout?.Id }.OfType<string>(), .. forms];
        string[] weights = Options.Weight is null ? [] : [Options.Weight];
        IReadOnlyList<string>? scores = layout is null ? Options.Columns : [layout.Score];
        int[] named = Wilks.Names.Find(Names, [.. labels, .. weights, .. scores ?? []], "column", Source);
        for (int k = 0; k < named.Length; k++)
        {
            int j = named[k];
            Roles[j] =
                k < labels.Length ? Role.Label
                : k < labels.Length + weights.Length ? Role.Weight
                : Role.Score;
            if (Head.Columns[j].Omitted is { } reason)
            {
                throw new InputException(Source, $"it is {reason}, and cannot be read. Export it as a plain column.", column: Names[j]);
            }
        }

        Number(named[..labels.Length]);
        return (labels.Length, scores is null ? null : named[(labels.Length + weights.Length)..]);
    }

    private void Number(int[] columns)
    {
        for (int slot = 0; slot < columns.Length; slot++)
        {
            Slots[columns[slot]] = slot;
        }
    }

    /// <summary>Letters count as a unit in a column that was asked for, or where two columns share them.</summary>
    private void FindUnits(int[]? chosen, int[] others)
    {
        int[] candidates = Array.FindAll(chosen ?? others, j => Head.Rows.All(row => row.KindOf(j) != CellKind.Time));
        Unit?[] found = Array.ConvertAll(candidates, j => Unit.Of(Present(j)));
        for (int k = 0; k < found.Length; k++)
        {
            bool counts = found[k] is { } unit && (chosen is not null || unit.IsSymbol || Array.FindAll(found, unit.Equals).Length > 1);
            Units[candidates[k]] = counts ? found[k] : null;
        }
    }

    private int[] Judge(int[] columns)
    {
        foreach (int j in columns)
        {
            string[] present = Array.ConvertAll(Present(j), cell => Bare(j, cell));
            string? reason = Head.Columns[j].Omitted
                ?? (Head.Columns[j].IsKey ? "from the names of folders" : null)
                ?? (HeaderRows.IsSurveyRecord(Head.Header, j) ? "the survey's own record" : null)
                ?? (2 * Head.Rows.Count(row => row.KindOf(j) == CellKind.Time) > present.Length ? "a date or time" : null);
            bool isUncomputed =
                Head.Rows.Any(row => row.KindOf(j) == CellKind.Fault) && Head.Rows.All(row => row.KindOf(j) != CellKind.Text);
            (Roles[j], Reasons[j]) =
                reason is not null ? (Role.Unused, reason)
                : isUncomputed && !ColumnNames.IsIdentifier(Names[j]) ? (Role.Score, null)
                : ColumnRoles.Judge(j, Head.Columns[j].Name, present);
        }

        return Array.FindAll(columns, j => Roles[j] is Role.Score or Role.Undecided);
    }

    private string Bare(int column, string cell) => Units[column]?.Strip(cell) ?? cell;

    private IEnumerable<PlacedText> TextsOfScores() =>
        Head.Rows.SelectMany(row =>
            Array.ConvertAll(Array.FindAll(Scores, j => row.KindOf(j) == CellKind.Text), j => new PlacedText(
                row.Line,
                Names[j],
                Bare(j, row[j])
            ))
        );

    /// <summary>A person's own number if there is one, within any class or site; and otherwise the name.</summary>
    private int[] FindIdentifiers(int[] unused)
    {
        int[] Naming(Identifies what) => Array.FindAll(unused, j => ColumnNames.Meaning(Names[j]) == what);
        bool IsNumberedByValues(int j) => ColumnNames.Meaning(Names[j]) != Identifies.Person && ColumnRoles.NumbersPeople(Present(j));
        int[] numbers = [.. Naming(Identifies.Person), .. Array.FindAll(unused, IsNumberedByValues)],
            repeating = Array.FindAll(numbers, j => Present(j).Distinct().Count() < Present(j).Length);
        int[] person =
            numbers.Length == 0 ? Naming(Identifies.PersonByName)
            : repeating.Length > 0 ? repeating
            : numbers[..1];
        return person.Length == 0 ? [] : [.. person, .. Naming(Identifies.Cluster)];
    }

    private List<string> PassOverMaximumMarks()
    {
        const int Most = 3;
        double Value(Record row, int j)
        {
            NumberStyle style = row.KindOf(j) == CellKind.Number ? new('.', false) : Style;
            return !Cells.IsMissing(row[j]) && style.TryParse(Bare(j, row[j]), out double value) ? value : double.NaN;
        }

        List<string> notes = [];
        while (
            Options is { Layout: null, Weight: null, AllRows: false, IsOfParts: false }
            && notes.Count < Most
            && MaximumMarks.Describe(Head.Rows, Scores, Value) is { } what
        )
        {
            notes.Add($"Left out line {Head.Rows[0].Line}, which holds {what}. If it is a person, use {Remedy.AllRows}.");
            Head = Head with { Rows = Head.Rows[1..] };
        }

        return notes;
    }

    private IEnumerable<string> UnitsNote() =>
        Array
            .ConvertAll(Array.FindAll(Scores, j => Units[j] is not null), j => new PlacedText(0, Names[j], Units[j]!.Text))
            .GroupBy(unit => unit.Text, unit => unit.Column)
            .Select(alike => $"Read the numbers of {Phrases.List(alike)} without their unit {Phrases.Quote(alike.Key)}.");

    private List<string> CodeWarnings()
    {
        string Listed(int[] columns) => Phrases.List(Array.ConvertAll(columns, j => Names[j]));
        bool IsLabelled(int j) =>
            Head.Rows.Any(row => row.KindOf(j) == CellKind.Number)
            && Head.Rows.All(row => row.KindOf(j) != CellKind.Number || row.Typed[j].Text is not null);
        int[] cycles = Array.FindAll(Scores, j => ColumnRoles.CountsInCycles(Array.ConvertAll(Head.Rows, row => row[j]))),
            labelled = Array.FindAll(Scores, IsLabelled);
        List<string> warnings = [];
        if (cycles.Length > 0)
        {
            warnings.Add(
                $"Warning: the values of {Listed(cycles)} count up regularly, as codes do, but were used as scores. "
                    + $"If each row holds one score, use {Remedy.Layout}; otherwise use {Remedy.Group} or {Remedy.Columns}."
            );
        }

        if (labelled.Length > 0 && labelled.Length < Scores.Length)
        {
            warnings.Add(
                $"Warning: the labelled codes of {Listed(labelled)} were used as scores. If they are categories, use {Remedy.Group} or {Remedy.Columns}."
            );
        }

        return warnings;
    }
}
