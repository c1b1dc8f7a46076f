using System.Buffers;
using System.Text;

namespace Wilks.Tables;

/// <summary>Hands a JSON writer one buffer again and again, and passes what it has filled on as text.</summary>
internal sealed class TextSink(TextWriter output) : IBufferWriter<byte>
{
    private const int Size = 1 << 15;

    private readonly Decoder decoder = Encoding.UTF8.GetDecoder();
    private readonly char[] characters = new char[Size];
    private byte[] bytes = new byte[Size];

    public Memory<byte> GetMemory(int sizeHint = 0) => bytes = sizeHint > bytes.Length ? new byte[sizeHint + (sizeHint / 4)] : bytes;

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public void Advance(int count)
    {
        for (ReadOnlySpan<byte> left = bytes.AsSpan(0, count); !left.IsEmpty;)
        {
            decoder.Convert(left, characters, flush: false, out int read, out int written, out _);
            output.Write(characters, 0, written);
            left = left[read..];
        }
    }
}
