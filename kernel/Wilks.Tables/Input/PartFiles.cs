namespace Wilks.Tables;

/// <summary>A file of a folder, with the key and value of each key=value folder above it.</summary>
internal sealed record PartFile(string Path, long Length, string[] Keys, string[] Values);

/// <summary>The part files of a folder as Spark, Hive and DuckDB write it. Names that start with _ or a dot are markers and checksums.</summary>
internal static class PartFiles
{
    private const int MostParts = 100_000;

    /// <summary>In the order of their paths, so that no result depends on the file system.</summary>
    public static PartFile[] In(string folder)
    {
        if (Files.Guard(folder, () => TableLogs.FaultAbove(folder)) is { } fault)
        {
            throw new InputException(folder, fault);
        }

        PartFile[] parts = [.. Files.Guard(folder, () => Below(folder, [], []).Take(MostParts + 1).ToArray())];
        Limits.Check(parts.Length, MostParts, "part files", folder, "Write fewer and larger ones.");
        if (parts.Length == 0)
        {
            throw new InputException(
                folder,
                "this folder holds no part files with data. Name a file, or a folder of CSV or Parquet files."
            );
        }

        return Array.Find(parts, part => !part.Keys.SequenceEqual(parts[0].Keys)) is { } stray
            ? throw new InputException(
                stray.Path,
                $"its key=value folders differ from those of {Phrases.Printable(parts[0].Path)}. Move away what is not part of the table."
            )
            : parts;
    }

    private static IEnumerable<PartFile> Below(string folder, string[] keys, string[] values)
    {
        foreach (
            FileSystemInfo entry in new DirectoryInfo(folder)
                .EnumerateFileSystemInfos()
                .OrderBy(entry => entry.Name, StringComparer.Ordinal)
        )
        {
            string path = Path.Join(folder, entry.Name);
            RefuseIfUnsafe(folder, entry);
            if (entry.Name[0] == '.' || (entry.Name[0] == '_' && !entry.Name.Contains('=')) || entry.Name is "Thumbs.db" or "desktop.ini")
            {
                continue;
            }

            IEnumerable<PartFile> found = (entry, entry.Name.Split('=', 2)) switch
            {
                (FileInfo file, _) => file.Length > 0 ? [new PartFile(path, file.Length, keys, values)] : [],
                (_, [string key, string value]) => Below(path, [.. keys, Uri.UnescapeDataString(key)], [.. values, ValueOf(value)]),
                _ => Below(path, keys, values),
            };
            foreach (PartFile part in found)
            {
                yield return part;
            }
        }
    }

    private static string ValueOf(string text) => text is "__HIVE_DEFAULT_PARTITION__" or "NULL" ? "" : Uri.UnescapeDataString(text);

    /// <summary>Each of these would make the files something other than the table, once.</summary>
    private static void RefuseIfUnsafe(string folder, FileSystemInfo entry)
    {
        string? fault = entry switch
        {
            _ when TableLogs.FaultOf(entry) is { } ofLog => ofLog,
            DirectoryInfo { Name: "_temporary" } unfinished when unfinished.EnumerateFiles("*", SearchOption.AllDirectories).Any() =>
                "the job that writes it has not finished, for _temporary still holds files. Wait, or run it again.",
            DirectoryInfo { LinkTarget: not null } =>
                $"{Phrases.Quote(entry.Name)} is a link to a folder, which could repeat rows. Copy the parts here.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(folder, fault);
        }
    }
}
