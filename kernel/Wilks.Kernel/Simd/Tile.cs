using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Wilks.Kernel;

/// <summary>
/// The micro-kernel: C += ±A'B on packed panels, for a block of C that is one panel high and up to three
/// wide and lives in registers. Cross-products, Cholesky factors and triangular solves are loops around it.
/// </summary>
internal static unsafe class Tile<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    /// <summary>Adds sign·A'B to C, and meanwhile prefetches one vector of <paramref name="ahead"/> for each row of A.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(int vectors, int depth, double sign, double* a, double* b, nint strideB, double* c, nint strideC, double* ahead)
    {
        if (vectors == 3)
        {
            Add<Three>(depth, sign, a, b, strideB, c, strideC, ahead);
        }
        else if (vectors == 2)
        {
            Add<Two>(depth, sign, a, b, strideB, c, strideC, ahead);
        }
        else
        {
            Add<One>(depth, sign, a, b, strideB, c, strideC, ahead);
        }
    }

    // The tests of Lanes and Count are constants, so each instantiation compiles to one straight loop.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Add<TAcross>(int depth, double sign, double* a, double* b, nint strideB, double* c, nint strideC, double* ahead)
        where TAcross : struct, IAcross
    {
        Row<TAcross> r0 = default,
            r1 = default,
            r2 = default,
            r3 = default,
            r4 = default,
            r5 = default,
            r6 = default,
            r7 = default;
        for (double* end = a + (depth * TSimd.Lanes); a < end; a += TSimd.Lanes, b += TSimd.Lanes, ahead += TSimd.Lanes)
        {
            if (Sse.IsSupported)
            {
                Sse.Prefetch1(ahead);
            }

            TVector b0 = TSimd.Load(b);
            TVector b1 = TAcross.Count > 1 ? TSimd.Load(b + strideB) : default;
            TVector b2 = TAcross.Count > 2 ? TSimd.Load(b + (2 * strideB)) : default;
            r0.Add(a[0], b0, b1, b2);
            r1.Add(a[1], b0, b1, b2);
            if (TSimd.Lanes > 2)
            {
                r2.Add(a[2], b0, b1, b2);
                r3.Add(a[3], b0, b1, b2);
            }

            if (TSimd.Lanes > 4)
            {
                r4.Add(a[4], b0, b1, b2);
                r5.Add(a[5], b0, b1, b2);
                r6.Add(a[6], b0, b1, b2);
                r7.Add(a[7], b0, b1, b2);
            }
        }

        r0.AddTo(sign, c, strideC);
        r1.AddTo(sign, c + TSimd.Lanes, strideC);
        if (TSimd.Lanes > 2)
        {
            r2.AddTo(sign, c + (2 * TSimd.Lanes), strideC);
            r3.AddTo(sign, c + (3 * TSimd.Lanes), strideC);
        }

        if (TSimd.Lanes > 4)
        {
            r4.AddTo(sign, c + (4 * TSimd.Lanes), strideC);
            r5.AddTo(sign, c + (5 * TSimd.Lanes), strideC);
            r6.AddTo(sign, c + (6 * TSimd.Lanes), strideC);
            r7.AddTo(sign, c + (7 * TSimd.Lanes), strideC);
        }
    }

    /// <summary>One row of a tile.</summary>
    private struct Row<TAcross>
        where TAcross : struct, IAcross
    {
        private TVector first,
            second,
            third;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double multiple, TVector b0, TVector b1, TVector b2)
        {
            TVector factor = TSimd.Broadcast(multiple);
            first = TSimd.MultiplyAdd(factor, b0, first);
            if (TAcross.Count > 1)
            {
                second = TSimd.MultiplyAdd(factor, b1, second);
            }

            if (TAcross.Count > 2)
            {
                third = TSimd.MultiplyAdd(factor, b2, third);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(double multiple, double* target, nint stride)
        {
            TVector factor = TSimd.Broadcast(multiple);
            TSimd.Store(TSimd.MultiplyAdd(factor, first, TSimd.Load(target)), target);
            if (TAcross.Count > 1)
            {
                TSimd.Store(TSimd.MultiplyAdd(factor, second, TSimd.Load(target + stride)), target + stride);
            }

            if (TAcross.Count > 2)
            {
                TSimd.Store(TSimd.MultiplyAdd(factor, third, TSimd.Load(target + (2 * stride))), target + (2 * stride));
            }
        }
    }
}
