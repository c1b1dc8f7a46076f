namespace Wilks.Kernel;

/// <summary>Every block size of the kernel. None depends on the number of threads.</summary>
internal static class Blocking
{
    /// <summary>Vectors across a tile: 8 × 3 sums fill the 32 registers of AVX-512, and 4 × 3 the 16 of AVX2.</summary>
    public const int TileVectors = 3;

    /// <summary>Rows packed at a time: deep enough to hide a tile's stores, shallow enough to stay in cache. A power of two would put all panels in the same sets of it.</summary>
    public const int Depth = 184;

    /// <summary>Rows that packing reads side by side.</summary>
    public const int PackedRows = 8;

    /// <summary>The most multiply-adds of a product that takes the plain loop.</summary>
    public const int SmallProduct = 2048;

    /// <summary>Values that fill half of the first cache.</summary>
    public const int FirstCacheValues = 2048;

    /// <summary>The largest order that takes the plain Cholesky loops.</summary>
    public const int SmallOrder = 12;

    /// <summary>From so many columns on, the widest tiles are full enough to repay the slower clock that they bring on some processors.</summary>
    public const int WideOrder = 48;

    /// <summary>The most rows that one thread reduces about one origin.</summary>
    public static int ChunkRows(int columns) => Math.Max(8192, (1 << 17) / columns);

    /// <summary>The strata whose rows one thread completes and reduces at a time.</summary>
    public static int ChunkStrata(int columns) => Math.Max(4 * columns, (1 << 15) / columns);

    /// <summary>Strata whose precision matrices are stacked for one product.</summary>
    public static int StackedStrata(int order) => Math.Clamp((1 << 19) / (order * order), 1, 256);
}
