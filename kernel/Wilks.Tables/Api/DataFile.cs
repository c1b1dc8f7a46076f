using System.IO.Compression;

namespace Wilks.Tables;

/// <summary>What a file holds: scores or their summary, or a population.</summary>
internal sealed record Contents(Summary? Scores, Population? Population = null);

/// <summary>Opens a file, unpacks it, and hands it to the reader of its format, which is known by content and never by name.</summary>
internal static class DataFile
{
    public static Contents Read(string path, ReadOptions options) =>
        Directory.Exists(path)
            ? new(FolderReading.Read(path, options))
            : Files.Open(path, (stream, provenance) => Read(stream, provenance, options));

    public static Contents Read(Stream stream, Provenance provenance, ReadOptions options)
    {
        long origin = stream.CanSeek ? stream.Position : 0,
            length = stream.CanSeek ? stream.Length - origin : 0;
        double reported = 0;
        void ReportProgress()
        {
            if (length > 0 && options.Progress is { } progress)
            {
                progress.Report(reported = Math.Max(reported, (double)(stream.Position - origin) / length));
            }
        }

        Contents contents = Files.Guard(provenance.Name, () => Unpack(stream, provenance, options, ReportProgress, mayBeArchive: true));
        options.Progress?.Report(1);
        return contents;
    }

    private static Contents Unpack(Stream stream, Provenance provenance, ReadOptions options, Action reportProgress, bool mayBeArchive)
    {
        bool isSeekable = stream.CanSeek && stream.Position == 0;
        var source = new Source(stream);
        if (source.Start is [0x1F, 0x8B, ..])
        {
            (source, isSeekable) = (new Source(new Gzip(source, provenance.Name)), false);
        }

        if (!Formats.IsBinary(source.Start))
        {
            return ReadText(Encodings.ToUtf8(source, options.Encoding, provenance.Name), provenance, options, reportProgress);
        }

        Stream seekable = isSeekable
            ? stream
            : source.ReadAll(Limits.UnpackedBytes, "a binary file that is piped or packed", provenance.Name);
        var file = new OpenFile(seekable, provenance.Name, options);
        if (Formats.Of(source.Start, file) is { } format)
        {
            provenance = provenance.Noting(
                Applicability.Check(options, format.Honours | Honours.Roles | Honours.Table, format.Name, provenance.Name)
            );
            seekable.Position = 0;
            return new(
                Files.Decode(provenance.Name, format.Name, () => CellReading.Read(format.Read(file), provenance, options, reportProgress))
            );
        }

        return Files.Decode(provenance.Name, "a zip archive", () =>
        {
            using var archive = new Archive(file);
            ZipArchiveEntry entry = archive.OnlyFile(mayBeArchive);
            using Stream inner = archive.Open(entry);
            Contents contents = Unpack(
                inner,
                provenance with
                {
                    Name = $"{provenance.Name}, {entry.FullName}",
                },
                options,
                reportProgress,
                mayBeArchive: false
            );
            inner.CopyTo(Stream.Null);
            return contents;
        });
    }

    private static Contents ReadText(Source text, Provenance provenance, ReadOptions options, Action reportProgress)
    {
        Formats.RefuseIfForeign(text.Start, provenance.Name);
        if (!JsonFile.IsJson(text.Start))
        {
            const Honours All = Honours.Roles | Honours.Table | Honours.Header | Honours.Delimiter | Honours.Encoding;
            provenance = provenance.Noting(Applicability.Check(options, All, "a text file", provenance.Name));
            return new(TextReading.Read(text, provenance, options, reportProgress));
        }

        return JsonFile.Read<Contents>(text, provenance.Name, root =>
            PopulationFile.Claims(root)
                ? new(null, PopulationFile.Read(root, provenance, options))
                : new(SummaryFile.Read(root, provenance, options))
        );
    }
}
