using System.Globalization;
using System.Runtime.CompilerServices;

namespace Wilks.Tables;

/// <summary>Puts cells into a batch according to the plan. Every format reads a cell through here. Each thread has its own.</summary>
internal sealed class RowBuilder(Plan plan)
{
    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> knownLabels = new Dictionary<string, string>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private double weight = 1;

    public Batch Batch { get; } = new(plan.Scores.Length, plan.Labels);

    public Findings Findings { get; } = new(plan);

    public void SetText(int column, ReadOnlySpan<char> text, long line)
    {
        text = text.Trim();
        Role role =
            column < plan.Roles.Length ? plan.Roles[column]
            : text.IsEmpty ? Role.Unused
            : throw TooLong(line);
        if (column == 0 && role is Role.Unused or Role.Text)
        {
            Findings.SeeFirstCell(text, line);
        }

        if (role == Role.Unused)
        {
            return;
        }

        bool missing = plan.Cells.IsMissing(text);
        if (role == Role.Label)
        {
            Batch.NextLabels[plan.Slots[column]] = missing ? "" : Label(text);
        }
        else if (!missing && !(role == Role.Text && char.IsLetter(text[0])) && plan.Style.TryParse(text, out double value))
        {
            SetNumber(column, value, line);
        }
        else if (!missing && role is Role.Score or Role.Weight)
        {
            throw plan.NotANumber(line, column, text.ToString());
        }
        else
        {
            SetNumber(column, double.NaN, line);
            if (!missing)
            {
                Findings.SeeText(column, text, line);
            }
        }
    }

    /// <summary>A cell of a workbook, a Parquet file or a query.</summary>
    public void SetValue(int column, object? value, long line)
    {
        if (
            column < plan.Roles.Length
            && plan.Roles[column] is not (Role.Label or Role.Unused)
            && value is double or float or decimal or long or int or short or byte or sbyte or ulong or uint or ushort
            && Convert.ToDouble(value, CultureInfo.InvariantCulture) is var number
            && !double.IsInfinity(number)
        )
        {
            SetNumber(column, number, line);
        }
        else
        {
            SetText(column, CellText.Of(value), line);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndRow(int cells, long line)
    {
        if (cells < plan.Roles.Length)
        {
            throw TooShort(cells, line);
        }

        if (plan.Cells.NumericCodes.Length > 0)
        {
            BlankCodes();
        }

        Batch.Commit(line, weight);
    }

    /// <summary>A row of empty cells, which is counted and skipped.</summary>
    public void AddEmptyRow()
    {
        Batch.NextValues.Fill(double.NaN);
        Batch.NextLabels.Fill("");
        Batch.Commit(0, 1);
    }

    private void SetNumber(int column, double value, long line)
    {
        Role role = plan.Roles[column];
        if (role == Role.Weight)
        {
            weight =
                value >= 0 && value <= Limits.People && double.IsInteger(value)
                    ? value
                    : throw new InputException(
                        plan.Source,
                        $"a count must be a whole number from 0 up, not {(double.IsNaN(value) ? "missing" : Phrases.Number(value))}.",
                        line,
                        plan.Names[column]
                    );
        }
        else if (role != Role.Text)
        {
            Batch.NextValues[plan.Slots[column]] = value;
        }

        if (role is Role.Text or Role.Undecided && !double.IsNaN(value))
        {
            Findings.SeeNumber(column);
        }
    }

    private void BlankCodes()
    {
        foreach (double code in plan.Cells.NumericCodes)
        {
            foreach (ref double value in Batch.NextValues)
            {
                value = value == code ? double.NaN : value;
            }
        }
    }

    private string Label(ReadOnlySpan<char> text)
    {
        if (!knownLabels.TryGetValue(text, out string? label))
        {
            label = text.ToString();
            _ = knownLabels.Dictionary.Count < 2 * Limits.Variables && knownLabels.Dictionary.TryAdd(label, label);
        }

        return label;
    }

    private InputException TooLong(long line) =>
        new(
            plan.Source,
            $"this row has more cells than the table's {plan.Roles.Length} columns. A decimal comma, or a delimiter inside text, needs quotes around its cell.",
            line
        );

    private InputException TooShort(int cells, long line) =>
        new(
            plan.Source,
            $"this row has {Phrases.Count(cells, "cell")}, but the table has {plan.Roles.Length} columns. Write NA for a missing score; delete the row if it is a footnote.",
            line
        );
}
