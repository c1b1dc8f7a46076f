using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Sorts rows by group and pattern of missing values. A stratum's rows wait until there are enough for the SIMD kernel.</summary>
internal sealed class Strata(int variables, string source)
{
    // What a cluster's bin takes beside its scores, in numbers.
    private const int Bookkeeping = 40;

    private readonly Dictionary<string, Bin>.AlternateLookup<ReadOnlySpan<char>> bins = new Dictionary<string, Bin>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    // The group, the observed columns, and then any cluster.
    private readonly char[] key = new char[variables + 1 + (sizeof(ulong) / sizeof(char))];
    private readonly double[] observed = new double[variables];
    private double held;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int group, ReadOnlySpan<double> row, double weight, ulong cluster = 0)
    {
        int count = 0;
        for (int j = 0; j < row.Length; j++)
        {
            (key[count + 1], observed[count]) = ((char)j, row[j]);
            count += double.IsNaN(row[j]) ? 0 : 1;
        }

        Bin bin = Find(group, count, cluster);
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

        Find(group, variables, 0).Merge(moments);
    }

    /// <summary>Each stratum, with its cluster or 0.</summary>
    public IEnumerable<(Stratum Stratum, ulong Cluster)> Finish()
    {
        foreach ((string pattern, Bin bin) in bins.Dictionary)
        {
            bin.Flush();
            int[] columns = Vectors.Tabulate(bin.Reduced!.Dimension, i => (int)pattern[i + 1]);
            yield return (new Stratum(pattern[0], columns, null, bin.Reduced), bin.Cluster);
        }
    }

    private Bin Find(int group, int count, ulong cluster)
    {
        key[0] = (char)group;
        MemoryMarshal.Write(MemoryMarshal.AsBytes(key.AsSpan(count + 1)), in cluster);
        ReadOnlySpan<char> used = key.AsSpan(0, count + 1 + (sizeof(ulong) / sizeof(char)));
        if (!bins.TryGetValue(used, out Bin? bin))
        {
            bins[used] = bin = new Bin(cluster);
            Limits.Check(
                cluster == 0 ? bins.Dictionary.Count : 0,
                Limits.Patterns,
                "patterns of missing values",
                source,
                $"Choose fewer columns, or use {Remedy.Listwise}."
            );
            Hold((4.0 * count) + (cluster == 0 ? 0 : Bookkeeping));
        }

        return bin;
    }

    private void Hold(double numbers) =>
        Limits.Check(
            held += numbers,
            Limits.HeldNumbers,
            "numbers held for groups, clusters and patterns of missing values",
            source,
            $"Choose fewer columns, or use {Remedy.Listwise}."
        );

    private sealed class Bin(ulong cluster)
    {
        public ulong Cluster => cluster;

        public List<double> Rows { get; } = [];

        public List<double> Weights { get; } = [];

        public Moments? Reduced { get; private set; }

        public void Merge(Moments moments) => Reduced = Reduced?.Absorb(moments) ?? moments;

        public void Flush()
        {
            if (Weights.Count > 0)
            {
                ReadOnlySpan<double> rows = CollectionsMarshal.AsSpan(Rows),
                    weights = CollectionsMarshal.AsSpan(Weights);
                Merge(
                    weights.ContainsAnyExcept(1) ? Reduction.OfWeighted(rows, weights) : Moments.OfFew(rows, rows.Length / weights.Length)
                );
                Rows.Clear();
                Weights.Clear();
            }
        }
    }
}
