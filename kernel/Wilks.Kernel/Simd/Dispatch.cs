using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Wilks.Kernel;

/// <summary>Which version of an operation runs. Tests force each one.</summary>
internal enum Width
{
    /// <summary>The plain loops for small work, and otherwise the widest vectors that the processor has.</summary>
    Best,

    /// <summary>The plain loops, which are also the reference for the tiles.</summary>
    Scalar,
    Bits128,
    Bits256,
    Bits512,
}

/// <summary>An operation with its arguments, written plainly and once more over any vector width.</summary>
internal interface IOperation
{
    /// <summary>Whether packing would cost more than the tiles save.</summary>
    bool IsSmall { get; }

    void RunScalar();

    void Run<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : struct;
}

internal static class Dispatch
{
    private static readonly Width Widest =
        Vector512.IsHardwareAccelerated ? Width.Bits512
        : Vector256.IsHardwareAccelerated ? Width.Bits256
        : Width.Bits128;

    /// <summary>
    /// Where .NET prefers 256 bits though the processor has 512, as on Skylake, the wider tiles still win on wide matrices.
    /// On an EPYC, they make the cross-product of 100 columns 1.6 times as fast.
    /// </summary>
    public static Width ForOrder(int order, Width width) =>
        width == Width.Best && order >= Blocking.WideOrder && Avx512F.IsSupported ? Width.Bits512 : width;

    public static void Run<TOperation>(ref TOperation operation, Width width)
        where TOperation : struct, IOperation, allows ref struct
    {
        switch (
            width != Width.Best ? width
            : operation.IsSmall ? Width.Scalar
            : Widest
        )
        {
            case Width.Bits512:
                operation.Run<Simd512, Vector512<double>>();
                break;
            case Width.Bits256:
                operation.Run<Simd256, Vector256<double>>();
                break;
            case Width.Bits128:
                operation.Run<Simd128, Vector128<double>>();
                break;
            default:
                operation.RunScalar();
                break;
        }
    }
}
