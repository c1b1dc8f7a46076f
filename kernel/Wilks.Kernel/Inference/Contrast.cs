namespace Wilks.Kernel;

/// <summary>
/// One member of a set against the average of some others: the difference of means, that difference over the root
/// mean variance of all those members, and the log ratio of standard deviations.
/// </summary>
internal sealed record Contrast(
    double Difference,
    double Standardised,
    StandardError StandardisedError,
    double LogSdRatio,
    StandardError LogSdRatioError
);

/// <summary>Contrasts among some totals, with errors by the delta method.</summary>
internal sealed class Contrasts
{
    // Each has one more entry, for the sum over all members.
    private readonly double[] means,
        variances,
        meanInflation,
        varianceInflation;
    private readonly JointErrors errors;

    /// <summary>Variances are multiplied by <paramref name="unbias"/>, and the errors grow to match.</summary>
    public Contrasts(Estimate point, Precision precision, Total[] members, double[] unbias)
    {
        static double[] WithSum(double[] values) => [.. values, Vectors.Sum(values)];
        means = WithSum(Array.ConvertAll(members, member => member.Mean(point) - members[0].Mean(point)));
        variances = WithSum(Vectors.Tabulate(members.Length, i => unbias[i] * members[i].Variance(point)));
        meanInflation = [.. Array.ConvertAll(unbias, Math.Sqrt), 1];
        varianceInflation = [.. Array.ConvertAll(unbias, factor => factor * factor), 1];
        errors = precision.Of(members).WithSums(meanInflation[..^1], varianceInflation[..^1]);
    }

    /// <summary>The average of the rest is (sum - own)/(k - 1).</summary>
    public Contrast AgainstTheRest(int member)
    {
        int k = means.Length - 1;
        double restVariance = Vectors.Sum(variances.AsSpan(..member)) + Vectors.Sum(variances.AsSpan((member + 1)..k));
        if (variances[member] <= restVariance)
        {
            return Of([member, k], [-1.0 / (k - 1), 1.0 / (k - 1)], [0, 1.0 / k], restVariance / (k - 1));
        }

        // One member that has most of the sum would cancel the others' digits, so they are named one by one.
        int[] all = [member, .. Vectors.Complement([member], k)];
        return Of(all, [0, .. Vectors.Filled(k - 1, 1.0 / (k - 1))], Vectors.Filled(k, 1.0 / k), restVariance / (k - 1));
    }

    public Contrast Between(int first, int second) => Of([first, second], [0, 1], [0.5, 0.5], variances[second]);

    /// <summary>The first of some entries, given the weights of all in what it is compared with and in the mean variance.</summary>
    private Contrast Of(int[] among, double[] inOther, double[] inLevel, double otherVariance)
    {
        double[] Inflated(double[] inflation, Func<int, double> gradient) =>
            Vectors.Tabulate(among.Length, i => inflation[among[i]] * gradient(i));
        double[] contrast = Vectors.Tabulate(among.Length, i => (i == 0 ? 1 : 0) - inOther[i]);
        double own = variances[among[0]],
            level = Vectors.Dot(inLevel, Vectors.Pick(variances, among)),
            difference = Vectors.Dot(contrast, Vectors.Pick(means, among)),
            sd = Math.Sqrt(level);
        double[] gapByMean = Inflated(meanInflation, i => contrast[i] / sd),
            gapByVariance = Inflated(varianceInflation, i => -difference / sd * inLevel[i] / (2 * level)),
            ratioByVariance = Inflated(varianceInflation, i => ((i == 0 ? 1 / own : 0) - (inOther[i] / otherVariance)) / 2);
        return new Contrast(
            difference,
            difference / sd,
            errors.Of(among, gapByMean, gapByVariance),
            Math.Log(own / otherVariance) / 2,
            errors.Of(among, new double[among.Length], ratioByVariance)
        );
    }
}
