using System.Data;

namespace Wilks.Tables;

/// <summary>The rest of a query's current result.</summary>
internal static class DatabaseTable
{
    public static CellTable Of(IDataReader reader)
    {
        ColumnHead Head(int j) => new(reader.GetName(j).Trim(), ObjectTable.StorageOf(reader.GetFieldType(j)));
        return new CellTable(Kernel.Vectors.Tabulate(reader.FieldCount, Head), Rows(reader));
    }

    private static IEnumerable<CellRow> Rows(IDataReader reader)
    {
        var values = new object[reader.FieldCount];
        for (long row = 1; reader.Read(); row++)
        {
            _ = reader.GetValues(values);
            yield return new CellRow(row, Array.ConvertAll(values, Cell.OfValue));
        }
    }
}
