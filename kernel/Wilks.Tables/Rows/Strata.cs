using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Sorts rows by group and pattern of missing values. A stratum's rows wait until there are enough for the SIMD kernel.</summary>
internal sealed class Strata(int variables, string source)
{
    private readonly Dictionary<string, Bin>.AlternateLookup<ReadOnlySpan<char>> bins = new Dictionary<string, Bin>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    // The group, and then the observed columns.
    private readonly char[] key = new char[variables + 1];
    private readonly double[] observed = new double[variables];
    private double held;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int group, ReadOnlySpan<double> row, double weight)
    {
        int count = 0;
        for (int j = 0; j < row.Length; j++)
        {
            (key[count + 1], observed[count]) = ((char)j, row[j]);
            count += double.IsNaN(row[j]) ? 0 : 1;
        }

        Bin bin = Find(group, count);
        if (bin.Weights.Count == 1 && bin.Reduced is null)
        {
            Hold(count * (double)count); // from its second row on, a stratum has a scatter matrix
        }

        bin.Rows.AddRange(observed.AsSpan(0, count));
        bin.Weights.Add(weight);
        if (bin.Weights.Count >= (bins.Dictionary.Count > Limits.Groups ? count + 8 : 512))
        {
            bin.Flush();
        }
    }

    /// <summary>The moments must not be used again.</summary>
    public void AddComplete(int group, Moments moments)
    {
        for (int j = 0; j < variables; j++)
        {
            key[j + 1] = (char)j;
        }

        Find(group, variables).Merge(moments);
    }

    public IEnumerable<Stratum> Finish()
    {
        foreach ((string pattern, Bin bin) in bins.Dictionary)
        {
            bin.Flush();
            int[] columns = Vectors.Tabulate(bin.Reduced!.Dimension, i => (int)pattern[i + 1]);
            yield return new Stratum(pattern[0], columns, null, bin.Reduced);
        }
    }

    private Bin Find(int group, int count)
    {
        key[0] = (char)group;
        ReadOnlySpan<char> used = key.AsSpan(0, count + 1);
        if (!bins.TryGetValue(used, out Bin? bin))
        {
            bins[used] = bin = new Bin();
            Limits.Check(
                bins.Dictionary.Count,
                Limits.Patterns,
                "patterns of missing values",
                source,
                $"Choose fewer columns, or use {Remedy.Listwise}."
            );
            Hold(4.0 * count);
        }

        return bin;
    }

    private void Hold(double numbers) =>
        Limits.Check(
            held += numbers,
            Limits.HeldNumbers,
            "numbers held for groups and patterns of missing values",
            source,
            $"Choose fewer columns, or use {Remedy.Listwise}."
        );

    private sealed class Bin
    {
        public List<double> Rows { get; } = [];

        public List<double> Weights { get; } = [];

        public Moments? Reduced { get; private set; }

        public void Merge(Moments moments) => Reduced = Reduced?.Absorb(moments) ?? moments;

        public void Flush()
        {
            if (Weights.Count > 0)
            {
                Merge(Reduction.OfWeighted(CollectionsMarshal.AsSpan(Rows), CollectionsMarshal.AsSpan(Weights)));
                Rows.Clear();
                Weights.Clear();
            }
        }
    }
}
