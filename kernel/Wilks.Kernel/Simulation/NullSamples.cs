namespace Wilks.Kernel;

/// <summary>Numbered samples of one design, and the statistics of some tests on them. Fits start from a member of the null.</summary>
internal sealed class NullSamples(Sample design, Lazy<Estimate> start, Func<Random, Sample> draw, int seed)
{
    // Fewer statistics than this say nothing of a law.
    private const int FewestFitted = 20;

    // Past so many multiply-adds for a step, or so many patterns of gaps, a first round of 200 samples would be felt.
    private const double SlowStep = 5e7,
        ManyPatterns = 8;

    private Lazy<LanePermutations>? Lanes { get; init; }

    /// <summary>Normal samples with the design's own gaps. They are drawn from a population that need not be the null's member.</summary>
    public static NullSamples Normal(Sample design, Lazy<Estimate> fit, Estimate population, int seed) =>
        new(design, fit, new NormalDraws(design, population).Next, seed);

    /// <summary>Permutations of what a fitted null lets trade places.</summary>
    public static NullSamples Permuted(RowSet rows, Sample design, Model model, Lazy<Estimate> fit, int seed)
    {
        Exchangeability trades = model.Exchangeability!;
        Estimate centre = model.Pattern.HasFreeMeans ? rows.AtTrimmedMeans(fit.Value) : fit.Value;
        Lazy<Func<Random, Sample>> plain = new(() => Permutations.Of(rows, trades, model.Pattern, centre));
        return new(design, fit, random => plain.Value(random), seed)
        {
            Lanes = LanePermutations.Suits(design, trades) ? new(() => new LanePermutations(rows, trades, centre)) : null,
        };
    }

    /// <summary>For each pair, the statistics of the samples with these numbers; null where one could not be fitted.</summary>
    public RatioStatistics?[][] Statistics(NestedModels[] pairs, int first, int count, Work work)
    {
        if (Lanes is not null && Array.TrueForAll(pairs, pair => pair.AreExplicit && SuitsLanes(pair.Inner) && SuitsLanes(pair.Outer)))
        {
            return InLanes(Lanes.Value, pairs, first, count, work);
        }

        RatioStatistics?[] Trial(Random random) => NestedModels.OnSample(pairs, draw(random), start, work.ForItem);
        RatioStatistics?[][] trials = Replicates.Run(count, seed, work, Trial, first);
        return Vectors.Tabulate(pairs.Length, k => Array.ConvertAll(trials, trial => trial[k]));
    }

    /// <summary>One pair's modified statistics. Samples that cannot be fitted are left out, since the data were fitted.</summary>
    public double[] Fitted(NestedModels pair, int first, int count, Work work) =>
        [.. Statistics([pair], first, count, work)[0].OfType<RatioStatistics>().Select(statistics => statistics.Modified)];

    /// <summary>Each round quadruples the samples, for as long as the p-value may lie on either side of alpha.</summary>
    public SimulatedTail Tail(
        NestedModels pair,
        double statistic,
        Func<double[], SimulatedTail> summarise,
        double alpha,
        int most,
        Work work
    )
    {
        (int first, most) = Budget(pair, most);
        int drawn = first;
        double[] values = Fitted(pair, 0, first, work.Part(0, 0.5));
        while (drawn < most && (values.Length < Math.Max(FewestFitted, first / 2) || summarise(values).IsNear(alpha)))
        {
            // A last round of under half as many again would add little, so it joins this one.
            int total = 6 * drawn > most ? most : 4 * drawn;
            double Share(int count) => 0.5 + (0.5 * (count - first) / (most - first));
            values = [.. values, .. Fitted(pair, drawn, total - drawn, work.Part(Share(drawn), Share(total)))];
            drawn = total;
        }

        // Where too few could be fitted, the others count as reaching the statistic, which can only raise p.
        return values.Length >= FewestFitted
            ? summarise(values)
            : SimulatedTail.Counted(
                statistic,
                [.. values, .. Vectors.Filled(drawn - values.Length, double.PositiveInfinity)],
                Math.Max(1, statistic)
            );
    }

    private static bool SuitsLanes(Model model) => Array.TrueForAll(model.ClosedForm!.Stages, stage => stage.Design is null);

    /// <summary>The size of the first round, and the most samples in all. They depend on the shape of the data, never on the clock.</summary>
    private (int First, int Most) Budget(NestedModels pair, int most)
    {
        double cost = design.IsComplete && pair.AreExplicit ? Math.Pow(design.Variables, 3) : Fitter.ScoringCost(pair.Outer, design);
        return cost > SlowStep ? (25, Math.Min(400, most)) : (design.Strata.Count > ManyPatterns ? 100 : 200, most);
    }

    private RatioStatistics?[][] InLanes(LanePermutations lanes, NestedModels[] pairs, int first, int count, Work work)
    {
        static (ClosedForm, int)[] Weighings(Model model, int reduction) => [(model.ClosedForm!, 0), (model.ClosedForm!, reduction)];
        (ClosedForm, int)[] models =
        [
            .. pairs.SelectMany(pair => Weighings(pair.Inner, pair.Reduction).Concat(Weighings(pair.Outer, pair.Reduction))).Distinct(),
        ];
        double[][] deviances = lanes.Deviances(models, first, count, seed, work);
        double[] Of(Model model, int reduction) => deviances[Array.IndexOf(models, (model.ClosedForm!, reduction))];
        IEnumerable<double> Gaps(NestedModels pair, int reduction) =>
            Of(pair.Inner, reduction).Zip(Of(pair.Outer, reduction), (inner, outer) => Math.Max(0, inner - outer));
        static RatioStatistics? Both(double plain, double modified) => double.IsNaN(plain) ? null : new(plain, modified);
        return Array.ConvertAll(pairs, pair => Gaps(pair, 0).Zip(Gaps(pair, pair.Reduction), Both).ToArray());
    }
}
