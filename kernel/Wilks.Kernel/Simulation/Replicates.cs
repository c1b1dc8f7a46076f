using MathNet.Numerics.Random;

namespace Wilks.Kernel;

/// <summary>Seeded trials on many threads. Each trial has its own stream, so the results are the same on any number of them.</summary>
internal static class Replicates
{
    public static T[] Run<T>(
        int count,
        int seed,
        int threads,
        Func<Random, T> trial,
        IProgress<double>? progress,
        CancellationToken cancellation,
        int firstStream = 0
    )
    {
        var results = new T[count];
        For(count, threads, progress, index => results[index] = trial(Stream(seed, firstStream + index)), cancellation);
        return results;
    }

    /// <summary>Runs numbered pieces of work, and reports the share that is done.</summary>
    public static void For(int count, int threads, IProgress<double>? progress, Action<int> work, CancellationToken cancellation)
    {
        int done = 0,
            reportEvery = Math.Max(1, count / 200);
        Threads.For(count, threads, index =>
        {
            cancellation.ThrowIfCancellationRequested();
            work(index);
            if (Interlocked.Increment(ref done) is var finished && (finished % reportEvery == 0 || finished == count))
            {
                progress?.Report((double)finished / count);
            }
        });
    }

    /// <summary>The golden-ratio multiplier spreads neighbouring seeds far apart, so that their trials do not overlap.</summary>
    public static Random Stream(int seed, int index) =>
        new Xoshiro256StarStar(unchecked((seed * (int)0x9E3779B9) + index), threadSafe: false);
}
