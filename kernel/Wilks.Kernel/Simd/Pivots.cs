namespace Wilks.Kernel;

internal static class Pivots
{
    /// <summary>A column fails when its pivot is this share of its diagonal entry or less. The share is 1 - R², so it has no units.</summary>
    public const double SmallestShare = 1e-12;
}
