namespace Wilks.Tables;

/// <summary>Opens a file and hands it to the reader of its format, which is known by content and never by name.</summary>
internal static class DataFile
{
    /// <summary>A <see cref="Summary"/>, or a <see cref="Population"/> if the file holds one.</summary>
    public static object Read(string path, ReadOptions options) => Open(path, (stream, provenance) => Read(stream, provenance, options));

    public static object Read(Stream stream, Provenance provenance, ReadOptions options) => Guard(provenance.Name, () =>
        {
            long origin = stream.CanSeek ? stream.Position : 0,
                length = stream.CanSeek ? stream.Length - origin : 0;
            Source raw = new(stream),
                source = raw;
            ReadOnlySpan<byte> start = source.Peek();
            if (start is [0x1F, 0x8B, ..])
            {
                source = new Gzip(raw, provenance.Name);
                start = source.Peek();
            }

            Stream Seekable()
            {
                if (source != raw || !stream.CanSeek || origin != 0)
                {
                    return source.ReadAll(Limits.UnpackedBytes, "a workbook or Parquet file that is piped or zipped", provenance.Name);
                }

                stream.Position = 0;
                return stream;
            }

            return start switch
            {
                [0x50, 0x4B, 3, 4, ..] => Workbook.Read(Seekable(), zipped: true, provenance, options),
                [0xD0, 0xCF, 0x11, 0xE0, ..] => Workbook.Read(Seekable(), zipped: false, provenance, options),
                [0x50, 0x41, 0x52, 0x31, < 0x20 and not (9 or 10 or 13), ..] => ParquetTable.Read(Seekable(), provenance, options),
                _ => ReadText(Encodings.ToUtf8(source, start, options.Encoding, provenance.Name), provenance, options, () =>
                {
                    if (length > 0)
                    {
                        options.Progress?.Report((double)raw.Taken / length);
                    }
                }),
            };
        });

    public static T Open<T>(string path, Func<Stream, Provenance, T> read)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path != "-" && !File.Exists(path))
        {
            throw new InputException(
                path,
                Directory.Exists(path) ? "this is a folder. Name a file in it." : "there is no such file. Check the path."
            );
        }

        return Guard(path, () =>
        {
            using Stream stream =
                path == "-"
                    ? Console.OpenStandardInput()
                    : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return read(stream, path == "-" ? new Provenance("standard input") : new Provenance(path) { Paths = [Path.GetFullPath(path)] });
        });
    }

    /// <summary>Turns whatever a format's library throws at a damaged file into a message.</summary>
    public static T Decode<T>(string name, string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception damage) when (damage is not (WilksException or OperationCanceledException))
        {
            throw new InputException(
                name,
                $"it cannot be read as {format} ({Phrases.Printable(Phrases.Shorten(damage.Message, 200))}). Save it again without a password, or as CSV.",
                cause: damage
            );
        }
    }

    private static object ReadText(Source text, Provenance provenance, ReadOptions options, Action reportProgress)
    {
        ReadOnlySpan<byte> start = text.Peek();
        return start.Contains((byte)0)
                ? throw new InputException(
                    provenance.Name,
                    "this is not text, a workbook or a Parquet file. Export the data as CSV; if it is text, name its --encoding."
                )
            : JsonFile.IsJson(start)
                ? JsonFile.Read(text, provenance.Name, root =>
                    PopulationFile.Claims(root)
                        ? PopulationFile.Read(root, provenance, options)
                        : (object)SummaryFile.Read(root, provenance, options)
                )
            : TextTable.Read(text, provenance, options, reportProgress);
    }

    private static T Guard<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException damage)
        {
            throw new InputException(name, "the gzip data are damaged or cut short. Copy or pack the file again.", cause: damage);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(name, $"it cannot be read. {Phrases.Printable(failure.Message)}", cause: failure);
        }
    }
}
