using BenchmarkDotNet.Attributes;
using Wilks.Kernel;

namespace Wilks.Benchmarks;

[MemoryDiagnoser]
public class CrossProductBenchmarks
{
    private double[] rows = [];

    [Params(4, 20, 100, 1000)]
    public int Columns { get; set; }

    [GlobalSetup]
    public void Draw() => rows = Inputs.Rows(20_000_000 / Columns, Columns);

    [Benchmark(Baseline = true)]
    public Moments Widest() => Reduction.Of(rows, Columns, 1, Width.Best);

    [Benchmark]
    public Moments Bits256() => Reduction.Of(rows, Columns, 1, Width.Bits256);

    [Benchmark]
    public Moments AllThreads() => Moments.Of(rows, Columns);
}

[MemoryDiagnoser]
public class CholeskyBenchmarks
{
    private double[] matrix = [],
        work = [];

    [Params(4, 32, 100, 1000)]
    public int Order { get; set; }

    [GlobalSetup]
    public void Build() => (matrix, work) = (Inputs.Compound(Order), new double[Order * Order]);

    [Benchmark]
    public double LogDeterminant() => KernelRaces.LogDeterminant(matrix, work, Order, Width.Best);
}

public class LawBenchmarks
{
    [Params(3, 10, 100)]
    public int Forms { get; set; }

    [Benchmark]
    public double PValue() => LawRace.Law(Forms, 3 * Forms).UpperTail(0.8 * Forms * Forms);
}
