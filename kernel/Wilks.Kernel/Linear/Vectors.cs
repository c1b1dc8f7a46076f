using System.Numerics.Tensors;

namespace Wilks.Kernel;

/// <summary>
/// Vector steps. Long ones go to <see cref="TensorPrimitives"/>. Short ones take a plain loop, which is as quick
/// and spares a small job the time to compile the vector code.
/// </summary>
internal static class Vectors
{
    private const int Short = 32;

    /// <summary>target += multiple·source.</summary>
    public static void AddMultiple(Span<double> target, double multiple, ReadOnlySpan<double> source)
    {
        if (source.Length > Short)
        {
            TensorPrimitives.MultiplyAdd(source, multiple, target, target);
            return;
        }

        for (int i = 0; i < source.Length; i++)
        {
            target[i] += multiple * source[i];
        }
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        if (a.Length > Short)
        {
            return TensorPrimitives.Dot(a, b);
        }

        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static void Scale(Span<double> target, double multiple)
    {
        foreach (ref double value in target)
        {
            value *= multiple;
        }
    }

    /// <summary>a + multiple·b, as a new vector.</summary>
    public static double[] Plus(ReadOnlySpan<double> a, double multiple, ReadOnlySpan<double> b)
    {
        double[] sum = a.ToArray();
        AddMultiple(sum, multiple, b);
        return sum;
    }

    public static double[] Pick(ReadOnlySpan<double> values, ReadOnlySpan<int> positions)
    {
        var picked = new double[positions.Length];
        for (int i = 0; i < picked.Length; i++)
        {
            picked[i] = values[positions[i]];
        }

        return picked;
    }

    /// <summary>The reverse of <see cref="Pick"/>.</summary>
    public static void Place(Span<double> target, ReadOnlySpan<int> positions, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < positions.Length; i++)
        {
            target[positions[i]] = values[i];
        }
    }

    public static int[] Indices(int count) => [.. Enumerable.Range(0, count)];
}
