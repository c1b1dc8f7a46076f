using System.IO.Compression;
using System.IO.Hashing;
using System.Xml;

namespace Wilks.Tables;

/// <summary>A zip file. Its parts are checked against their stated sizes and checksums, which the framework leaves undone.</summary>
internal sealed class Archive(OpenFile file) : IDisposable
{
    private readonly ZipArchive zip = new(file.Stream, ZipArchiveMode.Read, leaveOpen: true);

    /// <summary>Writers differ in the case of part names, and in the direction of their slashes.</summary>
    public ZipArchiveEntry? Find(string part) =>
        zip.Entries.FirstOrDefault(entry => string.Equals(entry.FullName.Replace('\\', '/'), part, StringComparison.OrdinalIgnoreCase));

    /// <summary>The one data file of an archive that is not itself a format.</summary>
    public ZipArchiveEntry OnlyFile(bool isOutermost)
    {
        ZipArchiveEntry[] files = [.. zip.Entries.Where(entry => entry.Name.Length > 0 && !entry.Name.StartsWith('.'))];
        if (!isOutermost || files.Length != 1)
        {
            string contents = files.Length == 0 ? "no files" : Phrases.List(files.Select(entry => entry.FullName), 6);
            throw new InputException(file.Name, $"this is a zip archive of {contents}. Unpack it, and name the file of scores.");
        }

        double limit = Math.Max(Limits.UnpackedBytes, (double)Limits.PackingRatio * files[0].CompressedLength);
        Limits.Check(files[0].Length, limit, "unpacked bytes for a file of this size", file.Name, "Unpack it first.");
        return files[0];
    }

    /// <summary>Sheets are streamed. Strings and styles are held in memory, and count eight times.</summary>
    public void CheckWorkbookSize()
    {
        static bool IsSheet(ZipArchiveEntry entry) =>
            entry.FullName == "content.xml" || entry.FullName.Contains("worksheets/", StringComparison.Ordinal);
        double size = zip.Entries.Sum(entry => entry.Length * (IsSheet(entry) ? 1.0 : 8));
        Limits.Check(size, Limits.UnpackedBytes, "unpacked bytes for a workbook", file.Name, "Save the sheet as CSV.");
    }

    public Stream Open(ZipArchiveEntry entry) => new ChecksummedPart(entry, file.Options.Cancellation);

    /// <summary>A part's XML, with no DTD and so no entities. Its checksum is tested when it has been read to its end.</summary>
    public XmlReader Xml(string part)
    {
        Stream stream = Open(Find(part) ?? throw new InvalidDataException($"its part {part} is missing"));
        return XmlReader.Create(
            stream,
            new XmlReaderSettings
            {
                CloseInput = true,
                CheckCharacters = false,
                IgnoreComments = true,
            }
        );
    }

    public void Dispose() => zip.Dispose();

    private sealed class ChecksummedPart(ZipArchiveEntry entry, CancellationToken cancellation) : ForwardStream
    {
        private readonly Stream inner = entry.Open();
        private readonly Crc32 checksum = new();
        private long taken;

        public override int Read(Span<byte> buffer)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = inner.Read(buffer);
            checksum.Append(buffer[..count]);
            taken += count;
            bool hasEnded = count == 0 && !buffer.IsEmpty;
            return taken > entry.Length || (hasEnded && checksum.GetCurrentHashAsUInt32() != entry.Crc32)
                ? throw new InvalidDataException($"its part {entry.FullName} fails its checksum")
                : count;
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
