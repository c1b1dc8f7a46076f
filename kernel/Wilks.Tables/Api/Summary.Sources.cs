using System.Data;
using System.Diagnostics.CodeAnalysis;
using MathNet.Numerics.LinearAlgebra;
using Wilks.Kernel;
using Wilks.Tables;

namespace Wilks;

public sealed partial class Summary
{
    /// <summary>Reads a table in any supported format, a folder of part files, or a summary file. The format is known by the content.</summary>
    /// <param name="path">The path of the file, or "-" for standard input.</param>
    /// <param name="options">How to read the data.</param>
    /// <exception cref="InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Summary FromFile(string path, ReadOptions? options = null) => Only(DataFile.Read(path, Applicability.OrDefault(options)));

    /// <summary>Reads a table once, and gives a summary for each value of a column, in order of first appearance.</summary>
    /// <param name="path">The path of the file, or "-" for standard input.</param>
    /// <param name="column">The column that names each row's subset.</param>
    /// <param name="options">How to read the data.</param>
    /// <exception cref="InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static IReadOnlyList<Subset> FromFileBy(string path, string column, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(column);
        return DataFile.Read(path, Applicability.OrDefault(options) with { By = column }).Subsets;
    }

    /// <summary>Gives a summary for each set of columns, as if the file had been read for that set alone.</summary>
    /// <param name="path">The path of the file, or "-" for standard input.</param>
    /// <param name="sets">The subscales or outcomes.</param>
    /// <param name="options">How to read the data. Items to reverse may lie in any of the sets.</param>
    /// <exception cref="InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="DesignException">There are no sets, two have one name, or the options name columns too.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static IReadOnlyList<Subset> FromFileEach(string path, IEnumerable<ColumnSet> sets, ReadOptions? options = null)
    {
        ColumnSet[] all = [.. NotNull.Each(sets)];
        MemoryStream? piped =
            path == "-"
                ? Files.Open(path, (stream, own) =>
                    new Source(stream).ReadAll(Limits.UnpackedBytes, "input that is read several times", own.Name)
                )
                : null;
        return ColumnSets.Read(all, options ?? new(), own =>
            piped is null
                ? FromFile(path, own)
                : FromStream(new MemoryStream(piped.GetBuffer(), 0, (int)piped.Length), "standard input", own)
        );
    }

    /// <summary>Reads the bytes of any such file, and leaves the stream open.</summary>
    /// <param name="stream">The bytes of the file.</param>
    /// <param name="name">How messages refer to the data.</param>
    /// <param name="options">How to read the data.</param>
    /// <exception cref="InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Summary FromStream(Stream stream, string name, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        return Only(DataFile.Read(stream, new Provenance(name), Applicability.OrDefault(options)));
    }

    /// <summary>Reads the rest of a query's current result. Nulls are missing.</summary>
    /// <param name="reader">The query, before its first row.</param>
    /// <param name="options">How to read the data.</param>
    /// <exception cref="InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Summary FromReader(IDataReader reader, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(reader);
        return FromCells(DatabaseTable.Of(reader), "The query", "a query", options);
    }

    /// <summary>Reads records or objects as a table, with a column for each public property or field. Null, NaN and F#'s None are missing.</summary>
    /// <param name="records">The records, one for each person.</param>
    /// <param name="options">How to read the data.</param>
    /// <exception cref="InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Summary FromRecords<[DynamicallyAccessedMembers(ObjectTable.Members)] T>(
        IEnumerable<T> records,
        ReadOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(records);
        return FromCells(ObjectTable.Of(records, "The records"), "The records", "records", options);
    }

    /// <summary>Summarises named columns of equal length; NaN is missing.</summary>
    /// <param name="columns">Each column's name and scores.</param>
    /// <param name="groups">The group of each row, if there are groups.</param>
    /// <param name="options">How to read the data.</param>
    /// <exception cref="InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Summary FromColumns(
        IEnumerable<(string Name, double[] Scores)> columns,
        IEnumerable<string>? groups = null,
        ReadOptions? options = null
    )
    {
        (string Name, double[] Scores)[] all = [.. NotNull.Each(columns)];
        double[][] scores = [.. NotNull.Each(all.Select(column => column.Scores), nameof(columns))];
        using var reading = new NumberReading(
            all.Select(column => column.Name),
            groups,
            Applicability.OrDefault(options),
            scores.FirstOrDefault()?.Length
        );
        int uneven = Array.FindIndex(scores, column => column.Length != scores[0].Length);
        if (uneven >= 0)
        {
            string fault =
                $"it has {Phrases.Count(scores[uneven].Length, "score")}, but the first has {scores[0].Length}. Use NaN for a missing score.";
            throw new InputException("The data", fault, column: all[uneven].Name);
        }

        var row = new double[scores.Length];
        for (int i = 0; i < scores[0].Length; i++)
        {
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = scores[j][i];
            }

            reading.Add(row);
        }

        return reading.Finish();
    }

    /// <summary>Summarises one array of scores for each person, in one pass; NaN is missing.</summary>
    /// <param name="rows">The scores, with one row for each person.</param>
    /// <param name="names">The name of each column.</param>
    /// <param name="groups">The group of each row, if there are groups.</param>
    /// <param name="options">How to read the data.</param>
    /// <exception cref="InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Summary FromRows(
        IEnumerable<double[]> rows,
        IEnumerable<string> names,
        IEnumerable<string>? groups = null,
        ReadOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(rows);
        using var table = new NumberReading(
            names,
            groups,
            Applicability.OrDefault(options),
            rows.TryGetNonEnumeratedCount(out int count) ? count : null
        );
        foreach (double[] row in NotNull.Each(rows))
        {
            table.Add(row);
        }

        return table.Finish();
    }

    /// <summary>Summarises an array with one row for each person; NaN is missing.</summary>
    /// <param name="rows">The scores, with one row for each person.</param>
    /// <param name="names">The name of each column.</param>
    /// <param name="groups">The group of each row, if there are groups.</param>
    /// <param name="options">How to read the data.</param>
    /// <exception cref="InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Summary FromRows(
        double[,] rows,
        IEnumerable<string> names,
        IEnumerable<string>? groups = null,
        ReadOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(rows);
        double[] Row(int i) => [.. Enumerable.Range(0, rows.GetLength(1)).Select(j => rows[i, j])];
        return FromRows(Enumerable.Range(0, rows.GetLength(0)).Select(Row), names, groups, options);
    }

    /// <summary>Summarises a matrix with one row for each person; NaN is missing.</summary>
    /// <param name="rows">The scores, with one row for each person.</param>
    /// <param name="names">The name of each column.</param>
    /// <param name="groups">The group of each row, if there are groups.</param>
    /// <param name="options">How to read the data.</param>
    /// <exception cref="InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Summary FromMatrix(
        Matrix<double> rows,
        IEnumerable<string> names,
        IEnumerable<string>? groups = null,
        ReadOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(rows);
        return FromRows(rows.EnumerateRows().Select(row => row.ToArray()), names, groups, options);
    }

    /// <summary>Summarises rows that lie one after another in memory; NaN is missing.</summary>
    /// <param name="rows">The scores, with one row for each person.</param>
    /// <param name="names">The name of each column.</param>
    /// <param name="groups">The group of each row, if there are groups.</param>
    /// <param name="options">How to read the data.</param>
    /// <exception cref="InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Summary FromSpan(
        ReadOnlySpan<double> rows,
        IEnumerable<string> names,
        IEnumerable<string>? groups = null,
        ReadOptions? options = null
    )
    {
        string[] variables = [.. NotNull.Each(names)];
        using var table = new NumberReading(
            variables,
            groups,
            Applicability.OrDefault(options),
            rows.Length / Math.Max(1, variables.Length)
        );
        for (int start = 0; start < rows.Length; start += table.Width)
        {
            table.Add(rows.Slice(start, Math.Min(table.Width, rows.Length - start)));
        }

        return table.Finish();
    }

    /// <summary>A sample known by its published moments. Without a mean, only tests that need no means run.</summary>
    /// <param name="names">The name of each column.</param>
    /// <param name="count">The number of people.</param>
    /// <param name="mean">The means, or null if they are not known.</param>
    /// <param name="covariance">The covariance matrix.</param>
    /// <param name="divisor">What its sums of squares were divided by.</param>
    /// <exception cref="InputException">The moments are not those of any scores.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Summary FromCovariance(
        IEnumerable<string> names,
        long count,
        Vector<double>? mean,
        Matrix<double> covariance,
        Divisor divisor
    )
    {
        ArgumentNullException.ThrowIfNull(covariance);
        var provenance = new Provenance("The covariance matrix");
        string[] variables = Names.OfVariables(names, provenance.Name);
        var given = new GivenMoments(variables, message => new InputException(provenance.Name, message));
        Moments moments = given.FromCovariance(count, mean?.ToArray(), given.Symmetric(covariance.ToRowArrays()), divisor);
        return new Summary(
            variables,
            [""],
            [new Stratum(0, Vectors.Indices(variables.Length), null, moments)],
            provenance,
            new Traits { HasMeans = mean is not null }
        );
    }

    private static Summary FromCells(CellTable table, string source, string kind, ReadOptions? given)
    {
        ReadOptions options = Applicability.OrDefault(given);
        _ = Applicability.Check(options, Honours.Roles | Honours.Table, kind, source);
        Summary summary = Only(CellReading.Read(table, new Provenance(source), options));
        options.Progress?.Report(1);
        return summary;
    }

    private static Summary Only(Contents contents) =>
        contents.Scores
        ?? throw new InputException(
            contents.Population!.Truth.Provenance.Name,
            "this is a population file, which only a power analysis reads. Give scores or a summary."
        );
}
