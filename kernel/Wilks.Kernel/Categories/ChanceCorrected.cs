using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

/// <summary>How far apart two categories are.</summary>
internal enum Apart
{
    /// <summary>Any two that differ are as far apart as any others.</summary>
    Alike,
    Linear,
    Quadratic,
}

/// <summary>A coefficient 1 - D/E, where the observed disagreement D and the expected one E are functions of sums over the cases.</summary>
internal static class ChanceCorrected
{
    /// <summary>The distances among categories that stand at these places.</summary>
    public static Dense Distances(double[] places, Apart apart)
    {
        double Between(double a, double b) =>
            apart switch
            {
                Apart.Linear => Math.Abs(a - b),
                Apart.Quadratic => (a - b) * (a - b),
                _ => a == b ? 0 : 1,
            };
        return new(places.Length, places.Length, [.. places.SelectMany(a => places.Select(b => Between(a, b)))]);
    }

    /// <summary>
    /// The jackknife's interval. A cell that is empty by chance adds nothing to that. So it also holds the plain interval with the
    /// <paramref name="added"/> cases, as Agresti and Coull's (1998) does for a share.
    /// </summary>
    public static Bounded Of<T>(T[] cases, IEnumerable<T> added, Jackknife<T>.Adder add, int width, OfSums figure, double alpha)
        where T : IWeighted
    {
        const double Step = 1e-5;
        (Jackknife<T> plain, Jackknife<T> padded) = (new(cases, width, add), new([.. cases, .. added], width, add));
        (double estimate, double centre) = (figure(plain.Sums), figure(padded.Sums));
        if (!double.IsFinite(estimate) || plain.People < 2)
        {
            return Bounded.Unknown;
        }

        double Tangent(ReadOnlySpan<double> sums) =>
            (figure(Vectors.Plus(padded.Sums, Step, Vectors.Plus(sums, -1, padded.Sums))) - centre) / Step;
        return new Bounded(estimate, estimate, estimate)
            .Holding(OnArcsine(estimate, plain.ErrorOf(figure).Value * FRatio.TwoSidedT(plain.People - 1, alpha)))
            .Holding(OnArcsine(centre, padded.ErrorOf(Tangent).Value * -Normal.InvCDF(0, 1, alpha / 2)));
    }

    /// <summary>Two cases, each spread over the categories: one that agrees, and one that takes a category for the next. With no order, the last has the first for its next.</summary>
    public static IEnumerable<Reading> TwoMoreCases(int size, bool areOrdered)
    {
        int links = areOrdered ? size - 1 : size;
        Reading[] Misses(int a) => [new(a, (a + 1) % size, 0.5 / links), new((a + 1) % size, a, 0.5 / links)];
        return Enumerable.Range(0, size).Select(a => new Reading(a, a, 1.0 / size)).Concat(Enumerable.Range(0, links).SelectMany(Misses));
    }

    /// <summary>On that scale agreement has a steady variance.</summary>
    private static Bounded OnArcsine(double value, double reach) =>
        Math.Abs(value) >= 1
            ? Bounded.Around(value, reach).Map(bound => Math.Min(1, bound))
            : Bounded
                .Around(Math.Asin(value), reach / Math.Sqrt(1 - (value * value)))
                .Map(angle => Math.Sin(Math.Clamp(angle, -Math.PI / 2, Math.PI / 2)));
}
