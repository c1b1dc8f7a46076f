using System.Buffers;
using System.Globalization;
using System.Text;

namespace Wilks.Tables;

/// <summary>JSON arrays of numbers as UTF-8, in pooled memory.</summary>
internal sealed class NumberText : IDisposable
{
    private const int LongestNumber = 32;

    private byte[] bytes = ArrayPool<byte>.Shared.Rent(1024);
    private int length;

    public ReadOnlySpan<byte> Written => bytes.AsSpan(0, length);

    public void Add(string punctuation) => length += Encoding.ASCII.GetBytes(punctuation, Room(punctuation.Length));

    /// <summary>A patterned matrix repeats its entries, so each is formatted only if it differs from the one before.</summary>
    public void Add(ReadOnlySpan<double> values)
    {
        Span<byte> number = stackalloc byte[LongestNumber];
        int digits = 0;
        Add("[");
        for (int i = 0; i < values.Length; i++)
        {
            Add(i > 0 ? ", " : "");
            if (!double.IsFinite(values[i]))
            {
                Add("null");
                continue;
            }

            if (i == 0 || values[i] != values[i - 1])
            {
                _ = values[i].TryFormat(number, out digits, "R", CultureInfo.InvariantCulture);
            }

            number[..digits].CopyTo(Room(digits));
            length += digits;
        }

        Add("]");
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(bytes);

    private Span<byte> Room(int needed)
    {
        if (length + needed > bytes.Length)
        {
            byte[] larger = ArrayPool<byte>.Shared.Rent(length + needed);
            Written.CopyTo(larger);
            ArrayPool<byte>.Shared.Return(bytes);
            bytes = larger;
        }

        return bytes.AsSpan(length);
    }
}
