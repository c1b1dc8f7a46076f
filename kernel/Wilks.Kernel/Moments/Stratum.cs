namespace Wilks.Kernel;

/// <summary>
/// The rows of one group that observe the same E·x. E selects the ascending columns <paramref name="Observed"/>;
/// or it is <paramref name="Combinations"/>, and those are the columns that it involves.
/// </summary>
internal sealed record Stratum(int Group, int[] Observed, Dense? Combinations, Moments Moments)
{
    public bool IsComplete(int variables) => Combinations is null && Observed.Length == variables;

    /// <summary>E·μ.</summary>
    public double[] Observe(ReadOnlySpan<double> mean) => Combinations?.Times(mean) ?? Vectors.Pick(mean, Observed);

    /// <summary>EΣE'.</summary>
    public Dense Observe(Dense covariance) => Combinations?.Around(covariance) ?? covariance.Pick(Observed, Observed);

    /// <summary>The same design with the moments that <paramref name="count"/> rows have on average in a population.</summary>
    public Stratum Expecting(double count, ReadOnlySpan<double> mean, Dense covariance) =>
        this with
        {
            Moments = new Moments(count, Observe(mean), Observe(covariance).Scaled(count)),
        };
}
