using System.IO.Compression;

namespace Wilks.Tables;

/// <summary>Unpacks every member of a gzip file, and refuses one that is cut short or that swells beyond the limit.</summary>
internal sealed class Gzip(Stream packed, string name) : ForwardStream
{
    private readonly Members members = new(packed);
    private GZipStream? unpacking;
    private long unpacked;

    public override int Read(Span<byte> buffer)
    {
        double limit = Math.Max(Limits.UnpackedBytes, Limits.PackingRatio * members.Taken);
        Limits.Check(unpacked, limit, "unpacked bytes for a file of this size", name, "Unpack it first.");

        // The framework stops at padding, whatever follows it.
        int count = unpacking?.Read(buffer) ?? 0;
        while (count == 0 && !buffer.IsEmpty && members.SkipToNext())
        {
            unpacking?.Dispose();
            unpacking = new GZipStream(members, CompressionMode.Decompress, leaveOpen: true);
            count = unpacking.Read(buffer);
        }

        unpacked += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        unpacking?.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>The packed bytes, in reads that end before anything that looks like the start of a member, so that none is taken unseen.</summary>
    private sealed class Members(Stream inner) : ForwardStream
    {
        private readonly byte[] held = new byte[1 << 16];
        private int start,
            end;
        private bool innerHasEnded,
            gaveStrayByte;

        public long Taken { get; private set; }

        private static ReadOnlySpan<byte> Signature => [0x1F, 0x8B, 8];

        public bool SkipToNext()
        {
            for (ReadOnlySpan<byte> run; !(run = NextRun()).IsEmpty; start += run.Length)
            {
                if (held.AsSpan(start..end).StartsWith(Signature))
                {
                    return true;
                }
            }

            return Taken > 0 ? false : throw new InvalidDataException("There is no gzip member.");
        }

        /// <summary>
        /// The framework takes a truncated stream for a whole one. So the end is followed by one stray byte: a whole
        /// stream stops at it, and a truncated one asks for more.
        /// </summary>
        public override int Read(Span<byte> buffer)
        {
            ReadOnlySpan<byte> run = NextRun();
            if (run.IsEmpty)
            {
                if (gaveStrayByte)
                {
                    throw new InvalidDataException("The gzip stream ends too early.");
                }

                (gaveStrayByte, buffer[0]) = (true, 0);
                return 1;
            }

            int count = Math.Min(run.Length, buffer.Length);
            run[..count].CopyTo(buffer);
            (start, Taken) = (start + count, Taken + count);
            return count;
        }

        /// <summary>The bytes up to the next signature after the first of them; empty at the end.</summary>
        private ReadOnlySpan<byte> NextRun()
        {
            if (end - start <= Signature.Length && !innerHasEnded)
            {
                held.AsSpan(start..end).CopyTo(held);
                (start, end) = (0, end - start);
                end += inner.ReadAtLeast(held.AsSpan(end), held.Length - end, throwOnEndOfStream: false);
                innerHasEnded = end < held.Length;
            }

            ReadOnlySpan<byte> rest = held.AsSpan(start..end);
            int next = rest.IsEmpty ? -1 : rest[1..].IndexOf(Signature);
            return next >= 0 ? rest[..(next + 1)]
                : innerHasEnded ? rest
                : rest[..^(Signature.Length - 1)];
        }
    }
}
