namespace Wilks.Kernel;

/// <summary>A reliability, with the standard error of ln(1 - reliability), on which scale its law is nearly normal.</summary>
internal sealed record Coefficient(double Value, StandardError LogMissError);

/// <summary>The reliability of the sum of all the forms of one sample.</summary>
internal static class Coefficients
{
    /// <summary>Cronbach's α, for which 1 - α = (p tr Σ - 1'Σ1) / ((p - 1) 1'Σ1).</summary>
    public static Coefficient Alpha(Estimate point, Precision precision)
    {
        int p = point.Variables;
        Dense covariance = point.CovarianceOf(0);
        double total = Vectors.Sum(covariance.Values),
            excess = (p * Vectors.Sum(covariance.DiagonalEntries())) - total;
        Total[] totals = [.. Vectors.Tabulate(p, j => Total.Of(0, [j])), Total.Of(0, Vectors.Indices(p))];
        double[] byVariance = [.. Vectors.Filled(p, p / excess), -(1 / excess) - (1 / total)];
        return new(1 - (excess / ((p - 1) * total)), precision.Of(totals).Of(Vectors.Indices(p + 1), new double[p + 1], byVariance));
    }

    /// <summary>Alpha from a covariance matrix that may be singular, with Feldt's interval: (1 - α)/(1 - α̂) has an F law.</summary>
    public static Bounded AlphaByFeldt(Dense covariance, double people, double alpha)
    {
        double p = covariance.Rows,
            value = p / (p - 1) * (1 - (Vectors.Sum(covariance.DiagonalEntries()) / Vectors.Sum(covariance.Values)));
        (double ofPeople, double ofError) = (people - 1, (people - 1) * (p - 1));
        return new(
            value,
            1 - ((1 - value) * FRatio.CriticalValue(ofPeople, ofError, alpha / 2)),
            1 - ((1 - value) / FRatio.CriticalValue(ofError, ofPeople, alpha / 2))
        );
    }

    /// <summary>Each form's correlation with the sum of the others.</summary>
    public static double[] WithTheRest(Dense covariance)
    {
        double total = Vectors.Sum(covariance.Values);
        double Of(int j)
        {
            double shared = Vectors.Sum(covariance.Row(j)) - covariance[j, j];
            return shared / Math.Sqrt(covariance[j, j]) / Math.Sqrt(total - (2 * shared) - covariance[j, j]);
        }

        return Vectors.Tabulate(covariance.Rows, Of);
    }

    public static double[] AlphaWithoutEach(Dense covariance)
    {
        double total = Vectors.Sum(covariance.Values),
            trace = Vectors.Sum(covariance.DiagonalEntries()),
            left = covariance.Rows - 1;
        double Without(int j) =>
            left / (left - 1) * (1 - ((trace - covariance[j, j]) / (total - (2 * Vectors.Sum(covariance.Row(j))) + covariance[j, j])));
        return Vectors.Tabulate(covariance.Rows, j => left > 1 ? Without(j) : double.NaN);
    }

    /// <summary>McDonald's ω = (Σλ)² / ((Σλ)² + Σψ), from a congeneric fit.</summary>
    public static Coefficient Omega(Estimate point, Precision precision)
    {
        int p = point.Variables;
        (double loadings, double errors) = Sums(point);
        double total = (loadings * loadings) + errors;
        double[] gradient = [.. Vectors.Filled(p, -2 * loadings / total), .. Vectors.Filled(p, (1 / errors) - (1 / total))];
        return new(Share(loadings, errors), precision.OfCurve(0, [gradient])[0]);
    }

    /// <summary>The others keep the loadings that all the forms gave them.</summary>
    public static double[] OmegaWithoutEach(Estimate point)
    {
        (double[] theta, int p) = (point.Place!.Theta, point.Variables);
        (double loadings, double errors) = Sums(point);
        return Vectors.Tabulate(p, j => Share(loadings - theta[j], errors - theta[p + j]));
    }

    /// <summary>The share of a variance that is true.</summary>
    public static double Share(double loading, double errorVariance) => loading * loading / ((loading * loading) + errorVariance);

    private static (double Loadings, double Errors) Sums(Estimate point) =>
        (Vectors.Sum(point.Place!.Theta.AsSpan(0, point.Variables)), Vectors.Sum(point.Place.Theta.AsSpan(point.Variables)));
}
