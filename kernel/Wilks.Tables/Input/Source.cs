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

    /// <summary>All the bytes that are left, up to a limit.</summary>
    public MemoryStream ReadAll(int limit, string what, string name)
    {
        var all = new MemoryStream();
        var block = new byte[1 << 16];
        for (int count; (count = Read(block)) > 0; all.Write(block, 0, count))
        {
            Limits.Check(all.Length + count, limit, $"bytes for {what}", name, "Split the data, or save them as CSV.");
        }

        all.Position = 0;
        return all;
    }
}
