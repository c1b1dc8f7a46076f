namespace Wilks.Kernel;

/// <summary>
/// An F test that means are equal within some sets, which assumes nothing about the covariances: Wald's Q = d'V⁻¹d for
/// the contrasts d. In one sample it is Hotelling's T². For groups it has Johansen's (1980) correction.
/// </summary>
internal sealed record MeansTest(double F, int NumeratorDf, double DenominatorDf)
{
    public double LogP => FRatio.LogUpperTail(NumeratorDf, DenominatorDf, F);

    /// <summary>
    /// Null if the errors are unknown, or the rows too few. <paramref name="rows"/> is the size of each group, and
    /// <paramref name="noise"/> how many times as variable a group's covariances are as those of normal scores.
    /// </summary>
    public static MeansTest? Of(Estimate point, Precision precision, Total[][] sets, double[] rows, double noise)
    {
        Total[] totals = [.. sets.SelectMany(set => set)];
        Pair[] pairs = Pairs(sets);
        Dense ofMeans = precision.UnderNormality(totals).OfMeans;
        double[] unbias = Array.ConvertAll(totals, total => Math.Sqrt(rows[total.Group] / (rows[total.Group] - 1)));
        double Covariance(int a, int b) => unbias[a] * unbias[b] * ofMeans[a, b];

        // Row m holds the covariance of mean m with each contrast.
        var withContrasts = new Dense(totals.Length, pairs.Length);
        for (int m = 0; m < totals.Length; m++)
        {
            for (int c = 0; c < pairs.Length; c++)
            {
                withContrasts[m, c] = Covariance(m, pairs[c].Member) - Covariance(m, pairs[c].Base);
            }
        }

        Dense ContrastsOver(Func<int, bool> counts) =>
            Dense.OfRows(Array.ConvertAll(pairs, pair => Difference(withContrasts, pair, counts)), pairs.Length);
        Dense covariance = ContrastsOver(_ => true);
        double[] differences = Array.ConvertAll(pairs, pair => totals[pair.Member].Mean(point) - totals[pair.Base].Mean(point));
        int[] kept = Independent(covariance, Array.ConvertAll(pairs, pair => ofMeans[pair.Member, pair.Member]));
        if (kept.Length == 0 || Factor.Of(covariance.Pick(kept, kept)) is not { } factor)
        {
            return null;
        }

        double[] white = factor.Whiten(new Dense(kept.Length, 1, Vectors.Pick(differences, kept))).Values;
        double wald = Vectors.Dot(white, white);
        int f = kept.Length;
        if (rows.Length == 1)
        {
            return rows[0] > f ? new(wald * (rows[0] - f) / (f * (rows[0] - 1)), f, rows[0] - f) : null;
        }

        // A = ½ Σ (tr(M_g²) + tr(M_g)²)/(N_g - 1), where M_g is group g's share of V. Only its own contrasts' rows are not zero.
        Dense inverse = factor.Inverse();
        double a = 0;
        for (int g = 0; g < rows.Length; g++)
        {
            int[] own = Array.FindAll(Vectors.Indices(f), c =>
                totals[pairs[kept[c]].Member].Group == g || totals[pairs[kept[c]].Base].Group == g
            );
            if (own.Length > 0)
            {
                double[] Part(int c) => Vectors.Pick(Difference(withContrasts, pairs[kept[c]], m => totals[m].Group == g), kept);
                Dense share = Dense.OfRows(Array.ConvertAll(own, Part), f).Times(inverse.Pick(Vectors.Indices(f), own));
                a += noise * (share.TraceOfSquare() + Math.Pow(Vectors.Sum(share.DiagonalEntries()), 2)) / (2 * (rows[g] - 1));
            }
        }

        return a > 0 && double.IsFinite(a) ? new(wald / (f + (2 * a) - (6 * a / (f + 2))), f, f * (f + 2.0) / (3 * a)) : null;
    }

    /// <summary>Each member of a set, after the first, against that first.</summary>
    private static Pair[] Pairs(Total[][] sets)
    {
        List<Pair> pairs = [];
        int first = 0;
        foreach (Total[] set in sets)
        {
            pairs.AddRange(Vectors.Tabulate(set.Length - 1, i => new Pair(first + 1 + i, first)));
            first += set.Length;
        }

        return [.. pairs];
    }

    private static double[] Difference(Dense rows, Pair pair, Func<int, bool> counts)
    {
        var difference = new double[rows.Columns];
        Vectors.AddMultiple(difference, counts(pair.Member) ? 1 : 0, rows.Row(pair.Member));
        Vectors.AddMultiple(difference, counts(pair.Base) ? -1 : 0, rows.Row(pair.Base));
        return difference;
    }

    /// <summary>Leaves out the contrasts that the model itself makes zero, or makes combinations of others.</summary>
    private static int[] Independent(Dense covariance, double[] scales)
    {
        int[] varying = Array.FindAll(Vectors.Indices(scales.Length), c => covariance[c, c] > Pivots.SmallestShare / 10 * scales[c]);
        Dense among = covariance.Pick(varying, varying);
        return Factor.Of(among) is not null
            ? varying
            : Array.ConvertAll(new PivotedFactor(among, LinearMap.RankShare).Pivots, c => varying[c]);
    }

    private sealed record Pair(int Member, int Base);
}
