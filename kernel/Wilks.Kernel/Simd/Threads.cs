using System.Runtime.ExceptionServices;

namespace Wilks.Kernel;

internal static class Threads
{
    /// <summary>Runs body(0), ..., body(count - 1) on up to so many threads. A failure is raised as itself.</summary>
    public static void For(int count, int threads, Action<int> body)
    {
        if (threads > 1)
        {
            InParallel(count, threads, body);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            body(i);
        }
    }

    private static void InParallel(int count, int threads, Action<int> body)
    {
        try
        {
            // Each thread takes the next index as it comes free, so that unequal items stay balanced.
            int next = -1;
            Parallel.For(0, Math.Min(count, threads), (_, loop) =>
            {
                for (int i; !loop.IsExceptional && (i = Interlocked.Increment(ref next)) < count;)
                {
                    body(i);
                }
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
