using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wilks.Tables;

/// <summary>
/// What a row carries beside its scores and labels. <paramref name="Identity"/> is a hash of who it is about, or 0;
/// <paramref name="Cluster"/> is the same for a cluster that the user named; and <paramref name="Caption"/> is a text that may label statistics.
/// </summary>
internal readonly record struct RowTag(long Line, ulong Identity = 0, string? Caption = null, ulong Cluster = 0)
{
    /// <summary>What the row would belong to, if rows belong together. One that names nobody stands alone.</summary>
    public ulong Unit =>
        Cluster != 0 ? Cluster
        : Identity != 0 ? Identity
        : Reservoir.Mix((ulong)Line);
}

/// <summary>Some rows on their way to a summary: scores with NaN for missing, labels, a weight and a tag. It is reused.</summary>
internal sealed class Batch(int width, int labelCount)
{
    private double[] values = new double[width],
        weights = new double[1],
        remoteness = new double[1];
    private string[] labels = new string[labelCount];
    private long[] lines = new long[1];
    private ulong[] identities = new ulong[1],
        clusters = new ulong[1];

    // By row; few have one.
    private readonly Dictionary<int, string> captions = [];

    // The people of a long table as they were written, end to end, in case a message must name one.
    private readonly List<char> people = [];
    private readonly List<int> endsOfPeople = [];

    public int Width => width;

    /// <summary>The file that the rows came from, if it is one of several.</summary>
    public string? Source { get; set; }

    public int Count { get; private set; }

    /// <summary>The people in rows with no score that are no longer in the batch.</summary>
    public double EmptyRows { get; private set; }

    public bool IsFull => Count * width >= 1 << 17;

    public bool HasCaptions => captions.Count > 0;

    public Span<double> Values => values.AsSpan(0, Count * width);

    public ReadOnlySpan<double> Weights => weights.AsSpan(0, Count);

    public ReadOnlySpan<long> Lines => lines.AsSpan(0, Count);

    /// <summary>What has measured <see cref="Remoteness"/>, if anything has.</summary>
    public Kernel.Remoteness? Yardstick { get; set; }

    /// <summary>Room for each row's distance from the others.</summary>
    public Span<double> Remoteness => remoteness.AsSpan(0, Count);

    /// <summary>The scores of the row that is being filled.</summary>
    public Span<double> NextValues => values.AsSpan(Count * width, width);

    public Span<string> NextLabels => labels.AsSpan(Count * labelCount, labelCount);

    public ReadOnlySpan<double> Row(int row) => values.AsSpan(row * width, width);

    public ReadOnlySpan<string> Labels(int row) => labels.AsSpan(row * labelCount, labelCount);

    public long Line(int row) => lines[row];

    public RowTag Tag(int row) => new(lines[row], identities[row], HasCaptions ? captions.GetValueOrDefault(row) : null, clusters[row]);

    public string Person(int row) => new([.. people[(row > 0 ? endsOfPeople[row - 1] : 0)..endsOfPeople[row]]]);

    /// <summary>Names the person of the row that is being filled. Rows before it that have none get an empty name.</summary>
    public void NamePerson(ReadOnlySpan<char> name)
    {
        while (endsOfPeople.Count < Count)
        {
            endsOfPeople.Add(people.Count);
        }

        // A row that was left out has used this place.
        CollectionsMarshal.SetCount(endsOfPeople, Count);
        CollectionsMarshal.SetCount(people, Count > 0 ? endsOfPeople[^1] : 0);
        people.AddRange(name);
        endsOfPeople.Add(people.Count);
    }

    public bool IsEmpty(int row)
    {
        foreach (double value in Row(row))
        {
            if (!double.IsNaN(value))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Commit(RowTag tag, double weight)
    {
        (lines[Count], identities[Count], clusters[Count], weights[Count]) = (tag.Line, tag.Identity, tag.Cluster, weight);
        if (tag.Caption is not null)
        {
            captions[Count] = tag.Caption;
        }

        if (++Count == lines.Length)
        {
            Grow(Count + (Count / 2) + 16);
        }
    }

    /// <summary>Room for the scores of so many more rows.</summary>
    public Span<double> Room(int rows)
    {
        if (Count + rows >= lines.Length)
        {
            Grow(Count + (Count / 2) + rows + (rows / 8) + 1);
        }

        return values.AsSpan(Count * width, rows * width);
    }

    /// <summary>Rows in that room, of one person each, with no more to their tags than consecutive lines.</summary>
    public void CommitPlain(int rows, long firstLine)
    {
        weights.AsSpan(Count, rows).Fill(1);
        identities.AsSpan(Count, rows).Clear();
        clusters.AsSpan(Count, rows).Clear();
        foreach (ref long line in lines.AsSpan(Count, rows))
        {
            line = firstLine++;
        }

        Count += rows;
    }

    public void Clear()
    {
        (Count, EmptyRows, Yardstick) = (0, 0, null);
        captions.Clear();
        endsOfPeople.Clear();
        people.Clear();
    }

    /// <summary>Moves the last so many rows that have scores into a new batch.</summary>
    public Batch SplitOffLast(int rows)
    {
        int first = Count;
        for (int found = 0; found < rows && first > 0; found += IsEmpty(first) ? 0 : 1)
        {
            first--;
        }

        var last = new Batch(width, labelCount);
        last.Append(this, first, Count);
        for (; Count > first; Count--)
        {
            _ = captions.Remove(Count - 1);
        }

        return last;
    }

    /// <summary>Copies some rows of another batch. Those with no score are only counted.</summary>
    public void Append(Batch other, int first, int end)
    {
        Yardstick = null;
        for (int row = first; row < end; row++)
        {
            if (other.IsEmpty(row))
            {
                EmptyRows += other.weights[row];
                continue;
            }

            other.Row(row).CopyTo(NextValues);
            other.Labels(row).CopyTo(NextLabels);
            if (row < other.endsOfPeople.Count)
            {
                NamePerson(other.Person(row));
            }

            Commit(other.Tag(row), other.weights[row]);
        }
    }

    private void Grow(int rows)
    {
        Array.Resize(ref values, rows * width);
        Array.Resize(ref labels, rows * labelCount);
        Array.Resize(ref weights, rows);
        Array.Resize(ref remoteness, rows);
        Array.Resize(ref lines, rows);
        Array.Resize(ref identities, rows);
        Array.Resize(ref clusters, rows);
    }
}

/// <summary>Takes batches and gives their summary.</summary>
internal interface IRowSink
{
    /// <summary>Does the work that any thread may do, and returns the rest, which must be run in the order of the file.</summary>
    Action Prepare(Batch batch);

    Summary Finish(Provenance provenance);
}
