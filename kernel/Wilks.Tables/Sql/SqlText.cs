using System.Globalization;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>
/// Writes the SELECT whose result is a <see cref="SqlLayout"/>. It takes plain sums, which merge across shards, of the
/// columns less their means, which keeps the digits that an offset would cancel. Where an engine might work those shifts
/// out twice, with other rounding, rows are grouped by them too.
/// </summary>
internal sealed class SqlText(SqlDialect dialect, string table, SqlLayout layout)
{
    // The columns whose nulls are the bits of one 32-bit integer.
    private const int MaskBits = 30;

    private const string NextItem = ",\n  ";

    private readonly int[] columns = Vectors.Indices(layout.Columns.Length);

    private string Table =>
        string.Join('.', table.Replace("\\.", "\0", StringComparison.Ordinal).Split('.').Select(part => Quoted(part.Replace('\0', '.'))));

    private string GroupColumn => layout.Group is null ? "0" : Quoted(layout.Group);

    private string Means =>
        $"SELECT COUNT(*) AS wilks_all, {string.Join(", ", columns.Select(j => $"AVG({Score(j)}) AS wilks_shift{j + 1}"))} FROM {Table}";

    private string Keys => string.Join(", ", ["wilks_group", .. columns.Chunk(MaskBits).Select((_, k) => $"wilks_nulls{k + 1}")]);

    public static string Select(SqlDialect dialect, string table, ReadOptions options)
    {
        _ = Applicability.Check(options, Honours.Group | Honours.Codes, "a query that an engine reduces", table);
        string[] columns = [.. (options.Columns ?? []).Select(Literal)];
        var layout = new SqlLayout(columns, options.Group, [.. MissingCodes.Listed(options).Where(code => code.Length > 0)]);
        Check(dialect, table, layout);
        var text = new SqlText(dialect, table, layout);
        return dialect switch
        {
            SqlDialect.ClickHouse => text.ForClickHouse(),
            SqlDialect.Postgres => text.ForPostgres(),
            _ => text.Standard(),
        };
    }

    /// <summary>A query cannot see the table's columns, so it takes no range and no position. A backslash keeps a colon or a # in a name.</summary>
    private static string Literal(string column) =>
        Spans.MayBeSpan(column.Replace("\\:", "", StringComparison.Ordinal))
            ? throw new DesignException(
                $"{Phrases.Quote(column)} is a range or a position, and a query cannot see the table's columns. Name each one. If that is its name, put a backslash before the colon or the #."
            )
            : column.Replace("\\:", ":", StringComparison.Ordinal).Replace("\\#", "#", StringComparison.Ordinal);

    /// <summary>PostgreSQL selects at most 1,664 values, SQLite 2,000, and some other engines 1,000. ClickHouse's and DuckDB's limits are on the size of a query.</summary>
    private static int MostColumns(SqlDialect dialect) =>
        dialect switch
        {
            SqlDialect.Standard => 42,
            SqlDialect.Postgres => 55,
            SqlDialect.ClickHouse => 50,
            SqlDialect.DuckDb => 100,
            SqlDialect.Sqlite => 60,
            _ => throw new DesignException("There is no such dialect."),
        };

    private static void Check(SqlDialect dialect, string table, SqlLayout layout)
    {
        string[] names = [.. layout.Columns, .. layout.Group is null ? [] : new[] { layout.Group }];
        if (layout.Columns.Length == 0)
        {
            throw new DesignException($"A query needs the names of its score columns. Give them with {Remedy.Columns}.");
        }

        Limits.Check(
            layout.Columns.Length,
            MostColumns(dialect),
            $"columns for the select list of the dialect {dialect}",
            table,
            "Choose fewer, or export the rows."
        );
        _ = Names.OfVariables(names, table);
        if (Array.Find([table, .. names], name => name.Length == 0 || name.Any(char.IsControl)) is { } odd)
        {
            throw new DesignException($"{Phrases.Quote(odd)} cannot be a name in a query: it is empty, or holds a control character.");
        }

        if (Array.Find(names, name => name.StartsWith("wilks_", StringComparison.OrdinalIgnoreCase)) is { } taken)
        {
            throw new DesignException($"The query's own names start with wilks_, so {Phrases.Quote(taken)} cannot. Rename it in a view.");
        }
    }

    private string Standard()
    {
        string Each(Func<int, string> item) => string.Join(", ", columns.Select(j => item(j + 1)));

        // SQLite would cast any text to 0. It lacks this kind of comparison, which is always true.
        string notForSqlite =
            dialect == SqlDialect.Standard
                ? $" WHERE 0 = /* SQLite needs its own dialect */ ALL (SELECT COUNT(*) FROM {Table} WHERE 1 = 0)"
                : "";
        return $"""
            SELECT {Items("wilks_group", "COUNT(*)", "MAX(wilks_all)", j => $"wilks_shift{j + 1}", "SUM")}
            FROM (
              SELECT wilks_group, wilks_all, {Each(j => $"wilks_shift{j}, wilks_x{j} - wilks_shift{j} AS wilks_d{j}")},
                {NamedMasks(j => $"wilks_x{j + 1}")}
              FROM (SELECT {GroupColumn} AS wilks_group, {Each(j => $"{Score(j - 1)} AS wilks_x{j}")} FROM {Table}) wilks_scores
              CROSS JOIN ({Means}) wilks_means{notForSqlite}
            ) wilks_shifted
            GROUP BY {Keys}, {Each(j => $"wilks_shift{j}")}
            """;
    }

    /// <summary>
    /// PostgreSQL works out a shared WITH once. More keys would make it expect many groups and sort the table, and without
    /// the OFFSET it would shift a column again in each product.
    /// </summary>
    private string ForPostgres()
    {
        static string Shift(int j) => $"(SELECT wilks_shift{j + 1} FROM wilks_means)";
        return $"""
            WITH wilks_means AS ({Means})
            SELECT {Items("wilks_group", "COUNT(*)", "(SELECT wilks_all FROM wilks_means)", Shift, "SUM")}
            FROM (
              SELECT {GroupColumn} AS wilks_group, {string.Join(", ", columns.Select(j => $"{Score(j)} - {Shift(j)} AS wilks_d{j + 1}"))},
                {NamedMasks(Score)}
              FROM {Table} OFFSET 0
            ) wilks_shifted
            GROUP BY {Keys}
            """;
    }

    /// <summary>ClickHouse leaves the work to its shards only if the table stands in the outermost FROM.</summary>
    private string ForClickHouse()
    {
        string Shift(int j) => $"(SELECT ifNull(avg({Score(j)}), 0) FROM {Table}) AS wilks_m{j + 1}";
        IEnumerable<string> aliases = columns.Select(j => $"{Shift(j)}, {Score(j)} - wilks_m{j + 1} AS wilks_d{j + 1}");
        string[] keys =
        [
            .. layout.Group is null ? [] : new[] { GroupColumn },
            .. Masks(Score),
            .. columns.Select(j => $"materialize(wilks_m{j + 1})"),
        ];
        return $"""
            WITH (SELECT count() FROM {Table}) AS wilks_all{NextItem}{string.Join(NextItem, aliases)}
            SELECT {Items(
                $"{GroupColumn} AS wilks_group",
                "count()",
                "max(wilks_all)",
                j => $"materialize(wilks_m{j + 1}) AS wilks_shift{j + 1}",
                "sum"
            )}
            FROM {Table}
            GROUP BY {string.Join(", ", keys)}
            """;
    }

    private string Items(string group, string count, string total, Func<int, string> shift, string sum)
    {
        string Products(int i) =>
            string.Join(", ", columns[..(i + 1)].Select(j => $"{sum}(wilks_d{i + 1} * wilks_d{j + 1}) AS wilks_sum{i + 1}_{j + 1}"));
        string[] lines =
        [
            $"'{SqlLayout.Mark}' AS {SqlLayout.MarkColumn}, {group}, {count} AS wilks_count, {total} AS wilks_total",
            string.Join(", ", columns.Select(shift)),
            string.Join(", ", columns.Select(j => $"{sum}(wilks_d{j + 1}) AS wilks_sum{j + 1}")),
            .. columns.Select(Products),
            $"'{layout.Text}' AS wilks_layout",
        ];
        return string.Join(NextItem, lines);
    }

    private string NamedMasks(Func<int, string> score) =>
        string.Join(", ", Masks(score).Select((mask, k) => $"{mask} AS wilks_nulls{k + 1}"));

    private string[] Masks(Func<int, string> score) =>
        [
            .. columns
                .Chunk(MaskBits)
                .Select(chunk => string.Join(" + ", chunk.Select((j, bit) => $"CASE WHEN {score(j)} IS NULL THEN {1 << bit} ELSE 0 END"))),
        ];

    /// <summary>The column in double precision, and null where it holds a code. A column of singles holds a code's nearest single.</summary>
    private string Score(int column)
    {
        string name = Quoted(layout.Columns[column]),
            score = dialect switch
            {
                SqlDialect.ClickHouse => $"toFloat64({name})",
                SqlDialect.Sqlite => OfAnyType(name),
                _ => $"CAST({name} AS DOUBLE PRECISION)",
            };
        double[] codes = new CellText(layout.MissingCodes).NumericCodes;
        IEnumerable<double> stored = codes.Union(codes.Select(code => (double)(float)code).Where(double.IsFinite));
        return stored.Aggregate(score, (sql, code) =>
            $"{(dialect == SqlDialect.ClickHouse ? "nullIf" : "NULLIF")}({sql}, {code.ToString("E16", CultureInfo.InvariantCulture)})"
        );
    }

    /// <summary>SQLite's text is a number if it equals one, and null if it is a missing mark. Any other becomes infinity, which is refused.</summary>
    private string OfAnyType(string name)
    {
        IEnumerable<string> marks = CellText
            .UsualMarks.Concat(layout.MissingCodes)
            .Select(mark => $"'{mark.Trim().Replace("'", "''", StringComparison.Ordinal)}'");
        return $"CASE WHEN typeof({name}) IN ('integer', 'real', 'null') THEN CAST({name} AS REAL) "
            + $"WHEN trim({name}) COLLATE NOCASE IN ({string.Join(", ", marks)}) THEN NULL "
            + $"WHEN CAST({name} AS NUMERIC) = trim({name}) THEN CAST({name} AS REAL) ELSE 9e999 END";
    }

    /// <summary>SQLite takes an unknown name in double quotes for a text.</summary>
    private string Quoted(string name) =>
        dialect == SqlDialect.Sqlite ? $"`{name.Replace("`", "``", StringComparison.Ordinal)}`"
        : dialect == SqlDialect.ClickHouse
            ? $"`{name.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("`", "\\`", StringComparison.Ordinal)}`"
        : $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
