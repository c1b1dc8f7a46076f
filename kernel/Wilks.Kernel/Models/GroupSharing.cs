namespace Wilks.Kernel;

/// <summary>
/// A model that says only what groups have in common, as Gleser and Olkin's do: within each group, every mean and
/// covariance is a parameter of its own. <paramref name="SharedColumns"/> have their variance in common between some groups.
/// </summary>
internal sealed record GroupSharing(int SharedColumns, bool HasOneCovariance)
{
    /// <summary>Null for any other model.</summary>
    public static GroupSharing? Of(LinearPattern pattern)
    {
        int p = pattern.Variables,
            pairs = p * (p + 1) / 2;
        if (pattern.IsFree)
        {
            return new(0, pattern.Groups == 1);
        }

        static int Distinct(LinearMap map, int first, int count) =>
            Enumerable.Range(first, count).Select(map.Label).Where(label => label != LinearMap.Zero).Distinct().Count();
        bool IsUnconstrained(int g) => Distinct(pattern.Mean, g * p, p) == p && Distinct(pattern.Covariance, g * p * p, p * p) == pairs;
        if (
            pattern.Groups == 1
            || !pattern.Mean.IsLabelling
            || !pattern.Covariance.IsLabelling
            || !Vectors.Indices(pattern.Groups).All(IsUnconstrained)
        )
        {
            return null;
        }

        bool IsShared(int j) =>
            Vectors.Indices(pattern.Groups).DistinctBy(g => pattern.Covariance.Label((((g * p) + j) * p) + j)).Count() < pattern.Groups;
        return new(Vectors.Indices(p).Count(IsShared), pattern.Covariance.Parameters == pairs);
    }
}
