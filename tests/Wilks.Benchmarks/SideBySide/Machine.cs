using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Wilks.Kernel;

namespace Wilks.Benchmarks;

/// <summary>One core's limits, measured.</summary>
internal static class Machine
{
    /// <summary>Long enough to include a spell in which nothing else shares the core.</summary>
    public const double LongSeconds = 8;

    private const int Rounds = 100_000,
        Chains = 12;

    public static double PeakFlops { get; } =
        Vector512.IsHardwareAccelerated ? Flops<Simd512, Vector512<double>>() : Flops<Simd256, Vector256<double>>();

    public static double PeakBytes { get; } = Bytes(Vectors.Filled(1 << 25, 1));

    private static double Bytes(double[] values) =>
        8.0 * values.Length / Race.Time(() => TensorPrimitives.Sum<double>(values), LongSeconds).Seconds;

    private static double Flops<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : struct => 2.0 * Rounds * Chains * TSimd.Lanes / Race.Time(MultiplyAdds<TSimd, TVector>, LongSeconds).Seconds;

    /// <summary>Enough independent chains to hide the latency of a fused multiply-add.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe double MultiplyAdds<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        TVector x = TSimd.Broadcast(0.5);
        TVector a = TSimd.Broadcast(1),
            b = TSimd.Broadcast(2),
            c = TSimd.Broadcast(3),
            d = TSimd.Broadcast(4),
            e = TSimd.Broadcast(5),
            f = TSimd.Broadcast(6);
        TVector g = TSimd.Broadcast(7),
            h = TSimd.Broadcast(8),
            i = TSimd.Broadcast(9),
            j = TSimd.Broadcast(10),
            k = TSimd.Broadcast(11),
            l = TSimd.Broadcast(12);
        for (int round = 0; round < Rounds; round++)
        {
            (a, b, c) = (TSimd.MultiplyAdd(x, x, a), TSimd.MultiplyAdd(x, x, b), TSimd.MultiplyAdd(x, x, c));
            (d, e, f) = (TSimd.MultiplyAdd(x, x, d), TSimd.MultiplyAdd(x, x, e), TSimd.MultiplyAdd(x, x, f));
            (g, h, i) = (TSimd.MultiplyAdd(x, x, g), TSimd.MultiplyAdd(x, x, h), TSimd.MultiplyAdd(x, x, i));
            (j, k, l) = (TSimd.MultiplyAdd(x, x, j), TSimd.MultiplyAdd(x, x, k), TSimd.MultiplyAdd(x, x, l));
        }

        // Folded in registers: a call while the chains are live would put them on the stack.
        a = TSimd.MultiplyAdd(TSimd.MultiplyAdd(a, b, c), TSimd.MultiplyAdd(d, e, f), TSimd.MultiplyAdd(g, h, i));
        double* lanes = stackalloc double[8];
        TSimd.Store(TSimd.MultiplyAdd(a, j, TSimd.Multiply(k, l)), lanes);
        return lanes[0];
    }
}
