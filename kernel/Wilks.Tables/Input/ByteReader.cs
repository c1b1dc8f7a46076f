using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;

namespace Wilks.Tables;

/// <summary>Reads untrusted bytes in either byte order. Nothing is allocated for a length that the file cannot hold.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The buffer holds nothing, and the file is its opener's to close.")]
internal sealed class ByteReader(Stream file)
{
    private readonly BufferedStream stream = new(file, 1 << 16);
    private readonly long length = file.Length;
    private long position = file.Position;

    public bool IsBigEndian { get; set; }

    public long Position
    {
        get => position;
        set => stream.Position = position = value >= 0 && value <= length ? value : throw Damage("it points past its own end");
    }

    public long Remaining => length - position;

    public static InvalidDataException Damage(string what) => new(what);

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw Damage(otherwise);
        }
    }

    /// <summary>A number that a file spells out.</summary>
    public static T Parse<T>(ReadOnlySpan<char> text)
        where T : ISpanParsable<T> =>
        T.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out T? value)
            ? value
            : throw Damage("a number in it is faulty");

    /// <summary>Text up to its first zero byte.</summary>
    public static ReadOnlySpan<byte> Terminated(ReadOnlySpan<byte> text) => text.Contains((byte)0) ? text[..text.IndexOf((byte)0)] : text;

    /// <summary>A count of things of so many bytes each, which the rest of the file must have room for.</summary>
    public int Counted(long count, int bytesEach) =>
        count >= 0 && count <= Math.Min(Remaining / bytesEach, Array.MaxLength) ? (int)count : throw Damage("it ends too early");

    public void Fill(Span<byte> target)
    {
        position += Counted(target.Length, 1);
        stream.ReadExactly(target);
    }

    public byte[] Bytes(long count)
    {
        var bytes = new byte[Counted(count, 1)];
        Fill(bytes);
        return bytes;
    }

    public void Skip(long count) => Position += Counted(count, 1);

    /// <summary>An unsigned number of up to 8 bytes.</summary>
    public long Unsigned(int bytes)
    {
        Span<byte> digits = stackalloc byte[bytes];
        Fill(digits);
        return Unsigned(digits);
    }

    public int Int32() => (int)Unsigned(4);

    public double Double() => BitConverter.Int64BitsToDouble(Unsigned(8));

    public long Unsigned(ReadOnlySpan<byte> digits)
    {
        long value = 0;
        for (int i = 0; i < digits.Length; i++)
        {
            value = (value << 8) | digits[IsBigEndian ? i : digits.Length - 1 - i];
        }

        return value;
    }

    public double Double(ReadOnlySpan<byte> bytes) =>
        IsBigEndian ? BinaryPrimitives.ReadDoubleBigEndian(bytes) : BinaryPrimitives.ReadDoubleLittleEndian(bytes);

    public void Expect(ReadOnlySpan<byte> tag) =>
        Require(tag.SequenceEqual(Bytes(tag.Length)), $"{System.Text.Encoding.ASCII.GetString(tag)} is not where it should be");
}
