using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Wilks.Kernel;

/// <summary>Memory that will soon be read, and the bytes of it to fetch at each step.</summary>
internal readonly unsafe struct Ahead(void* start, nint step)
{
    public byte* Start => (byte*)start;

    public nint Step => step;
}

/// <summary>
/// The micro-kernel: C += ±A'B on packed panels, for a block of C that is one panel high and up to three
/// wide and lives in registers. Cross-products, Cholesky factors and triangular solves are loops around it.
/// </summary>
internal static unsafe class Tile<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    /// <summary>Adds sign·A'B to C, and meanwhile prefetches one step <paramref name="ahead"/> for each row of A.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(int vectors, int depth, double sign, double* a, double* b, nint strideB, double* c, nint strideC, Ahead ahead)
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

    /// <summary>Adds the three blocks of A'A on and above its diagonal, for two panels. Together they fill the registers as a wide tile does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void AddCorner(int depth, double* a, nint strideA, double* c, nint strideC, Ahead ahead)
    {
        Block<Two> upper = default;
        Block<One> lower = default;
        byte* next = ahead.Start;
        for (double* end = a + (depth * TSimd.Lanes); a < end; a += TSimd.Lanes, next += ahead.Step)
        {
            Prefetch(next);
            TVector right = TSimd.Load(a + strideA);
            upper.Add(a, TSimd.Load(a), right, default);
            lower.Add(a + strideA, right, default, default);
        }

        upper.AddTo(1, c, strideC);
        lower.AddTo(1, c + strideC + (TSimd.Lanes * TSimd.Lanes), strideC);
    }

    // The tests of Lanes and Count are constants, so each instantiation compiles to one straight loop.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Add<TAcross>(int depth, double sign, double* a, double* b, nint strideB, double* c, nint strideC, Ahead ahead)
        where TAcross : struct, IAcross
    {
        Block<TAcross> block = default;
        byte* next = ahead.Start;
        for (double* end = a + (depth * TSimd.Lanes); a < end; a += TSimd.Lanes, b += TSimd.Lanes, next += ahead.Step)
        {
            Prefetch(next);
            block.Add(
                a,
                TSimd.Load(b),
                TAcross.Count > 1 ? TSimd.Load(b + strideB) : default,
                TAcross.Count > 2 ? TSimd.Load(b + (2 * strideB)) : default
            );
        }

        block.AddTo(sign, c, strideC);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(byte* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(address);
        }
    }

    /// <summary>The sums of a tile: a row for each lane.</summary>
    private struct Block<TAcross>
        where TAcross : struct, IAcross
    {
        private Row<TAcross> r0,
            r1,
            r2,
            r3,
            r4,
            r5,
            r6,
            r7;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double* a, TVector b0, TVector b1, TVector b2)
        {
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

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(double sign, double* c, nint strideC)
        {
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
