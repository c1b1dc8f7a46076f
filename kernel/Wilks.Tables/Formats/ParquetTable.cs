using System.Text.RegularExpressions;
using ParquetSharp;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>A Parquet file, through Apache Arrow's reader. The columns of a block of rows are decoded side by side.</summary>
internal sealed partial class ParquetTable : IDisposable
{
    private const int BlockValues = 1 << 19;

    private readonly OpenFile file;
    private readonly ParquetFileReader reader;

    // For each of the file's top-level fields, its leaf column; -1 if it cannot be read.
    private readonly int[] leaves;
    private readonly ColumnHead[] heads;
    private string? indexColumns;

    private ParquetTable(OpenFile file, ParquetFileReader reader)
    {
        (this.file, this.reader) = (file, reader);
        SchemaDescriptor schema = reader.FileMetaData.Schema;
        Limits.Check(schema.NumColumns, Limits.Columns, "columns", file.Name, "Save fewer columns.");
        string[][] paths = Vectors.Tabulate(schema.NumColumns, leaf => schema.Column(leaf).Path.ToDotVector());
        int[] firsts = Array.FindAll(Vectors.Indices(paths.Length), leaf =>
            leaf == 0 || paths[leaf].Length == 1 || paths[leaf][0] != paths[leaf - 1][0]
        );
        heads = Array.ConvertAll(firsts, leaf => HeadOf(schema.Column(leaf), paths[leaf]));
        leaves = Vectors.Tabulate(firsts.Length, j => heads[j].Omitted is null ? firsts[j] : -1);
    }

    /// <summary>Every native reader is disposed of on every path: its finalizer would call back into a stream that may be gone.</summary>
    public static CellTable Read(OpenFile file)
    {
        ParquetFileReader reader = Open(file);
        try
        {
            var table = new ParquetTable(file, reader);
            return new CellTable(table.heads, table.Rows())
            {
                Blocks = wanted => table.Blocks(wanted, BlockValues / Math.Max(1, wanted.Count(true))),
                Owner = table,
            };
        }
        catch
        {
            reader.Dispose();
            throw;
        }
    }

    public void Dispose() => reader.Dispose();

    private static ParquetFileReader Open(OpenFile file)
    {
        using ReaderProperties properties = DefaultProperties(file.Name);
        properties.EnableBufferedStream();
        properties.BufferSize = 1 << 16;
        properties.EnablePageChecksumVerification();
        return file.Stream is FileStream onDisk && File.Exists(onDisk.Name)
            ? new(onDisk.Name, properties)
            : new(file.Stream, properties, leaveOpen: true);
    }

    /// <summary>This is the first call to the native library.</summary>
    private static ReaderProperties DefaultProperties(string source)
    {
        try
        {
            return ReaderProperties.GetDefaultReaderProperties();
        }
        catch (Exception absence) when (absence.GetBaseException() is DllNotFoundException)
        {
            const string Fault =
                "this is a Parquet file, and the library that reads those, ParquetSharpNative, is not here. "
                + "Keep it beside the program, or export the data as CSV.";
            throw new InputException(source, Fault, cause: absence);
        }
    }

    /// <summary>pandas lists the columns that hold a frame's index in its own metadata.</summary>
    [GeneratedRegex("\"index_columns\":\\s*\\[([^\\]{]*)\\]")]
    private static partial Regex IndexColumns();

    private ColumnHead HeadOf(ColumnDescriptor column, string[] path)
    {
        string name = path[0].Trim();
        indexColumns ??= IndexColumns().Match(reader.FileMetaData.KeyValueMetadata.GetValueOrDefault("pandas", "")).Groups[1].Value;
        return path.Length > 1 || column.MaxRepetitionLevel > 0 ? new(name, Omitted: "a list or a nested column")
            : !ParquetColumn.IsKnown(column) ? new(name, Omitted: "of an unknown type")
            : new(name, ParquetColumn.StorageOf(column))
            {
                Purpose = indexColumns.Contains($"\"{path[0]}\"", StringComparison.Ordinal) ? "the index of a pandas frame" : null,
            };
    }

    private IEnumerable<CellRow> Rows()
    {
        const int BlockRows = 256;
        foreach (ColumnBlock block in Blocks(Array.ConvertAll(heads, _ => true), BlockRows))
        {
            for (int row = 0; row < block.Count; row++)
            {
                yield return new CellRow(block.FirstLine + row, Vectors.Tabulate(heads.Length, j => block[row, j]));
            }
        }
    }

    private IEnumerable<ColumnBlock> Blocks(bool[] wanted, int blockRows)
    {
        int[] read = Array.FindAll(Vectors.Indices(heads.Length), j => wanted[j] && leaves[j] >= 0);
        blockRows = (int)Math.Clamp(reader.FileMetaData.NumRows, 1, blockRows);
        ParquetColumn[] columns = Array.ConvertAll(read, j => ParquetColumn.For(reader.FileMetaData.Schema.Column(leaves[j]), blockRows));
        var block = new ColumnBlock(1, 0, new double[]?[heads.Length], new Cell[]?[heads.Length]);
        foreach ((int k, int j) in read.Index())
        {
            (block.Numbers[j], block.Cells[j]) = (columns[k].Numbers, columns[k].Cells);
        }

        for (int g = 0; g < reader.FileMetaData.NumRowGroups && read.Length > 0; g++)
        {
            using RowGroupReader group = reader.RowGroup(g);
            List<ColumnReader> chunks = [];
            try
            {
                Array.ForEach(read, j => chunks.Add(group.Column(leaves[j])));
                for (long left = group.MetaData.NumRows; left > 0; left -= block.Count)
                {
                    int count = (int)Math.Min(left, blockRows);
                    Threads.For(columns.Length, count > 1000 ? file.Options.Threads : 1, k => columns[k].Read(chunks[k], count));
                    yield return block = block with { FirstLine = block.FirstLine + block.Count, Count = count };
                }
            }
            finally
            {
                chunks.ForEach(chunk => chunk.Dispose());
            }

            file.Options.Progress?.Report(
                blockRows > 256 ? Math.Min(1, (block.FirstLine + block.Count - 1.0) / reader.FileMetaData.NumRows) : 0
            );
        }

        ByteReader.Require(
            read.Length == 0 || block.FirstLine + block.Count - 1 == reader.FileMetaData.NumRows,
            "its row groups do not add up"
        );
    }
}
