using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Keeps every row, or a seeded uniform sample of them by Li's algorithm L, which skips ahead to the next row that it takes.</summary>
internal sealed class Reservoir(int width, bool keepAll, string source)
{
    private const int Capacity = 2000;

    private readonly List<Row> rows = [];
    private Random? random;
    private double seen,
        next,
        threshold = 1;

    public KeptRows Rows => new(rows, AreAll: rows.Count == seen);

    /// <summary>Rows of the only group, each for one person.</summary>
    public void Offer(ReadOnlySpan<double> values)
    {
        double first = seen;
        for (seen += values.Length / width; next < seen;)
        {
            Take(0, values.Slice((int)(next - first) * width, width).ToArray());
        }
    }

    public void Offer(int group, ReadOnlySpan<double> row, double weight)
    {
        double[]? copy = null;
        for (seen += weight; next < seen && seen <= Limits.People;)
        {
            Take(group, copy ??= row.ToArray());
        }
    }

    private void Take(int group, double[] row)
    {
        if (keepAll || rows.Count < Capacity)
        {
            Limits.Check(
                keepAll ? seen * (width + 4) : 0,
                Limits.HeldNumbers,
                "numbers kept for resampling",
                source,
                "Use --resample parametric, which needs no rows."
            );
            rows.Add(new Row(group, row));
        }
        else
        {
            rows[random!.Next(Capacity)] = new Row(group, row);
        }

        next++;
        if (!keepAll && rows.Count == Capacity)
        {
            random ??= new Random(0); // Math.NET's generators load the cryptography library, which costs a run 10 ms
            threshold *= Math.Pow(1 - random.NextDouble(), 1.0 / Capacity);
            next += Math.Floor(Math.Log(1 - random.NextDouble()) / Stirling.Log1P(-threshold));
        }
    }
}
