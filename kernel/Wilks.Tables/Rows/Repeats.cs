namespace Wilks.Tables;

/// <summary>Finds people who have several rows, from hashes of their identifiers. Past a bound it follows a random share of the people.</summary>
internal sealed class Repeats
{
    private const int MostPeople = 1 << 16;

    private readonly Dictionary<ulong, long> firstLines = [];
    private ulong ceiling = ulong.MaxValue;
    private double rows,
        repeats;

    /// <summary>The share of the rows that are not a person's first.</summary>
    public double Share => repeats / rows;

    /// <summary>Two lines about one person; null if there are none.</summary>
    public string? Example { get; private set; }

    public void See(ulong identity, long line)
    {
        if (identity == 0 || identity > ceiling)
        {
            return;
        }

        rows++;
        if (!firstLines.TryAdd(identity, line))
        {
            repeats++;
            Example ??= $"lines {firstLines[identity]} and {line}";
        }
        else if (firstLines.Count > MostPeople)
        {
            ceiling /= 2;
            Array.ForEach([.. firstLines.Keys.Where(key => key > ceiling)], key => firstLines.Remove(key));
        }
    }

    /// <summary>Mixes a text into a hash, by Fowler, Noll and Vo's steps and SplitMix64's last.</summary>
    public static ulong Hash(ulong hash, ReadOnlySpan<char> text)
    {
        foreach (char c in text)
        {
            hash = (hash ^ c) * 0x100000001B3;
        }

        return Reservoir.Mix(hash + 1);
    }
}
