using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wilks.Kernel;

/// <summary>
/// How far each row lies from the others, in O(p) and before any fit: the mean square of its standardised scores, and of
/// the standardised differences of neighbouring scores. Those show a row that breaks a high correlation. It is near 1 on average.
/// </summary>
internal sealed class Remoteness
{
    private const int LeadingRows = 256;

    private readonly int columns;

    // Of the scores, and of the steps from each to the next. All are padded with zeros to whole vectors of any width.
    private readonly double[] centre,
        scale,
        stepCentre,
        stepScale;

    private Remoteness(ReadOnlySpan<double> leading, int columns)
    {
        this.columns = columns;
        (centre, scale) = Yardstick(leading, ofSteps: false);
        (stepCentre, stepScale) = Yardstick(leading, ofSteps: true);
    }

    /// <summary>The first rows set the centres and the scales. Missing scores add nothing.</summary>
    public static void Compute(ReadOnlySpan<double> rows, int columns, Span<double> remoteness)
    {
        var yardstick = new Remoteness(rows[..Math.Min(rows.Length, LeadingRows * columns)], columns);

        // Whole vectors run into the next rows, so the last rows take the plain loop.
        int vectorised =
            rows.Length < 4 * Blocking.SmallProduct ? 0 : Math.Max(0, remoteness.Length - (yardstick.centre.Length / columns) - 1);
        if (vectorised > 0)
        {
            yardstick.InVectors(rows, remoteness[..vectorised]);
        }

        for (int i = vectorised; i < remoteness.Length; i++)
        {
            remoteness[i] = yardstick.Plainly(rows.Slice(i * columns, columns));
        }
    }

    private double Average(double sum) => Math.Min(1e30, sum / ((2 * columns) - 1));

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
    private void InVectors(ReadOnlySpan<double> rows, Span<double> remoteness)
    {
        static ReadOnlySpan<Vector<double>> Whole(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
        int count = ((columns - 1) / Vector<double>.Count) + 1;
        ReadOnlySpan<Vector<double>> centres = Whole(centre)[..count],
            scales = Whole(scale)[..count],
            stepCentres = Whole(stepCentre)[..count],
            stepScales = Whole(stepScale)[..count];
        for (int i = 0; i < remoteness.Length; i++)
        {
            ReadOnlySpan<Vector<double>> scores = Whole(rows[(i * columns)..])[..count],
                next = Whole(rows[((i * columns) + 1)..])[..count];
            Vector<double> sum = default;
            for (int k = 0; k < count; k++)
            {
                Vector<double> level = (scores[k] - centres[k]) * scales[k],
                    step = (next[k] - scores[k] - stepCentres[k]) * stepScales[k];
                sum += Vector.AndNot(level * level, Vector.IsNaN(level)) + Vector.AndNot(step * step, Vector.IsNaN(step));
            }

            remoteness[i] = Average(Vector.Sum(sum));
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
                count = 0,
                sum = 0,
                squares = 0;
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
