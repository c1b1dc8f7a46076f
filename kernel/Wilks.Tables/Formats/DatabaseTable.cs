using System.Data;

namespace Wilks.Tables;

internal static class DatabaseTable
{
    public static Summary Read(IDataReader reader, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(reader);
        return TypedTable.Read(
            [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)],
            Rows(reader),
            new Provenance("The query"),
            options
        );
    }

    private static IEnumerable<(long, object?[])> Rows(IDataReader reader)
    {
        for (long row = 1; reader.Read(); row++)
        {
            var cells = new object[reader.FieldCount];
            _ = reader.GetValues(cells);
            yield return (row, cells);
        }
    }
}
