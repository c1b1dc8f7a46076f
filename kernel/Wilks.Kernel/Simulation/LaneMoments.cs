using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Wasm;

namespace Wilks.Kernel;

/// <summary>One group's means and scatter in each lane.</summary>
internal sealed class LaneMoments(int variables, double count)
{
    public double Count => count;

    /// <summary>Sums, until <see cref="Centre"/> makes them means.</summary>
    public Vector<double>[] Mean { get; } = new Vector<double>[variables];

    /// <summary>The lower triangle of the products, until <see cref="Centre"/> makes it the whole scatter.</summary>
    public Vector<double>[] Scatter { get; } = new Vector<double>[variables * variables];

    /// <summary>Adds four rows at once, so that each sum is loaded and stored a quarter as often. Rows of zeros add nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddFour(ReadOnlySpan<Vector<double>> rows)
    {
        int p = variables;
        ReadOnlySpan<Vector<double>> w = rows[..p],
            x = rows.Slice(p, p),
            y = rows.Slice(2 * p, p),
            z = rows.Slice(3 * p, p);
        for (int i = 0; i < w.Length; i++)
        {
            (Vector<double> wi, Vector<double> xi, Vector<double> yi, Vector<double> zi) = (w[i], x[i], y[i], z[i]);
            Span<Vector<double>> products = Scatter.AsSpan(i * p, i + 1);
            Mean[i] += wi + xi + (yi + zi);
            for (int j = 0; j < products.Length; j++)
            {
                Vector<double> sum = MultiplyAdd(xi, x[j], MultiplyAdd(wi, w[j], products[j]));
                products[j] = MultiplyAdd(zi, z[j], MultiplyAdd(yi, y[j], sum));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Centre()
    {
        for (int i = 0; i < variables; i++)
        {
            Mean[i] /= count;
            for (int j = 0; j <= i; j++)
            {
                Scatter[(j * variables) + i] = Scatter[(i * variables) + j] -= count * Mean[i] * Mean[j];
            }
        }
    }

    /// <summary>R x̄ and R V R'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LaneMoments Rotated(Dense rotation)
    {
        int p = variables;
        var rotated = new LaneMoments(p, count);
        var half = new Vector<double>[p];
        for (int i = 0; i < p; i++)
        {
            rotated.Mean[i] = Dot(rotation.Row(i), Mean);
            for (int k = 0; k < p; k++)
            {
                half[k] = Dot(rotation.Row(i), Scatter.AsSpan(k * p, p));
            }

            for (int j = 0; j <= i; j++)
            {
                rotated.Scatter[(j * p) + i] = rotated.Scatter[(i * p) + j] = Dot(rotation.Row(j), half);
            }
        }

        return rotated;
    }

    /// <summary>As <see cref="Simd128.MultiplyAdd"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c) =>
        PackedSimd.IsSupported ? (a * b) + c : Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Dot(ReadOnlySpan<double> weights, ReadOnlySpan<Vector<double>> values)
    {
        Vector<double> sum = default;
        for (int k = 0; k < weights.Length; k++)
        {
            sum += values[k] * weights[k];
        }

        return sum;
    }
}
