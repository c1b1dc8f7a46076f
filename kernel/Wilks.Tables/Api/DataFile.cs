using System.IO.Compression;

namespace Wilks.Tables;

/// <summary>Opens a file, unpacks it, and hands it to the reader of its format, which is known by content and never by name.</summary>
internal static class DataFile
{
    public static Contents Read(string path, ReadOptions options) =>
        Directory.Exists(path)
            ? Rereading(options, own => FolderReading.Read(path, own))
            : Files.Open(path, (stream, provenance) => Read(stream, provenance, options));

    public static Contents Read(Stream stream, Provenance provenance, ReadOptions options)
    {
        long origin = stream.CanSeek ? stream.Position : 0,
            length = stream.CanSeek ? stream.Length - origin : 0;
        double reported = 0;
        void ReportProgress(int ahead)
        {
            if (length > 0 && options.Progress is { } progress)
            {
                progress.Report(reported = Math.Max(reported, (double)(stream.Position - origin - ahead) / length));
            }
        }

        Contents ReadOnce(ReadOptions own) => Files.Guard(provenance.Name, () =>
            {
                if (stream.CanSeek)
                {
                    stream.Position = origin;
                }

                return Unpack(stream, length, provenance, own, ReportProgress, mayBeArchive: true);
            });
        Contents contents = stream.CanSeek ? Rereading(options, ReadOnce) : ReadOnce(options);
        options.Progress?.Report(1);
        return contents;
    }

    /// <summary>An identifier may first repeat past the end of the table, when rows that its clusters need have been let go.</summary>
    private static Contents Rereading(ReadOptions options, Func<ReadOptions, Contents> read)
    {
        Contents first = read(options);
        bool lacksRows = first.Summaries.Any(summary => summary is { Traits.Clustering: not null, Kept: not null, KnowsClusters: false });
        return lacksRows ? read(options with { PeopleRepeat = true, Progress = null }) : first;
    }

    /// <summary><paramref name="length"/> is that of the stream, or 0 if it is not known.</summary>
    private static Contents Unpack(
        Stream stream,
        long length,
        Provenance provenance,
        ReadOptions options,
        Action<int> reportProgress,
        bool mayBeArchive
    )
    {
        bool isSeekable = stream.CanSeek && stream.Position == 0;
        var source = new Source(stream);
        if (source.Start is [0x1F, 0x8B, ..])
        {
            (source, isSeekable, length) = (new Source(new Gzip(source, provenance.Name)), false, 0);
        }

        if (!Formats.IsBinary(source.Start))
        {
            return ReadText(Encodings.ToUtf8(source, options.Encoding, provenance.Name), length, provenance, options, reportProgress);
        }

        Stream seekable = isSeekable
            ? stream
            : source.ReadAll(Limits.UnpackedBytes, "a binary file that is piped or packed", provenance.Name, length);
        var file = new OpenFile(seekable, provenance.Name, options);
        if (Formats.Of(source.Start, file) is { } format)
        {
            provenance = provenance.Noting(
                Applicability.Check(options, format.Honours | Honours.Roles | Honours.Table, format.Name, provenance.Name)
            );
            seekable.Position = 0;
            Contents ReadCells() =>
                CellReading.Read(format.Read(file) with { IsEncodingGuessed = () => file.IsEncodingGuessed }, provenance, options, () =>
                    reportProgress(0)
                );
            return Limits.Holding("its texts and first rows", provenance.Name, "Save it as CSV.", () =>
                Files.Decode(provenance.Name, format.Name, ReadCells)
            );
        }

        return Files.Decode(provenance.Name, "a zip archive", () =>
        {
            using var archive = new Archive(file);
            ZipArchiveEntry entry = archive.OnlyFile(mayBeArchive);
            using Stream inner = archive.Open(entry);
            Contents contents = Unpack(
                inner,
                entry.Length,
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

    private static Contents ReadText(Source text, long length, Provenance provenance, ReadOptions options, Action<int> reportProgress)
    {
        Formats.RefuseIfForeign(text.Start, provenance.Name);
        if (!JsonFile.IsJson(text.Start))
        {
            const Honours All = Honours.Roles | Honours.Table | Honours.Header | Honours.Delimiter | Honours.Encoding;
            provenance = provenance.Noting(Applicability.Check(options, All, "a text file", provenance.Name));
            return TextReading.Read(text, length, provenance, options, reportProgress);
        }

        Contents FromJson(Node root) =>
            PopulationFile.Claims(root)
                ? new(null, PopulationFile.Read(root, provenance, options))
                : new(SummaryFile.Read(root, provenance, options));
        return JsonFile.Read(text, provenance.Name, FromJson, length);
    }
}
