using System.Runtime.CompilerServices;

namespace Wilks.Tables;

/// <summary>Puts cells into a batch according to the plan. Every format reads a cell through here. Each thread has its own.</summary>
internal sealed class RowBuilder(Plan plan)
{
    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> knownLabels = new Dictionary<string, string>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly bool[] identifies = Kernel.Vectors.Tabulate(plan.Roles.Length, j => Array.IndexOf(plan.Identifiers, j) >= 0);

    // For each score, the missing codes as its column would store them.
    private readonly double[][] codes = Array.ConvertAll(plan.Scores, j =>
        plan.Answers is null ? plan.Cells.NumericCodesAs(plan.Head.Columns[j].Storage) : []
    );

    // Of the row that is being filled.
    private double weight = 1;
    private ulong identity,
        cluster;
    private bool isExcluded;

    // A bad cell is no fault in a row that a condition leaves out, and the condition may come after it.
    private InputException? fault;
    private string? caption;
    private PlacedText? headerCell;
    private string[] keys = [];

    public Batch Batch { get; } = new(plan.Scores.Length, plan.Labels.Length);

    public ColumnEvidence Evidence { get; } = new(plan);

    public bool HasKeys => keys.Length > 0;

    /// <summary>Empties the batch, for rows from one part of a folder or from a file by itself.</summary>
    public void Start(Part? part)
    {
        Batch.Clear();
        (Batch.Source, keys) = (part?.Path, part?.Keys ?? []);
    }

    public void SetText(int column, ReadOnlySpan<char> text, long line)
    {
        text = text.Trim();
        if (column >= plan.Roles.Length)
        {
            RefuseUnlessEmpty(text, line);
            return;
        }

        isExcluded |= plan.Conditions[column]?.Admits(text.ToString()) == false;
        Use(column, text, line);
    }

    public void Set(int column, in Cell cell, long line)
    {
        if (column >= plan.Roles.Length)
        {
            RefuseUnlessEmpty(cell.Kind == CellKind.Fault ? "" : cell.Plain, line);
            return;
        }

        // A labelled code meets a condition by its code or by its label.
        isExcluded |=
            plan.Conditions[column] is { } condition && !condition.Admits(cell.Digits) && !condition.Admits(cell.Text ?? cell.Plain);
        Role role = plan.Roles[column];
        bool isNumber = cell.Kind == CellKind.Number || (cell.Kind == CellKind.Time && role == Role.Score);
        if (role is not (Role.Unused or Role.Text) && cell.Kind == CellKind.Fault && !IsDeclaredMissing(cell.Text!))
        {
            fault ??= new InputException(plan.Source, cell.Text!, line, plan.Names[column]);
        }
        else if (
            isNumber
            && role is Role.Score or Role.Undecided or Role.Text or Role.Weight
            && (plan.Answers is null || role != Role.Score)
        )
        {
            SetNumber(column, cell.IsMerged && role != Role.Text ? throw Merged(column, line) : cell.Number, line);
        }
        else if (role == Role.Label && cell is { Kind: CellKind.Number, Text: { } label } && !IsMissingLabel(column, cell.Plain))
        {
            Batch.NextLabels[plan.Slots[column]] = label;
            if (plan.Named.Forms.Contains(column))
            {
                plan.LabelCodes[label] = cell.Number;
            }
        }
        else if (role != Role.Unused || cell.Kind != CellKind.Number || identifies[column])
        {
            bool isCode = role is Role.Person or Role.Cluster || (isNumber && plan.Cells.IsMissing(cell.Plain));
            Use(
                column,
                cell.Kind == CellKind.Fault ? ""
                    : isCode ? cell.Digits
                    : cell.Text ?? cell.Plain,
                line
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndRow(int cells, long line)
    {
        if (HasKeys)
        {
            SetKeys(cells, line);
        }
        else if (cells < plan.Roles.Length)
        {
            throw TooShort(cells, line);
        }

        if (codes[0].Length > 0)
        {
            BlankCodes(Batch.NextValues);
        }

        if (headerCell is not null)
        {
            SkipRepeatedHeader();
        }
        else if (isExcluded)
        {
            Evidence.ExcludedRows++;
        }
        else
        {
            Batch.Commit(new RowTag(line, identity, caption, cluster), fault is null ? weight : throw fault);
        }

        (identity, cluster, caption, isExcluded, fault) = (0, 0, null, false, null);
    }

    /// <summary>Ends rows on consecutive lines, which are nothing but the scores that were put in the batch's room.</summary>
    public void EndRows(int count, long firstLine)
    {
        Span<double> scores = Batch.Room(count);
        for (int row = 0; codes[0].Length > 0 && row < count; row++)
        {
            BlankCodes(scores.Slice(row * Batch.Width, Batch.Width));
        }

        Batch.CommitPlain(count, firstLine);
    }

    /// <summary>A row of empty cells, which is counted and skipped.</summary>
    public void AddEmptyRow()
    {
        Batch.NextValues.Fill(double.NaN);
        Batch.NextLabels.Fill("");
        Batch.Commit(default, 1);
    }

    private void Use(int column, ReadOnlySpan<char> text, long line)
    {
        switch (plan.Roles[column])
        {
            case Role.Unused:
                SeeOtherText(column, text);
                break;
            case Role.Label:
                SetLabel(column, text);
                break;
            case Role.Person:
                identity = CellText.IsUsualMark(text) ? 0 : Repeats.Hash(0, text);
                Batch.NamePerson(text);
                break;
            case Role.Cluster:
                cluster = CellText.IsUsualMark(text) ? 0 : Repeats.Hash(0, Names.Key(text.ToString()));
                break;
            default:
                SetNumber(column, Parse(column, text, line), line);
                break;
        }
    }

    /// <summary>NaN for a missing score, or for text in a column that may hold it.</summary>
    private double Parse(int column, ReadOnlySpan<char> text, long line)
    {
        Role role = plan.Roles[column];
        Answers? answers = role == Role.Score ? plan.Answers : null;
        if (answers?.ScoreOf(text) is { } level)
        {
            return level;
        }

        if (role == Role.Weight ? CellText.IsUsualMark(text) : plan.Cells.IsMissing(text))
        {
            return double.NaN;
        }

        ReadOnlySpan<char> number = plan.Units[column] is { } unit && text is not "0" ? unit.Strip(text) : text;
        NumberStyle style = plan.Units[column] is not null && plan.Units[column] == Unit.Clock ? new('.', false) : plan.Style;
        if (answers is null && !(role == Role.Text && char.IsLetter(text[0])) && style.TryParse(number, out double value))
        {
            return value;
        }

        if (role != Role.Text && IsInHeader(column, text))
        {
            headerCell ??= new PlacedText(line, plan.Names[column], text.ToString());
            return role == Role.Weight ? 1 : double.NaN;
        }

        if (answers is { AreOrdered: false } && answers.Admit(text) is { } category)
        {
            return category;
        }

        if (role is Role.Score or Role.Weight)
        {
            fault ??= answers is null
                ? Complaints.NotANumber(plan, line, column, text.ToString())
                : Complaints.NotALevel(plan, line, column, text.ToString());
            return role == Role.Weight ? 1 : double.NaN;
        }

        Evidence.SeeText(column, text, line);
        SeeOtherText(column, text);
        return double.NaN;
    }

    /// <summary>The message of an error cell starts with its text, such as #DIV/0!, which may be a missing code.</summary>
    private bool IsDeclaredMissing(string fault) => plan.Cells.IsMissing(fault.Split(' ')[0]);

    private bool IsInHeader(int column, ReadOnlySpan<char> text)
    {
        string cell = text.TrimStart('\uFEFF').Trim('"').ToString();
        return plan.Head.Header.Any(row => row[column] == cell);
    }

    /// <summary>Joined files repeat their header. A name beside a score is a fault.</summary>
    private void SkipRepeatedHeader()
    {
        if (fault is not null)
        {
            throw fault;
        }

        if (Batch.NextValues.ContainsAnyExcept(double.NaN))
        {
            throw Complaints.NotANumber(plan, headerCell!.Line, Array.IndexOf(plan.Names, headerCell.Column), headerCell.Text);
        }

        Evidence.RepeatedHeaders++;
        headerCell = null;
    }

    private void SeeOtherText(int column, ReadOnlySpan<char> text)
    {
        if (identifies[column] && !CellText.IsUsualMark(text))
        {
            identity = Repeats.Hash(identity, text);
        }

        if (caption is null && !text.IsEmpty && !char.IsDigit(text[0]) && Captions.Suggests(text))
        {
            caption = text.ToString();
        }
    }

    /// <summary>A missing code can blank a group, but never a person or a form that has that number.</summary>
    private bool IsMissingLabel(int column, ReadOnlySpan<char> text) =>
        column == plan.Named.Group || column == plan.Named.By ? plan.Cells.IsMissing(text) : CellText.IsUsualMark(text);

    private void SetLabel(int column, ReadOnlySpan<char> text)
    {
        if (!knownLabels.TryGetValue(text, out string? label))
        {
            label = text.ToString();
            caption ??= Captions.IsPlain(text) ? label : null;
            if (knownLabels.Dictionary.Count < 2 * Limits.Variables && caption is null)
            {
                knownLabels.Dictionary[label] = label;
            }
        }

        Batch.NextLabels[plan.Slots[column]] = IsMissingLabel(column, text) ? "" : label;
    }

    private void SetNumber(int column, double value, long line)
    {
        Role role = plan.Roles[column];
        if (role == Role.Weight)
        {
            weight = value >= 0 && value <= Limits.People && double.IsInteger(value) ? value : throw NotACount(column, value, line);
        }
        else if (role != Role.Text)
        {
            Batch.NextValues[plan.Slots[column]] = value;
        }

        if (role is Role.Text or Role.Undecided && !double.IsNaN(value))
        {
            Evidence.SeeNumber(column);
        }
    }

    private void SetKeys(int cells, long line)
    {
        if (cells + keys.Length != plan.Roles.Length)
        {
            throw new InputException(
                plan.Source,
                $"this row has {Phrases.Count(cells, "cell")}, but the parts have {plan.Roles.Length - keys.Length} columns.",
                line
            );
        }

        for (int k = 0; k < keys.Length; k++)
        {
            SetText(cells + k, keys[k], line);
        }
    }

    private void BlankCodes(Span<double> scores)
    {
        for (int slot = 0; slot < scores.Length; slot++)
        {
            foreach (double code in codes[slot])
            {
                scores[slot] = scores[slot] == code ? double.NaN : scores[slot];
            }
        }
    }

    private void RefuseUnlessEmpty(ReadOnlySpan<char> text, long line)
    {
        if (!text.IsEmpty)
        {
            string remedy = "A decimal comma, or a delimiter inside text, needs quotes around its cell.";
            throw new InputException(plan.Source, $"this row has more cells than the table's {plan.Roles.Length} columns. {remedy}", line);
        }
    }

    private InputException NotACount(int column, double value, long line) =>
        new(
            plan.Source,
            $"a count must be a whole number from 0 up, not {(double.IsNaN(value) ? "missing" : Phrases.Number(value))}.",
            line,
            plan.Names[column]
        );

    private InputException Merged(int column, long line) =>
        new(
            plan.Source,
            "this score is merged with another cell, so it is unclear whose it is. Unmerge the cells.",
            line,
            plan.Names[column]
        );

    private InputException TooShort(int cells, long line) =>
        new(
            plan.Source,
            $"this row has {Phrases.Count(cells, "cell")}, but the table has {plan.Roles.Length} columns. Write NA for a missing score; delete the row if it is a footnote.",
            line
        );
}
