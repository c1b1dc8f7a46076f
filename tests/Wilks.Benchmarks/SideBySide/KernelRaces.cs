using System.Globalization;
using System.Runtime.InteropServices;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;
using Wilks.Kernel;

namespace Wilks.Benchmarks;

/// <summary>The cross-product and Cholesky kernels against OpenBLAS and Math.NET.</summary>
internal static class KernelRaces
{
    public static void Run()
    {
        Console.WriteLine($"\nOne core does {Machine.PeakFlops / 1e9:F0} GFLOP/s, and reads {Machine.PeakBytes / 1e9:F0} GB/s.");
        Race.Heading("centred cross-product");
        foreach ((int rows, int columns) in new[] { (2_000_000, 4), (1_000_000, 20), (200_000, 100), (20_000, 1000) })
        {
            CrossProduct(rows, columns);
        }

        Race.Heading("Cholesky and log-determinant");
        Control.UseSingleThread();
        foreach (int order in new[] { 4, 8, 16, 24, 32, 100, 300, 1000 })
        {
            Factor(order);
        }
    }

    /// <summary>Copies the matrix first, as both peers do.</summary>
    public static double LogDeterminant(double[] matrix, double[] work, int order, Width width)
    {
        matrix.AsSpan().CopyTo(work);
        return Cholesky.TryFactor(work, order, out _, width) ? Cholesky.LogDeterminant(work, order) : double.NaN;
    }

    private static void CrossProduct(int rows, int columns)
    {
        double[] values = Inputs.Rows(rows, columns);
        Lap Time(int threads, Width width)
        {
            Moments moments = null!;
            Lap lap = Race.Time(() => (moments = Reduction.Of(values, columns, threads, width)).Count, Machine.LongSeconds);
            return lap with { Answer = moments.Scatter.ToArray().Sum() + (rows * Math.Pow(moments.Mean.ToArray().Sum(), 2)) }; // 1'X'X1
        }

        Lap one = Time(1, Width.Best);
        double flops = (double)rows * columns * (columns + 1) / one.Seconds,
            bytes = 8.0 * values.Length / one.Seconds;
        string remarks =
            $"{flops / Machine.PeakFlops:P0} of peak FLOP/s, {bytes / Machine.PeakBytes:P0} of memory speed; 256-bit {Race.Show(Time(1, Width.Bits256).Seconds)}";
        Race.Report(
            $"{rows:N0} × {columns}, one thread",
            one,
            "dsyrk",
            Blas("dsyrk", values, columns),
            columns <= 20 ? 1.5 : 1.1,
            1e-9,
            remarks
        );
        if (columns >= 20)
        {
            Race.Report($"{rows:N0} × {columns}, two threads", Time(2, Width.Best), "one thread", one, 1.7, 0);
        }
    }

    private static void Factor(int order)
    {
        double[] matrix = Inputs.Compound(order),
            work = new double[order * order];
        Lap ours = Race.Time(() => LogDeterminant(matrix, work, order, Width.Best));
        long before = GC.GetAllocatedBytesForCurrentThread();
        _ = LogDeterminant(matrix, work, order, Width.Best);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        var theirs = new DenseMatrix(order, order, matrix);
        Race.Report(
            $"order {order}",
            ours,
            "Math.NET",
            Race.Time(() => theirs.Cholesky().DeterminantLn),
            order > 8 ? 5 : 0,
            1e-10,
            $"{allocated} bytes allocated"
        );
        if (order >= 100)
        {
            Lap narrow = Race.Time(() => LogDeterminant(matrix, work, order, Width.Bits256));
            string remarks =
                $"{Math.Pow(order, 3) / 3 / ours.Seconds / Machine.PeakFlops:P0} of peak FLOP/s; 256-bit {Race.Show(narrow.Seconds)}";
            Race.Report($"order {order}", ours, "dpotrf", Blas("dpotrf", matrix, order), 1.1, 1e-10, remarks);
        }
    }

    private static Lap? Blas(string routine, double[] values, int columns)
    {
        string path = Path.Join(Inputs.Folder, "matrix.bin");
        File.WriteAllBytes(path, MemoryMarshal.AsBytes(values.AsSpan()));
        var run = Race.Run(
            "/usr/bin/python3",
            [Race.Peer("blas.py"), routine, path, $"{columns}"],
            ("OPENBLAS_NUM_THREADS", "1"),
            Race.BlasCore
        );
        File.Delete(path);
        return
            run?.Output.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray()
                is [double seconds, double answer]
            ? new Lap(seconds, answer)
            : null;
    }
}
