namespace Wilks.Tables;

/// <summary>An endless array that starts out filled with one value. It grows by chunks, and so leaves no outgrown copies behind.</summary>
internal sealed class Chunks<T>(T filling)
{
    private const int Shift = 10;
    private T[]?[] chunks = [];

    /// <summary>The number of places that take up memory.</summary>
    public long Held { get; private set; }

    public ref T this[int index]
    {
        get
        {
            int number = index >> Shift;
            if (number >= chunks.Length)
            {
                Array.Resize(ref chunks, 2 * (number + 1));
            }

            return ref (chunks[number] ??= NewChunk())[index & ((1 << Shift) - 1)];
        }
    }

    /// <summary>Reads without taking up memory.</summary>
    public T Peek(int index) =>
        index >> Shift < chunks.Length && chunks[index >> Shift] is { } chunk ? chunk[index & ((1 << Shift) - 1)] : filling;

    private T[] NewChunk()
    {
        var chunk = new T[1 << Shift];
        Array.Fill(chunk, filling);
        Held += chunk.Length;
        return chunk;
    }
}
