using System.Globalization;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>One row of a summarising query's result. Its mark is in the cell <paramref name="first"/>, after any index that an export added.</summary>
internal sealed class SqlRow(CellRow row, int first, SqlLayout layout, string source)
{
    public string Group => At(SqlLayout.GroupAt).Shown;

    public double Count => Whole(SqlLayout.CountAt);

    public double Total => Whole(SqlLayout.TotalAt);

    public double Shift(int column) => Number(SqlLayout.ShiftAt(column), column);

    /// <summary>x̄ = shift + s/n and V = Q - ss'/n; null if the rows have no score.</summary>
    public Stratum? ToStratum(int group)
    {
        int[] observed = Array.FindAll(Vectors.Indices(layout.Columns.Length), j => !IsNull(layout.SumAt(j)));
        if (observed.Length == 0)
        {
            return null;
        }

        double n = Count;
        double[] shifts = Array.ConvertAll(observed, Shift),
            offsets = Array.ConvertAll(observed, j => Number(layout.SumAt(j), j) / n);
        var products = new Dense(observed.Length, observed.Length);
        for (int a = 0; a < observed.Length; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                products[a, b] = products[b, a] = Number(layout.ProductAt(observed[a], observed[b]), observed[a]);
            }
        }

        Dense scatter = Centred(products, offsets, n, observed);
        return new Stratum(group, observed, null, Moments.About(shifts, offsets, n, n > 1 ? scatter : null));
    }

    /// <summary>
    /// Subtraction leaves rounding where V has none: in a constant column, and past the rank that a few rows give. That
    /// much is taken off, so that such columns show as what they are. Anything more is refused.
    /// </summary>
    private Dense Centred(Dense products, double[] offsets, double n, int[] observed)
    {
        const double Edited = 1e-6;
        double rounding = 1e-15 * Math.Min(n, 1e6);
        Dense scatter = products.Copy();
        scatter.AddOuter(-n, offsets);
        double[] sizes = Array.ConvertAll(products.DiagonalEntries(), Math.Sqrt),
            variances = scatter.DiagonalEntries();
        bool IsConstant(int a) => variances[a] <= rounding * products[a, a];
        Dense cleaned = new(
            sizes.Length,
            sizes.Length,
            Vectors.Tabulate(scatter.Values.Length, e =>
                IsConstant(e / sizes.Length) || IsConstant(e % sizes.Length) ? 0 : scatter.Values[e]
            )
        );
        if (Factor.Of(cleaned) is null)
        {
            Dense root = new PivotedFactor(cleaned, 1e-13).Root;
            cleaned = root.Rows > 0 ? root.TransposeTimes(root) : cleaned;
        }

        int stray = Array.FindIndex(Vectors.Indices(scatter.Values.Length), e =>
            !(Math.Abs(cleaned.Values[e] - scatter.Values[e]) <= Edited * sizes[e / sizes.Length] * sizes[e % sizes.Length])
        );
        return stray < 0
            ? cleaned
            : throw Fault(
                "these sums cannot come from real rows. Save the result again, with all its digits.",
                observed[stray / sizes.Length]
            );
    }

    private Cell At(int place) => row.Cells[first + place];

    private bool IsNull(int place) =>
        (At(place).Kind == CellKind.Empty && !At(place).WasNaN) || At(place).Text is "\\N" or "NULL" or "null" or "NA";

    private double Whole(int place) =>
        Parsed(place) is >= 1 and <= Limits.People and double count && double.IsInteger(count)
            ? count
            : throw new InputException(
                source,
                "a count is not a whole number from 1 to 1e15. Run the query again, and save its result unchanged.",
                row.Line
            );

    private double Parsed(int place) =>
        At(place).Kind == CellKind.Number ? At(place).Number
        : double.TryParse(At(place).Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
        : double.NaN;

    private double Number(int place, int column) =>
        Parsed(place) is var value && Math.Abs(value) <= Limits.Magnitude * Limits.Magnitude * Limits.People
            ? value
            : throw Fault(
                $"a sum is {Phrases.Quote(At(place).WasNaN ? "NaN" : At(place).Plain)}, not a finite number. The table may hold NaN, infinity, or in SQLite a text that is no number: set those to NULL in a view. Or the result was saved with decimal commas.",
                column
            );

    private InputException Fault(string message, int column) => new(source, message, row.Line, layout.Columns[column]);
}
