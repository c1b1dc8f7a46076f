using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Wilks.Kernel;

/// <summary>Vector steps. Short ones take 128-bit loops, which leave at most one value over.</summary>
internal static class Vectors
{
    private const int Short = 40;

    /// <summary>target += multiple·source.</summary>
    public static void AddMultiple(Span<double> target, double multiple, ReadOnlySpan<double> source)
    {
        if (source.Length > Short)
        {
            AddLongMultiple(target, multiple, source);
            return;
        }

        ReadOnlySpan<Vector128<double>> pairs = Pairs(source);
        Span<Vector128<double>> targets = MemoryMarshal.Cast<double, Vector128<double>>(target)[..pairs.Length];
        Vector128<double> multiples = Vector128.Create(multiple);
        for (int i = 0; i < pairs.Length; i++)
        {
            targets[i] += multiples * pairs[i];
        }

        if (source.Length % 2 == 1)
        {
            target[source.Length - 1] += multiple * source[^1];
        }
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        if (a.Length > Short)
        {
            return TensorPrimitives.Dot(a, b);
        }

        ReadOnlySpan<Vector128<double>> left = Pairs(a),
            right = Pairs(b)[..left.Length];
        Vector128<double> sums = default;
        for (int i = 0; i < left.Length; i++)
        {
            sums += left[i] * right[i];
        }

        return Vector128.Sum(sums) + (a.Length % 2 == 1 ? a[^1] * b[a.Length - 1] : 0);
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

    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    public static int IndexOfLargest(ReadOnlySpan<double> values)
    {
        int largest = 0;
        for (int i = 1; i < values.Length; i++)
        {
            largest = values[i] > values[largest] ? i : largest;
        }

        return largest;
    }

    /// <summary>f(0), ..., f(count - 1).</summary>
    public static T[] Tabulate<T>(int count, Func<int, T> f)
    {
        var values = new T[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = f(i);
        }

        return values;
    }

    public static int[] Indices(int count) => Tabulate(count, i => i);

    /// <summary>The numbers below <paramref name="count"/> that an ascending list lacks.</summary>
    public static int[] Complement(ReadOnlySpan<int> ascending, int count)
    {
        var others = new int[count - ascending.Length];
        for (int j = 0, listed = 0; j < count; j++)
        {
            if (listed < ascending.Length && ascending[listed] == j)
            {
                listed++;
            }
            else
            {
                others[j - listed] = j;
            }
        }

        return others;
    }

    public static double[] Filled(int count, double value)
    {
        double[] filled = GC.AllocateUninitializedArray<double>(count);
        Array.Fill(filled, value);
        return filled;
    }

    // TensorPrimitives.MultiplyAdd stays in the JIT's first tier for the whole of a short run, and took a tenth of it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddLongMultiple(Span<double> target, double multiple, ReadOnlySpan<double> source)
    {
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(source);
        Span<Vector<double>> targets = MemoryMarshal.Cast<double, Vector<double>>(target)[..vectors.Length];
        var multiples = new Vector<double>(multiple);
        for (int i = 0; i < vectors.Length; i++)
        {
            targets[i] += multiples * vectors[i];
        }

        int done = vectors.Length * Vector<double>.Count;
        AddMultiple(target[done..], multiple, source[done..]);
    }

    private static ReadOnlySpan<Vector128<double>> Pairs(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector128<double>>(values);
}
