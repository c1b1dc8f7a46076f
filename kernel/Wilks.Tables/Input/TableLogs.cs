namespace Wilks.Tables;

/// <summary>The logs by which some engines say which part files count. The others are stale, and only the engine can tell them apart.</summary>
internal static class TableLogs
{
    /// <summary>Why the parts beside this entry are not simply the table; null if it is no such log.</summary>
    public static string? FaultOf(FileSystemInfo entry) =>
        entry switch
        {
            { Name: "_delta_log" } => Versioned("a Delta table"),
            { Name: ".hoodie" } => Versioned("a Hudi table"),
            FileInfo marker when marker.Name.StartsWith(".hoodie_partition_metadata", StringComparison.Ordinal) => Versioned(
                "a Hudi table"
            ),
            DirectoryInfo folder when IsReplacedInHive(folder) => Versioned("a transactional Hive table"),
            { Name: "_spark_metadata" } => Versioned("the output of a Spark stream"),
            DirectoryInfo { Name: "metadata" } log when log.EnumerateFiles("*.metadata.json").Any() => Versioned("an Iceberg table"),
            FileInfo marker when HasStaleParts(marker) =>
                $"by {Phrases.Quote(marker.Name)}, some parts were replaced or never _committed. Run VACUUM, or export the table as plain Parquet.",
            _ => null,
        };

    /// <summary>The same for a partition or the data folder of such a table.</summary>
    public static string? FaultAbove(string folder)
    {
        var inner = new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));

        // Hudi's partitions need no key, as in 2024/03/02.
        bool IsInside(DirectoryInfo own) =>
            own.Name.Contains('=')
            || own.Name == "data"
            || own.Name.All(char.IsAsciiDigit)
            || Directory.Exists(Path.Join(own.Parent!.FullName, ".hoodie"));
        for (; inner.Parent is { } outer && IsInside(inner); inner = outer)
        {
            IEnumerable<DirectoryInfo> logs = ((string[])["_delta_log", ".hoodie", "_spark_metadata", "metadata"])
                .Select(name => new DirectoryInfo(Path.Join(outer.FullName, name)))
                .Where(log => log.Exists);
            if (logs.Select(FaultOf).FirstOrDefault(fault => fault is not null) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    private static string Versioned(string kind) =>
        $"this belongs to {kind}, a versioned table whose files include deleted rows. Export it as plain Parquet.";

    /// <summary>Hive writes delta_A_B for its writes A to B. A later base_N, or a wider delta, replaces that, and delete_delta takes rows out.</summary>
    private static bool IsReplacedInHive(DirectoryInfo folder)
    {
        static (long First, long Last)? Writes(string name) =>
            name.Split('_') switch
            {
                ["base", string last, ..] when long.TryParse(last, out long to) => (-1, to),
                ["delta", string first, string last, ..] when long.TryParse(first, out long from) && long.TryParse(last, out long to) => (
                    from,
                    to
                ),
                _ => null,
            };
        return folder.Name.StartsWith("delete_delta_", StringComparison.Ordinal)
            || (
                Writes(folder.Name) is { } own
                && folder
                    .Parent!.EnumerateDirectories()
                    .Any(other => Writes(other.Name) is { } wider && wider != own && wider.First <= own.First && own.Last <= wider.Last)
            );
    }

    /// <summary>Databricks leaves _started_N when a job starts, and in _committed_N lists the parts that it added and removed.</summary>
    private static bool HasStaleParts(FileInfo marker)
    {
        IEnumerable<string> Parts() => marker.Directory!.EnumerateFiles("part-*").Select(part => part.Name);
        return marker.Name.Split('_') switch
        {
            ["", "started", string job] => !File.Exists(Path.Join(marker.DirectoryName, $"_committed_{job}"))
                && Parts().Any(part => part.Contains($"-tid-{job}-", StringComparison.Ordinal)),
            ["", "committed", _] when marker.Length <= Limits.JsonBytes => File.ReadAllText(marker.FullName).Split("\"removed\"")
                is [_, string rest]
                && Parts().Intersect(rest.Split(']')[0].Split('"')).Any(),
            _ => false,
        };
    }
}
