using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Sorts rows by group and pattern of missing values. A stratum's rows wait until there are enough for the SIMD kernel.</summary>
internal sealed class Strata(int variables, string source)
{
    private readonly Dictionary<string, Cell>.AlternateLookup<ReadOnlySpan<char>> cells =
        new Dictionary<string, Cell>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    // The group, and then the observed columns.
    private readonly char[] key = new char[variables + 1];
    private readonly double[] observed = new double[variables];
    private double held;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int group, ReadOnlySpan<double> row, double weight)
    {
        int count = 0;
        for (int j = 0; j < row.Length; j++)
        {
            (key[count + 1], observed[count]) = ((char)j, row[j]);
            count += double.IsNaN(row[j]) ? 0 : 1;
        }

        Cell cell = Find(group, count);
        if (cell.Weights.Count == 1 && cell.Reduced is null)
        {
            Hold(count * (double)count); // from its second row on, a stratum has a scatter matrix
        }

        cell.Rows.AddRange(observed.AsSpan(0, count));
        cell.Weights.Add(weight);
        if (cell.Weights.Count >= (cells.Dictionary.Count > Limits.Groups ? count + 8 : 512))
        {
            cell.Flush();
        }
    }

    public void AddComplete(Moments moments)
    {
        for (int j = 0; j < variables; j++)
        {
            key[j + 1] = (char)j;
        }

        Find(0, variables).Merge(moments);
    }

    public Stratum[] Finish() => [.. cells.Dictionary.Select(entry =>
    {
        entry.Value.Flush();
        return new Stratum(entry.Key[0], Array.ConvertAll(entry.Key.ToCharArray(1, entry.Key.Length - 1), c => (int)c), null, entry.Value.Reduced!);
    })];

    private Cell Find(int group, int count)
    {
        key[0] = (char)group;
        if (!cells.TryGetValue(key.AsSpan(0, count + 1), out Cell? cell))
        {
            cells[key.AsSpan(0, count + 1)] = cell = new Cell();
            Limits.Check(cells.Dictionary.Count, Limits.Patterns, "patterns of missing values", source, "Choose fewer columns, or use --missing listwise.");
            Hold(4.0 * count);
        }

        return cell;
    }

    private void Hold(double numbers) =>
        Limits.Check(held += numbers, Limits.HeldNumbers, "numbers held for groups and patterns of missing values", source, "Choose fewer columns, or use --missing listwise.");

    private sealed class Cell
    {
        public List<double> Rows { get; } = [];

        public List<double> Weights { get; } = [];

        public Moments? Reduced { get; private set; }

        public void Merge(Moments moments) => Reduced = Reduced?.Merge(moments) ?? moments;

        public void Flush()
        {
            if (Weights.Count > 0)
            {
                ReadOnlySpan<double> rows = CollectionsMarshal.AsSpan(Rows), weights = CollectionsMarshal.AsSpan(Weights);
                Merge(weights.ContainsAnyExcept(1) ? Reduction.OfWeighted(rows, weights) : Moments.Of(rows, rows.Length / weights.Length));
                Rows.Clear();
                Weights.Clear();
            }
        }
    }
}
