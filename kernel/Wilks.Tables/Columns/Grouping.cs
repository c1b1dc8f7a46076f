using System.Runtime.InteropServices;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>A table's rows sorted into levels, which are numbered as they come. A row with no level has -1.</summary>
internal sealed class Grouping
{
    public const long None = long.MinValue;

    private readonly int[] levels;

    /// <summary>Rows with one key share a level.</summary>
    public Grouping(int rows, Func<int, long> keyOf)
    {
        Dictionary<long, int> numbers = [];
        levels = new int[rows];
        for (int row = 0; row < rows; row++)
        {
            long key = keyOf(row);
            if (key == None)
            {
                levels[row] = -1;
                continue;
            }

            ref int level = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, key, out bool isKnown);
            if (!isKnown)
            {
                level = Count;
                FirstRows.Add(row);
                Sizes.Add(0);
            }

            levels[row] = level;
            Sizes[level]++;
            Rows++;
        }
    }

    public List<int> FirstRows { get; } = [];

    public List<int> Sizes { get; } = [];

    public int Count => Sizes.Count;

    /// <summary>The number of rows that have a level.</summary>
    public int Rows { get; }

    /// <summary>The share of those that are not the first of their level.</summary>
    public double RepeatedShare => Rows == 0 ? 0 : 1 - ((double)Count / Rows);

    public bool Repeats => RepeatedShare >= Limits.RepeatedSlips;

    /// <summary>Whether each level's rows stand together.</summary>
    public bool IsContiguous => Enumerable.Range(1, levels.Length - 1).All(row => levels[row] < 0 || levels[row] >= levels[row - 1]);

    /// <summary>Whether three levels in four have the same number of rows, and that is more than one.</summary>
    public bool IsBalanced => Sizes.CountBy(size => size).Any(usual => usual.Key > 1 && 4 * usual.Value >= 3 * Count);

    /// <summary>The number of pairs of rows that share a level.</summary>
    public double Pairs => Sizes.Sum(size => size * (size - 1.0) / 2);

    public int this[int row] => levels[row];

    /// <summary>Splits each level by another's. Rows that the other lacks stay together.</summary>
    public Grouping By(Grouping other) =>
        other.Count <= 1 && other.Rows % levels.Length == 0
            ? this
            : new(levels.Length, row => levels[row] < 0 ? None : ((long)levels[row] * (other.Count + 1)) + other[row] + 1);

    /// <summary>Joins the levels whose first rows have one key.</summary>
    public Grouping Joined(Func<int, ulong> keyOfRow)
    {
        ulong[] keys = Vectors.Tabulate(Count, level => keyOfRow(FirstRows[level]));
        return new HashSet<ulong>(keys).Count == Count ? this : new(levels.Length, row => levels[row] < 0 ? None : (long)keys[levels[row]]);
    }

    /// <summary>A row with no level takes that of the row above.</summary>
    public Grouping FilledDown()
    {
        long last = None;
        return new(levels.Length, row => last = levels[row] < 0 ? last : levels[row]);
    }

    /// <summary>Whether the other has one level throughout each of these, wherever it has any.</summary>
    public bool LiesWithin(Grouping other)
    {
        int[] seen = Vectors.Tabulate(Count, _ => -1);
        bool Keeps(int row) => (seen[levels[row]] < 0 ? seen[levels[row]] = other[row] : seen[levels[row]]) == other[row];
        return Enumerable.Range(0, levels.Length).All(row => levels[row] < 0 || other[row] < 0 || Keeps(row));
    }
}
