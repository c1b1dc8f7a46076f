namespace Wilks.Kernel;

/// <summary>What one row adds to one of some sums.</summary>
internal readonly record struct Addend(int Sum, double Value);

/// <summary>A coefficient 1 - D/E, where the observed disagreement D and the expected one E are functions of sums over the rows.</summary>
internal static class ChanceCorrected
{
    // Central differences with this relative step are good to about ten digits.
    private const double Step = 1e-5;

    public static double[] Sums(Row[] rows, int count, Func<Row, IEnumerable<Addend>> parts)
    {
        var sums = new double[count];
        foreach (Row row in rows)
        {
            foreach ((int sum, double value) in parts(row))
            {
                sums[sum] += row.Weight * value;
            }
        }

        return sums;
    }

    /// <summary>
    /// With an interval by the delta method, on the arcsine scale, on which agreement has a steady variance. If nobody
    /// disagrees, the lower bound allows for as many disagreements as could have been missed.
    /// </summary>
    public static Bounded Of(
        Row[] rows,
        int count,
        Func<Row, IEnumerable<Addend>> parts,
        Func<double[], (double Observed, double Expected)> disagreement,
        double alpha
    )
    {
        double[] sums = Sums(rows, count, parts);
        double Value(double[] of) => disagreement(of) is var (observed, expected) ? 1 - (observed / expected) : double.NaN;
        double Slope(int k)
        {
            double[] moved = [.. sums];
            moved[k] = sums[k] * (1 + Step);
            double above = Value(moved);
            moved[k] = sums[k] * (1 - Step);
            return (above - Value(moved)) / (2 * Step * sums[k]);
        }

        (double estimate, double people) = (Value(sums), rows.Sum(row => row.Weight));
        if (!double.IsFinite(estimate) || people < 2)
        {
            return Bounded.Unknown;
        }

        if (estimate >= 1)
        {
            double missed = 1 - Math.Pow(alpha / 2, 1 / (Clusters.Of(rows)?.Count ?? people));
            return new(1, Math.Max(-1, 1 - (missed / disagreement(sums).Expected)), 1);
        }

        double[] gradient = Vectors.Tabulate(count, k => sums[k] > 0 ? Slope(k) : 0);
        StandardError error = SandwichErrors.OfInfluences(
            rows,
            Array.ConvertAll(rows, row => parts(row).Sum(part => gradient[part.Sum] * part.Value))
        );
        double reach =
            FRatio.TwoSidedT(Math.Clamp(error.DegreesOfFreedom, 1, people - 1), alpha) * error.Value * Math.Sqrt(people / (people - 1));
        return estimate <= -1
            ? Bounded.Around(estimate, reach)
            : Bounded
                .Around(Math.Asin(estimate), reach / Math.Sqrt(1 - (estimate * estimate)))
                .Map(angle => Math.Sin(Math.Clamp(angle, -Math.PI / 2, Math.PI / 2))) with
            {
                Estimate = estimate,
            };
    }
}
