using Parquet;
using Parquet.Schema;

namespace Wilks.Tables;

/// <summary>The flat columns of a Parquet file, one row group at a time.</summary>
internal static class ParquetTable
{
    public static Summary Read(Stream stream, Provenance provenance, ReadOptions options) =>
        DataFile.Decode(provenance.Name, "a Parquet file", () =>
        {
            ParquetReader reader = ParquetReader
                .CreateAsync(stream, leaveStreamOpen: true, cancellationToken: options.Cancellation)
                .GetAwaiter()
                .GetResult();
            try
            {
                DataField[] fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
                return TypedTable.Read(
                    Array.ConvertAll(fields, field => field.Name),
                    Rows(reader, fields, provenance.Name, options),
                    provenance,
                    options
                );
            }
            finally
            {
                reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
            }
        });

    private static IEnumerable<(long, object?[])> Rows(ParquetReader reader, DataField[] fields, string source, ReadOptions options)
    {
        HashSet<string>? wanted = options is { Columns: { } columns, Layout: null }
            ? [.. columns.Append(options.Group ?? "").Append(options.Weight ?? "").Select(Names.Key)]
            : null;
        bool IsWanted(DataField field) => wanted?.Contains(Names.Key(field.Name)) ?? true;
        long line = 0;
        for (int g = 0; g < reader.RowGroupCount; g++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(g);
            const string Remedy = "Choose columns with --columns, or write smaller row groups.";
            Limits.Check(
                (double)group.RowCount * Math.Max(1, fields.Count(IsWanted)),
                Limits.HeldNumbers,
                "values in a row group",
                source,
                Remedy
            );
            Limits.Check(
                fields.Where(IsWanted).Sum(field => (double)(group.GetMetadata(field)?.MetaData?.TotalUncompressedSize ?? 0)),
                Limits.UnpackedBytes,
                "unpacked bytes in a row group",
                source,
                Remedy
            );
            Func<int, object?>[] values = Array.ConvertAll(fields, field => IsWanted(field) ? Column(group, field) : _ => null);
            for (int i = 0; i < group.RowCount; i++)
            {
                var cells = new object?[values.Length];
                for (int j = 0; j < cells.Length; j++)
                {
                    cells[j] = values[j](i);
                }

                yield return (++line, cells);
            }

            options.Progress?.Report((g + 1.0) / reader.RowGroupCount);
        }
    }

    private static Func<int, object?> Column(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[group.RowCount];
            group.ReadAsync(field, texts.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row => texts[row];
        }

        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => Values<double>(group, field),
            TypeCode.Single => Values<float>(group, field),
            TypeCode.Decimal => Values<decimal>(group, field),
            TypeCode.Int64 => Values<long>(group, field),
            TypeCode.Int32 => Values<int>(group, field),
            TypeCode.Int16 => Values<short>(group, field),
            TypeCode.SByte => Values<sbyte>(group, field),
            TypeCode.UInt64 => Values<ulong>(group, field),
            TypeCode.UInt32 => Values<uint>(group, field),
            TypeCode.UInt16 => Values<ushort>(group, field),
            TypeCode.Byte => Values<byte>(group, field),
            TypeCode.Boolean => Values<bool>(group, field),
            TypeCode.DateTime => Values<DateTime>(group, field),
            _ => _ => $"a value of type {field.ClrType.Name}",
        };
    }

    private static Func<int, object?> Values<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            group.ReadAsync(field, optional.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row => optional[row];
        }

        var required = new T[group.RowCount];
        group.ReadAsync(field, required.AsMemory()).AsTask().GetAwaiter().GetResult();
        return row => required[row];
    }
}
