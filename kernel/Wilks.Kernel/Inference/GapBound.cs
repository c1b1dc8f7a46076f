namespace Wilks.Kernel;

/// <summary>
/// Whatever the missing scores are, a column that a share q of the people have, with variance v and a mean δ away from its
/// true one, has a true variance of at least q v + q δ²/(1 - q). That cannot exceed the variance of the columns that the null
/// ties to it. And if it has their shape, v is no less than the variance of their <see cref="TightestShare"/> q. This is the log
/// ratio by which a bound is passed, with its sandwich error. Under the null it is at most 0.
/// </summary>
internal sealed record GapBound(double LogRatio, StandardError Error, double People)
{
    /// <summary>One-sided.</summary>
    public double LogP
    {
        get
        {
            double tail = new Student(People).ForPeople(People, isSkewed: true).Of(LogRatio, Error).LogP - Math.Log(2);
            return LogRatio > 0 ? tail : Math.Log(1 - Math.Exp(tail));
        }
    }

    /// <summary>Groups whose null has one covariance matrix are pooled, about the null's means.</summary>
    public static GapBound? Pooled(Row[] rows, Estimate underNull, int column, int[] reached)
    {
        int p = underNull.Variables;
        Row[] residuals = Array.ConvertAll(rows, row =>
            row with
            {
                Group = 0,
                Values = Vectors.Plus(row.Values, -1, underNull.MeanOf(row.Group)),
            }
        );
        return underNull.SharingVariance(column).Count(cell => cell % p == column) == underNull.Groups
            ? Of(residuals, Sample.OfRows(residuals, p), Estimate.Of([new double[p]], [underNull.CovarianceOf(0)]), column, reached)
            : null;
    }

    /// <summary>For one sample. Null unless the null gives the column the variance of some that the gaps do not reach.</summary>
    public static GapBound? Of(Row[] rows, Sample sample, Estimate underNull, int column, int[] reached)
    {
        int[] peers = [.. underNull.SharingVariance(column).Except(reached)];
        if (peers.Length == 0)
        {
            return null;
        }

        // Under the null the two bounds are never both near, so they need not share the level.
        var seen = new Seen(rows, sample, column, peers);
        GapBound excess = seen.Excess(underNull);
        GapBound? shortfall = seen.Shortfall();
        return shortfall?.LogP < excess.LogP ? shortfall : excess;
    }

    /// <summary>The moments of the scores that were seen, and each row's influence on them.</summary>
    private sealed class Seen(Row[] rows, Sample sample, int column, int[] peers)
    {
        private readonly double[] means = [.. sample.Marginals.MeanOf(0)],
            variances = sample.Marginals.VariancesOf(0),
            counts = Vectors.Tabulate(sample.Variables, j => sample.RowsWith(0, j));
        private readonly double q = sample.RowsWith(0, column) / sample.Count;

        /// <summary>The column's least true variance, over its peers' variance.</summary>
        public GapBound Excess(Estimate underNull)
        {
            double level = peers.Average(j => variances[j]);
            bool sharesMean = peers.All(j => Math.Abs(underNull.Mean[j] - underNull.Mean[column]) <= Tolerances.Typed * Math.Sqrt(level));
            double gap = sharesMean ? means[column] - peers.Average(j => means[j]) : 0,
                odds = q / (1 - q),
                least = (q * variances[column]) + (odds * gap * gap),
                byShare = variances[column] + Math.Pow(gap / (1 - q), 2);
            double Influence(Row row)
            {
                double onGap = OnMean(row, column) - peers.Average(j => OnMean(row, j)),
                    onLeast = (q * OnVariance(row, column)) + (2 * odds * gap * onGap) + (byShare * OnShare(row));
                return (onLeast / least) - (peers.Average(j => OnVariance(row, j)) / level);
            }

            return Bound(least / level, Influence);
        }

        /// <summary>The variance of the peers' tightest share, over the column's. Null unless that is above 1.</summary>
        public GapBound? Shortfall()
        {
            (int Column, TightestShare Share)[] tightest = Array.ConvertAll(peers, j => (j, TightestShare.Of(rows, j, q)));
            double floor = tightest.Average(peer => peer.Share.Variance);
            double OnPeer(Row row, int j, TightestShare share) =>
                (double.IsNaN(row.Values[j]) ? 0 : share.Influence(row.Values[j]) / counts[j]) + (share.ByShare * OnShare(row));
            double Influence(Row row) =>
                (tightest.Average(peer => OnPeer(row, peer.Column, peer.Share)) / floor) - (OnVariance(row, column) / variances[column]);
            return floor > variances[column] ? Bound(floor / variances[column], Influence) : null;
        }

        private double OnMean(Row row, int j) => double.IsNaN(row.Values[j]) ? 0 : (row.Values[j] - means[j]) / counts[j];

        private double OnVariance(Row row, int j) =>
            double.IsNaN(row.Values[j]) ? 0 : (Math.Pow(row.Values[j] - means[j], 2) - variances[j]) / counts[j];

        private double OnShare(Row row) => ((double.IsNaN(row.Values[column]) ? 0 : 1) - q) / sample.Count;

        private GapBound Bound(double ratio, Converter<Row, double> influence) =>
            new(Math.Log(ratio), SandwichErrors.OfInfluences(rows, Array.ConvertAll(rows, influence)), counts[column]);
    }
}
