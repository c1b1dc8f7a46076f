using System.Runtime.CompilerServices;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>
/// Rows, flat: their scores one after another, with NaN for missing, and beside them whatever else is known of each.
/// Readers fill one with each block of a file, and a summary keeps one, which then never changes.
/// </summary>
internal sealed class RowStore(int width)
{
    /// <summary>So many scores are passed on at a time.</summary>
    public const int BatchNumbers = 1 << 17;

    private double[] scores = [];

    public int Width => width;

    public int Count { get; private set; }

    public Side<long> Lines { get; } = new(0);

    /// <summary>The file of each row, if there are several.</summary>
    public Side<string?> Sources { get; } = new(null);

    /// <summary>The number of people that each row stands for.</summary>
    public Side<double> Counts { get; } = new(1);

    /// <summary>While a file is read, this and the next three are the codes of labels. A summary's groups are numbered from 0.</summary>
    public Side<int> Groups { get; } = new(0);

    public Side<int> Forms { get; } = new(0);

    public Side<int> Occasions { get; } = new(0);

    public Side<int> Subsets { get; } = new(0);

    /// <summary>This and the next are hashes, so that separate files agree on them. 0 is nobody.</summary>
    public Side<ulong> People { get; } = new(0);

    public Side<ulong> Clusters { get; } = new(0);

    /// <summary>This and the next are set in a sample of rows: see <see cref="Sampler"/>.</summary>
    public Side<double> Sizes { get; } = new(1);

    public Side<double> Priorities { get; } = new(1);

    public Span<double> Scores => scores.AsSpan(0, Count * width);

    public bool IsFull => Count * width >= BatchNumbers;

    private ISide[] Sides => field ??= [Lines, Sources, Counts, Groups, Forms, Occasions, Subsets, People, Clusters, Sizes, Priorities];

    public Span<double> this[int row] => scores.AsSpan(row * width, width);

    public ArraySegment<double> View(int row) => new(scores, row * width, width);

    public bool IsEmpty(int row) => !this[row].ContainsAnyExcept(double.NaN);

    /// <summary>Room for the scores of so many more rows, which count once they are committed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Room(int rows)
    {
        if ((Count + rows) * width > scores.Length)
        {
            Grow(Count + (Count / 2) + rows + (rows / 8));
        }

        return scores.AsSpan(Count * width, rows * width);
    }

    /// <summary>Counts in so many rows, which stand on consecutive lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Commit(int rows, long firstLine)
    {
        for (int i = 0; i < rows; i++)
        {
            Lines[Count + i] = firstLine + i;
        }

        Count += rows;
    }

    public void Append(RowStore other, ReadOnlySpan<int> rows)
    {
        Span<double> room = Room(rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            other[rows[i]].CopyTo(room[(i * width)..]);
        }

        AppendSides(other, rows);
    }

    public void Append(RowStore other) => Append(other, Vectors.Indices(other.Count));

    /// <summary>Counts in the rows whose scores were put in the room, with all else from these rows of another store.</summary>
    public void AppendSides(RowStore other, ReadOnlySpan<int> rows)
    {
        (ISide[] own, ISide[] others) = (Sides, other.Sides);
        for (int k = 0; k < own.Length; k++)
        {
            own[k].Copy(others[k], rows, Count);
        }

        Count += rows.Length;
    }

    public int[] Find(Func<int, bool> isWanted) => [.. Enumerable.Range(0, Count).Where(isWanted)];

    public RowStore Pick(ReadOnlySpan<int> rows)
    {
        var picked = new RowStore(width);
        picked.Grow(rows.Length);
        picked.Append(this, rows);
        return picked;
    }

    /// <summary>Drops all but these rows, which must be in order.</summary>
    public void Keep(ReadOnlySpan<int> rows)
    {
        if (rows.Length < Count)
        {
            Count = 0;
            Append(this, rows);
        }
    }

    public void Truncate(int rows) => Count = rows;

    private void Grow(int rows)
    {
        double[] larger = GC.AllocateUninitializedArray<double>(rows * width);
        Scores.CopyTo(larger);
        scores = larger;
    }
}
