namespace Wilks.Kernel;

/// <summary>The number of vectors across a tile, as a type, so that the compiler sees a constant.</summary>
internal interface IAcross
{
    static abstract int Count { get; }
}

internal readonly struct One : IAcross
{
    public static int Count => 1;
}

internal readonly struct Two : IAcross
{
    public static int Count => 2;
}

internal readonly struct Three : IAcross
{
    public static int Count => 3;
}
