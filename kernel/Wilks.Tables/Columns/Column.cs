using System.Numerics.Tensors;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>
/// One column of a table. A plain number is held as it is. Any other cell is a code into the column's entries, from 1, so that each
/// distinct text is interpreted once. A missing cell has the code 0 and the number NaN.
/// </summary>
internal sealed class Column(ColumnHead head, double[] numbers, int[] codes, Cell[] entries, Unit? unit)
{
    public ColumnHead Head => head;

    /// <summary>Each cell's value; NaN if it has none.</summary>
    public double[] Numbers => numbers;

    public Unit? Unit => unit;

    /// <summary>Each distinct cell that is not a plain number, and how often it occurs.</summary>
    public (Cell Cell, int Count)[] Entries => field ??= CountEntries();

    public int Present => Census.Present;

    /// <summary>The number of cells that are numbers, or are meant as such.</summary>
    public int Numeric => Census.Numeric;

    public bool IsWhole => Array.TrueForAll(numbers, number => double.IsNaN(number) || double.IsInteger(number));

    public double Range => TensorPrimitives.MaxNumber<double>(numbers) - TensorPrimitives.MinNumber<double>(numbers);

    /// <summary>Whether most of its cells are shown as dates.</summary>
    public bool HoldsDates => 2 * Count(cell => cell.Kind == CellKind.Date) > Present;

    /// <summary>The rows by their cells as they were written.</summary>
    public Grouping BySpelling => field ??= new(numbers.Length, KeyOf);

    public Grouping ByLabel => field ??= JoinedBy(cell => Identities.Of(Labels.Key(cell.Shown)));

    /// <summary>The rows by who they would be about, if spellings do not count.</summary>
    public Grouping ByIdentity => field ??= JoinedBy(cell => Identities.OfAnySpelling(cell.Digits));

    /// <summary>Its distinct cells as they are shown, in order of appearance.</summary>
    public IEnumerable<string> Shown => ByLabel.FirstRows.Select(row => this[row].Shown);

    private Counts Census => field ??= TakeCensus();

    public Cell this[int row] => CodeOf(row) > 0 ? entries[codes[row]] : Cell.Of(numbers[row]);

    /// <summary>The number of its cells that are not plain numbers, and are like this.</summary>
    public int Count(Func<Cell, bool> isLike) => Entries.Sum(entry => isLike(entry.Cell) ? entry.Count : 0);

    public bool HasAtMost(int values) => !numbers.Where(double.IsFinite).Distinct().Skip(values).Any();

    /// <summary>Whether its numbers leave out no whole number between the lowest and the highest, given how many distinct ones it has.</summary>
    public bool Spans(int distinct) => Range == distinct - 1;

    public Column Pick(int[] rows) =>
        new(head, Vectors.Pick(numbers, rows), codes.Length == 0 ? codes : Array.ConvertAll(rows, row => codes[row]), entries, unit);

    /// <summary>The same cells, with these values for its entries.</summary>
    public Column Valued(Unit? itsUnit, Func<Cell, double> valueOf)
    {
        double[] values = Array.ConvertAll(entries, cell => cell.Kind == CellKind.Empty ? double.NaN : valueOf(cell));
        return codes.Length == 0
            ? this
            : new(head, Vectors.Tabulate(codes.Length, row => codes[row] > 0 ? values[codes[row]] : numbers[row]), codes, entries, itsUnit);
    }

    private int CodeOf(int row) => codes.Length == 0 ? 0 : codes[row];

    /// <summary>An entry's key is the bits of a NaN, which no number has.</summary>
    private long KeyOf(int row) =>
        CodeOf(row) > 0 ? long.MaxValue - codes[row]
        : double.IsNaN(numbers[row]) ? Grouping.None
        : BitConverter.DoubleToInt64Bits(numbers[row] + 0.0);

    private Grouping JoinedBy(Func<Cell, ulong> key) => codes.Length == 0 ? BySpelling : BySpelling.Joined(row => key(this[row]));

    private (Cell Cell, int Count)[] CountEntries()
    {
        var counts = new int[entries.Length];
        Array.ForEach(codes, code => counts[code]++);
        return [.. entries.Zip(counts).Skip(1).Where(entry => entry.Second > 0)];
    }

    private Counts TakeCensus()
    {
        int plain = 0;
        for (int row = 0; row < numbers.Length; row++)
        {
            plain += CodeOf(row) == 0 && !double.IsNaN(numbers[row]) ? 1 : 0;
        }

        bool IsNumeric(Cell cell) => cell.Kind != CellKind.Text || CellText.ResemblesNumber(unit?.Strip(cell.Text) ?? cell.Text!);
        return new(plain + Count(_ => true), plain + Count(IsNumeric));
    }

    private sealed record Counts(int Present, int Numeric);
}
