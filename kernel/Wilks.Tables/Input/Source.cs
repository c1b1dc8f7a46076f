namespace Wilks.Tables;

/// <summary>A forward-only view of a stream, which can be looked into before it is read and counts what it has given.</summary>
internal class Source(Stream inner) : Stream
{
    private ReadOnlyMemory<byte> peeked;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => Taken;
        set => throw new NotSupportedException();
    }

    public long Taken { get; private set; }

    /// <summary>The first bytes. Call it once, before any read.</summary>
    public ReadOnlySpan<byte> Peek()
    {
        var start = new byte[4096];
        peeked = start.AsMemory(0, inner.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        return peeked.Span;
    }

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, peeked.Length);
        peeked.Span[..count].CopyTo(buffer);
        peeked = peeked[count..];
        count = count > 0 ? count : inner.Read(buffer);
        Taken += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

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

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
