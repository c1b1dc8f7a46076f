namespace Wilks.Kernel;

/// <summary>
/// The scores of <paramref name="Count"/> people, with NaN for a missing one. In a sample of the rows it stands for
/// <paramref name="Weight"/> people: its count over its chance of being kept. It is only a view, so many rows may share one array.
/// </summary>
internal readonly record struct Row(int Group, ArraySegment<double> Values, double Count, double Weight)
{
    /// <summary>The number of its cluster from 0, if rows belong together; otherwise -1.</summary>
    public int Cluster { get; init; } = -1;

    public static Comparer<Row> ByScores { get; } = Comparer<Row>.Create((a, b) => a.Values.AsSpan().SequenceCompareTo(b.Values));

    /// <summary>The number of scores that are not missing.</summary>
    public int Observed
    {
        get
        {
            int count = 0;
            foreach (double score in Values.AsSpan())
            {
                count += double.IsNaN(score) ? 0 : 1;
            }

            return count;
        }
    }
}
