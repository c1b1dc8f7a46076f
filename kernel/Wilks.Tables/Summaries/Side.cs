using System.Runtime.CompilerServices;

namespace Wilks.Tables;

/// <summary>Something that rows have beside their scores.</summary>
internal interface ISide
{
    /// <summary>Copies the values of some rows of a like side to the places from <paramref name="first"/> on.</summary>
    void Copy(ISide source, ReadOnlySpan<int> rows, int first);
}

/// <summary>An endless column that starts out filled with one value. It takes memory only where it is set, and in chunks, which it never outgrows.</summary>
internal sealed class Side<T>(T usual) : ISide
{
    private const int Shift = 10,
        Mask = (1 << Shift) - 1;

    private T[]?[] chunks = [];

    /// <summary>The number of places that take up memory.</summary>
    public long Held { get; private set; }

    public bool IsUsed => Held > 0;

    public T this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ChunkOf(row) is { } chunk ? chunk[row & Mask] : usual;
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => (ChunkOf(row) ?? NewChunk(row >> Shift))[row & Mask] = value;
    }

    public void Clear() => (chunks, Held) = ([], 0);

    public void Copy(ISide source, ReadOnlySpan<int> rows, int first)
    {
        var other = (Side<T>)source;
        for (int i = 0; (IsUsed || other.IsUsed) && i < rows.Length; i++)
        {
            this[first + i] = other[rows[i]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T[]? ChunkOf(int row) => chunks is var all && (uint)(row >> Shift) < (uint)all.Length ? all[row >> Shift] : null;

    private T[] NewChunk(int number)
    {
        if (number >= chunks.Length)
        {
            Array.Resize(ref chunks, 2 * (number + 1));
        }

        T[] chunk = chunks[number] = new T[1 << Shift];
        Array.Fill(chunk, usual);
        Held += chunk.Length;
        return chunk;
    }
}
