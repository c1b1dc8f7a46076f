using MathNet.Numerics.Random;

namespace Wilks.Kernel;

/// <summary>Seeded trials on many threads. Each trial has its own stream, so the results are the same on any number of them.</summary>
internal static class Replicates
{
    public static T[] Run<T>(int count, int seed, Work work, Func<Random, T> trial, int firstStream = 0)
    {
        var results = new T[count];
        work.For(count, index => results[index] = trial(Stream(seed, firstStream + index)));
        return results;
    }

    /// <summary>The golden-ratio multiplier spreads neighbouring seeds far apart, so that their trials do not overlap.</summary>
    public static Random Stream(int seed, int index) =>
        new Xoshiro256StarStar(unchecked((seed * (int)0x9E3779B9) + index), threadSafe: false);
}
