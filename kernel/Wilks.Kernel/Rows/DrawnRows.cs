namespace Wilks.Kernel;

/// <summary>Which rows a picture shows: all of a few; and of many, the most extreme, with an even sample of the people for the rest.</summary>
internal static class DrawnRows
{
    /// <summary>A tenth of the places go to the lowest and the highest on the keys.</summary>
    public static T[] Of<T>(T[] rows, int most, Func<T, double> weight, Func<T, double>[] keys)
    {
        if (rows.Length <= most)
        {
            return rows;
        }

        var isDrawn = new bool[rows.Length];
        int atEachEnd = Math.Max(1, most / 20 / keys.Length);
        foreach (Func<T, double> key in keys)
        {
            int[] order = [.. Vectors.Indices(rows.Length).Where(i => !double.IsNaN(key(rows[i]))).OrderBy(i => key(rows[i]))];
            Array.ForEach([.. order.Take(atEachEnd), .. order.TakeLast(atEachEnd)], i => isDrawn[i] = true);
        }

        double stride = rows.Sum(weight) / (0.9 * most),
            passed = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            passed += weight(rows[i]);
            isDrawn[i] |= passed >= stride;
            passed %= stride;
        }

        return [.. rows.Where((_, i) => isDrawn[i])];
    }
}
