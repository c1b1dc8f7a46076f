namespace Wilks.Kernel;

/// <summary>
/// One member of a set against the average of the others: the difference of means, that difference over the
/// set's root mean variance, and the log ratio of standard deviations. Standard errors are by the delta method.
/// </summary>
internal sealed record Contrast(double Difference, double Standardised, double StandardisedSe, double LogSdRatio, double LogSdRatioSe)
{
    /// <summary>Members are entries of the mean vector, that is, columns of groups. Variances are multiplied by <paramref name="unbias"/>.</summary>
    public static Contrast[] EachAgainstTheRest(Estimate point, Precision precision, int[] members, double[] unbias)
    {
        int k = members.Length,
            p = point.Variables;
        int[] diagonal = Array.ConvertAll(members, entry => (entry * p) + (entry % p));
        double[] means = Array.ConvertAll(members, entry => point.Mean[entry] - point.Mean[members[0]]);
        double[] variances = Vectors.Tabulate(k, i => unbias[i] * point.Covariance[diagonal[i]]);
        Dense ofMeans = new(k, k),
            ofVariances = new(k, k);
        for (int i = 0; i < k; i++)
        {
            for (int j = 0; j < k; j++)
            {
                ofMeans[i, j] = Math.Sqrt(unbias[i] * unbias[j]) * precision.OfMeans(members[i], members[j]);
                ofVariances[i, j] = Math.Pow(unbias[i] * unbias[j], 2) * precision.OfCovariances(diagonal[i], diagonal[j]);
            }
        }

        double level = Vectors.Sum(variances) / k,
            levelVariance = Vectors.Sum(ofVariances.Values) / (k * k);
        double[] Weights(int member, double own, double others) => Vectors.Tabulate(k, j => j == member ? own : others / (k - 1));
        return Vectors.Tabulate(k, i =>
        {
            double[] contrast = Weights(i, 1, -1);
            double difference = Vectors.Dot(contrast, means),
                d = difference / Math.Sqrt(level),
                rest = Vectors.Dot(Weights(i, 0, 1), variances);
            return new Contrast(
                difference,
                d,
                Math.Sqrt((ofMeans.Quadratic(contrast) / level) + (d * d * levelVariance / (4 * level * level))),
                Math.Log(variances[i] / rest) / 2,
                Math.Sqrt(ofVariances.Quadratic(Weights(i, 1 / variances[i], -1 / rest))) / 2
            );
        });
    }
}
