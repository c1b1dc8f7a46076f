using System.Data;
using MathNet.Numerics.LinearAlgebra;
using Wilks.Kernel;
using Wilks.Tables;

namespace Wilks;

public sealed partial class Summary
{
    /// <summary>Reads delimited text, a workbook, a Parquet file or a summary file, known by its content. The path "-" is standard input.</summary>
    public static Summary FromFile(string path, ReadOptions? options = null) => Only(DataFile.Read(path, options ?? new()));

    /// <summary>Reads the bytes of any such file, and leaves the stream open. <paramref name="name"/> is how messages refer to it.</summary>
    public static Summary FromStream(Stream stream, string name, ReadOptions? options = null) =>
        Only(DataFile.Read(stream, new Provenance(name), options ?? new()));

    /// <summary>Reads the rest of a query's current result. Nulls are missing.</summary>
    public static Summary FromReader(IDataReader reader, ReadOptions? options = null) => DatabaseTable.Read(reader, options ?? new());

    /// <summary>Summarises rows in one pass.</summary>
    /// <param name="rows">One array of scores for each person; NaN is missing.</param>
    /// <param name="names">The name of each column.</param>
    /// <param name="groups">The group of each row, if there are groups.</param>
    /// <param name="options">Only the choice of columns and rows, <see cref="ReadOptions.KeepRows"/> and cancellation apply.</param>
    public static Summary FromRows(
        IEnumerable<double[]> rows,
        IEnumerable<string> names,
        IEnumerable<string>? groups = null,
        ReadOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(rows);
        using var table = new MemoryTable(names, groups, options ?? new());
        foreach (double[] row in rows)
        {
            table.Add(row);
        }

        return table.Finish();
    }

    /// <summary>Summarises an array with one row for each person; NaN is missing.</summary>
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
    public static Summary FromSpan(
        ReadOnlySpan<double> rows,
        IEnumerable<string> names,
        IEnumerable<string>? groups = null,
        ReadOptions? options = null
    )
    {
        using var table = new MemoryTable(names, groups, options ?? new());
        for (int start = 0; start < rows.Length; start += table.Width)
        {
            table.Add(rows.Slice(start, Math.Min(table.Width, rows.Length - start)));
        }

        return table.Finish();
    }

    /// <summary>A sample known by its published moments. Without a mean, only tests that need no means run.</summary>
    public static Summary FromCovariance(
        IEnumerable<string> names,
        long count,
        Vector<double>? mean,
        Matrix<double> covariance,
        Divisor divisor
    )
    {
        ArgumentNullException.ThrowIfNull(covariance);
        var provenance = new Provenance("The covariance matrix") { HasMeans = mean is not null };
        string[] variables = Names.OfVariables(names, provenance.Name);
        var given = new GivenMoments(variables, message => new InputException(provenance.Name, message));
        Moments moments = given.FromCovariance(count, mean?.ToArray(), given.Symmetric(covariance.ToRowArrays()), divisor);
        return new Summary(variables, [""], [new Stratum(0, Vectors.Indices(variables.Length), null, moments)], provenance);
    }

    private static Summary Only(object data) =>
        data as Summary
        ?? throw new InputException(
            ((Population)data).Truth.Provenance.Name,
            "this is a population file, which only a power analysis reads. Give scores or a summary."
        );
}
