namespace Wilks.Kernel;

/// <summary>Each thread's aligned working memory. It is valid until the thread's next request.</summary>
internal static unsafe class Scratch
{
    private const int CacheLine = 64;

    [ThreadStatic]
    private static double[]? pinned;

    public static double* Take(int length)
    {
        int needed = length + (CacheLine / sizeof(double));
        if (pinned is null || pinned.Length < needed)
        {
            pinned = GC.AllocateUninitializedArray<double>(needed, pinned: true);
        }

        fixed (double* start = pinned)
        {
            return (double*)(((nint)start + CacheLine - 1) & -CacheLine);
        }
    }
}
