namespace Wilks.Tables;

/// <summary>A forward-only view of a stream, which can be looked into before it is read.</summary>
internal sealed class Source : ForwardStream
{
    private readonly Stream inner;
    private readonly ReadOnlyMemory<byte> start;
    private ReadOnlyMemory<byte> peeked;

    public Source(Stream inner)
    {
        var first = new byte[4096];
        this.inner = inner;
        start = peeked = first.AsMemory(0, inner.ReadAtLeast(first, first.Length, throwOnEndOfStream: false));
    }

    /// <summary>The first bytes.</summary>
    public ReadOnlySpan<byte> Start => start.Span;

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, peeked.Length);
        peeked.Span[..count].CopyTo(buffer);
        peeked = peeked[count..];
        return count > 0 ? count : inner.Read(buffer);
    }

    /// <summary>All the bytes that are left, up to a limit. They are not copied as they grow, and not held at all if their known <paramref name="length"/> is past it.</summary>
    public MemoryStream ReadAll(int limit, string what, string name, long length = 0)
    {
        const string Advice = "Split the data, or save them as CSV.";
        return Limits.Holding($"{what}, which is held whole", name, Advice, () =>
        {
            (List<ArraySegment<byte>> blocks, long total) = ([], 0);
            do
            {
                Limits.Check(Math.Max(length, total), limit, $"bytes for {what}", name, Advice);
                var block = new byte[1 << 16];
                blocks.Add(new(block, 0, ReadAtLeast(block, block.Length, throwOnEndOfStream: false)));
                total += blocks[^1].Count;
            } while (blocks[^1].Count > 0);

            var all = new MemoryStream((int)total);
            blocks.ForEach(block => all.Write(block));
            all.Position = 0;
            return all;
        });
    }
}
