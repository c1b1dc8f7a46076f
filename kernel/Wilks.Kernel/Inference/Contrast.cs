namespace Wilks.Kernel;

/// <summary>
/// One member of a set against the average of some others: the difference of means, that difference over the root
/// mean variance of all those members, and the log ratio of standard deviations.
/// </summary>
internal sealed record Contrast(
    double Difference,
    StandardError DifferenceError,
    double Standardised,
    StandardError StandardisedError,
    double LogSdRatio,
    StandardError LogSdRatioError
)
{
    /// <summary>
    /// The same with errors no smaller than so many people would give, if they were normal, or if each added <paramref name="noise"/>
    /// to the variance of ln SD. A small group that happens to lack its tail, or to have two values, has a sandwich error near 0.
    /// </summary>
    public Contrast AtLeastThatOf(double people, double noise) =>
        this with
        {
            DifferenceError = DifferenceError with
            {
                Value = double.MaxNumber(DifferenceError.Value, Difference / Standardised / Math.Sqrt(people)),
            },
            LogSdRatioError = LogSdRatioError with
            {
                Value = Math.Max(LogSdRatioError.Value, Math.Sqrt(double.MaxNumber(0.5, noise) / (people - 1))),
            },
        };
}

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
    public Contrasts(Measures members, double[] unbias)
    {
        static double[] WithSum(double[] values) => [.. values, Vectors.Sum(values)];
        means = WithSum(Array.ConvertAll(members.Means, mean => mean - members.Means[0]));
        variances = WithSum(Vectors.Tabulate(unbias.Length, i => unbias[i] * members.Variances[i]));
        meanInflation = [.. Array.ConvertAll(unbias, Math.Sqrt), 1];
        varianceInflation = [.. Array.ConvertAll(unbias, factor => factor * factor), 1];
        errors = members.Errors.WithSums(meanInflation[..^1], varianceInflation[..^1]);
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
            errors.Of(among, Inflated(meanInflation, i => contrast[i]), new double[among.Length]),
            difference / sd,
            errors.Of(among, gapByMean, gapByVariance),
            Math.Log(own / otherVariance) / 2,
            errors.Of(among, new double[among.Length], ratioByVariance)
        );
    }
}
