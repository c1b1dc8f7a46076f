using System.IO.Compression;

namespace Wilks.Tables;

/// <summary>Unpacks gzip, and refuses a stream that is cut short or that swells beyond the limit.</summary>
internal sealed class Gzip : Source
{
    private readonly Ended packed;
    private readonly string name;

    public Gzip(Stream packed, string name)
        : this(new Ended(packed), name) { }

    private Gzip(Ended packed, string name)
        : base(new GZipStream(packed, CompressionMode.Decompress)) => (this.packed, this.name) = (packed, name);

    public override int Read(Span<byte> buffer)
    {
        Limits.Check(
            Taken,
            Math.Max(Limits.UnpackedBytes, Limits.PackingRatio * packed.Taken),
            "unpacked bytes for a file of this size",
            name,
            "Unpack it first."
        );
        return base.Read(buffer);
    }

    /// <summary>
    /// The framework takes a truncated stream for a whole one. So the end is followed by one stray byte: a whole
    /// stream stops at it, and a truncated one asks for more.
    /// </summary>
    private sealed class Ended(Stream inner) : Source(inner)
    {
        private bool ended;

        public override int Read(Span<byte> buffer)
        {
            if (base.Read(buffer) is > 0 and int count)
            {
                return count;
            }

            ended = !ended ? true : throw new InvalidDataException("The gzip stream ends too early.");
            buffer[0] = 0;
            return 1;
        }
    }
}
