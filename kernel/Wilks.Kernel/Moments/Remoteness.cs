using System.Numerics;
using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>
/// How far each row lies from the others, in O(p) and before any fit: the mean square of its standardised scores, and of
/// the standardised differences of neighbouring scores. Those show a row that breaks a high correlation. It is near 1 on average.
/// </summary>
internal sealed class Remoteness
{
    private readonly int columns;
    private readonly double shareOfEach;

    // Of the scores, and of the steps from each to the next. All are padded with zeros to whole vectors of any width.
    private readonly double[] centre,
        scale,
        stepCentre,
        stepScale;

    /// <summary>Some typical rows set the centres and the scales.</summary>
    public Remoteness(ReadOnlySpan<double> typical, int columns)
    {
        this.columns = columns;
        shareOfEach = 1.0 / ((2 * columns) - 1);
        (centre, scale) = Yardstick(typical, ofSteps: false);
        (stepCentre, stepScale) = Yardstick(typical, ofSteps: true);
    }

    /// <summary>Missing scores add nothing.</summary>
    public void Compute(ReadOnlySpan<double> rows, Span<double> remoteness)
    {
        // Whole vectors run into the next rows, so the last rows take the plain loop.
        int vectorised = Math.Max(0, remoteness.Length - (centre.Length / columns) - 1);
        if (vectorised > 0)
        {
            InVectors(rows, remoteness[..vectorised]);
        }

        for (int i = vectorised; i < remoteness.Length; i++)
        {
            remoteness[i] = Plainly(rows.Slice(i * columns, columns));
        }
    }

    /// <summary>The cap keeps a square of it within range.</summary>
    private double Average(double sum) => double.MinNative(sum * shareOfEach, 1e30);

    private double Plainly(ReadOnlySpan<double> row)
    {
        double sum = 0;
        for (int j = 0; j < columns; j++)
        {
            double level = (row[j] - centre[j]) * scale[j],
                step = j + 1 < columns ? (row[j + 1] - row[j] - stepCentre[j]) * stepScale[j] : 0;
            sum += (double.IsNaN(level) ? 0 : level * level) + (double.IsNaN(step) ? 0 : step * step);
        }

        return Average(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void InVectors(ReadOnlySpan<double> rows, Span<double> remoteness)
    {
        fixed (
            double* first = rows,
                centres = centre,
                scales = scale,
                stepCentres = stepCentre,
                stepScales = stepScale
        )
        {
            double* row = first;
            nint width = columns;
            for (int i = 0; i < remoteness.Length; i++, row += width)
            {
                Vector<double> levels = default,
                    steps = default;
                for (nint j = 0; j < width; j += Vector<double>.Count)
                {
                    Vector<double> scores = Vector.Load(row + j),
                        level = (scores - Vector.Load(centres + j)) * Vector.Load(scales + j),
                        step = (Vector.Load(row + j + 1) - scores - Vector.Load(stepCentres + j)) * Vector.Load(stepScales + j);
                    levels += Vector.AndNot(level * level, Vector.IsNaN(level));
                    steps += Vector.AndNot(step * step, Vector.IsNaN(step));
                }

                remoteness[i] = Average(Vector.Sum(levels + steps));
            }
        }
    }

    /// <summary>Each column's mean and 1/SD, from sums about its first value.</summary>
    private (double[] Centre, double[] Scale) Yardstick(ReadOnlySpan<double> rows, bool ofSteps)
    {
        const int WidestVector = 8;
        double[] means = new double[columns + WidestVector],
            scales = new double[means.Length];
        for (int j = 0; j < (ofSteps ? columns - 1 : columns); j++)
        {
            double origin = double.NaN,
                sum = 0,
                squares = 0;
            int count = 0;
            for (int place = j; place < rows.Length; place += columns)
            {
                double value = ofSteps ? rows[place + 1] - rows[place] : rows[place];
                if (!double.IsNaN(value))
                {
                    origin = count++ == 0 ? value : origin;
                    sum += value - origin;
                    squares += (value - origin) * (value - origin);
                }
            }

            double scatter = squares - (sum * sum / count);
            (means[j], scales[j]) = scatter > 0 ? (origin + (sum / count), Math.Sqrt(count / scatter)) : (0, 0);
        }

        return (means, scales);
    }
}
