namespace Wilks.Kernel;

/// <summary>What a caller grants to a computation: so many threads, a token that stops it, and a listener to its progress.</summary>
internal sealed record Work(int Threads, IProgress<double>? Progress, CancellationToken Cancellation)
{
    private const int MostReports = 200;

    public static Work Alone { get; } = new(1, null, default);

    /// <summary>For one item of a parallel loop, so that the loops inside it add no threads.</summary>
    public Work ForItem => new(1, null, Cancellation);

    /// <summary>For a part that takes the progress from one share of the whole to another.</summary>
    public Work Part(double start, double finish) => Progress is null ? this : this with { Progress = new Share(Progress, start, finish) };

    /// <summary>Runs numbered items on the threads, and reports the share that is done.</summary>
    public void For(int count, Action<int> item)
    {
        int done = 0,
            reportEvery = Math.Max(1, count / MostReports);
        Kernel.Threads.For(count, Threads, index =>
        {
            Cancellation.ThrowIfCancellationRequested();
            item(index);
            if (Interlocked.Increment(ref done) is var finished && (finished % reportEvery == 0 || finished == count))
            {
                Progress?.Report((double)finished / count);
            }
        });
    }

    private sealed class Share(IProgress<double> whole, double start, double finish) : IProgress<double>
    {
        public void Report(double value) => whole.Report(((1 - value) * start) + (value * finish));
    }
}
