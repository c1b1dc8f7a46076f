using System.Runtime.CompilerServices;

namespace Wilks.Tables;

/// <summary>Some rows on their way to a summary: scores with NaN for missing, labels, a weight and a line. It is reused.</summary>
internal sealed class Batch(int width, int labelCount)
{
    private double[] values = new double[width],
        weights = new double[1],
        remoteness = new double[1];
    private string[] labels = new string[labelCount];
    private long[] lines = new long[1];

    public int Width => width;

    public int Count { get; private set; }

    public bool IsFull => Count * width >= 1 << 17;

    public Span<double> Values => values.AsSpan(0, Count * width);

    public ReadOnlySpan<double> Weights => weights.AsSpan(0, Count);

    /// <summary>Room for each row's distance from the others.</summary>
    public Span<double> Remoteness => remoteness.AsSpan(0, Count);

    /// <summary>The scores of the row that is being filled.</summary>
    public Span<double> NextValues => values.AsSpan(Count * width, width);

    public Span<string> NextLabels => labels.AsSpan(Count * labelCount, labelCount);

    public ReadOnlySpan<double> Row(int row) => values.AsSpan(row * width, width);

    public ReadOnlySpan<string> Labels(int row) => labels.AsSpan(row * labelCount, labelCount);

    public long Line(int row) => lines[row];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Commit(long line, double weight)
    {
        (lines[Count], weights[Count]) = (line, weight);
        if (++Count == lines.Length)
        {
            Grow(Count + (Count / 2) + 16);
        }
    }

    public void Clear() => Count = 0;

    private void Grow(int rows)
    {
        Array.Resize(ref values, rows * width);
        Array.Resize(ref labels, rows * labelCount);
        Array.Resize(ref weights, rows);
        Array.Resize(ref remoteness, rows);
        Array.Resize(ref lines, rows);
    }
}

/// <summary>Takes batches and gives their summary.</summary>
internal interface IRowSink
{
    /// <summary>Does the work that any thread may do, and returns the rest, which must be run in the order of the file.</summary>
    Action Prepare(Batch batch);

    Summary Finish(Provenance provenance);
}
