namespace Wilks.Kernel;

/// <summary>The figures of the first two columns of a fit, with errors by the delta method, for gaps that the scores decide.</summary>
internal sealed class FittedPair
{
    // The totals: each reading, their difference and their mean.
    private const int First = 0,
        Second = 1,
        Difference = 2,
        Level = 3;

    private readonly JointErrors errors;
    private readonly double[] variances;
    private readonly double people,
        alpha,
        bias;

    /// <summary><paramref name="people"/> have both.</summary>
    public FittedPair(Estimate point, Precision precision, double people, double alpha)
    {
        Total[] totals = [Total.Of(0, [0]), Total.Of(0, [1]), new(0, [0, 1], [1, -1]), new(0, [0, 1], [0.5, 0.5])];
        (errors, this.people, this.alpha, bias) = (precision.Of(totals), people, alpha, totals[Difference].Mean(point));
        variances = Array.ConvertAll(totals, total => total.Variance(point));
    }

    public PairFigures Figures()
    {
        double unbias = people / (people - 1),
            sd = Math.Sqrt(unbias * variances[Difference]);
        StandardError Error(double ofBias, double ofSd) => errors.Of([Difference], [ofBias], [ofSd * unbias / (2 * sd)]);
        double biasSe = Error(1, 0).Value,
            sdSe = Error(0, 1).Value,
            correlation = (Math.Pow(Error(1, 1).Value, 2) - (biasSe * biasSe) - (sdSe * sdSe)) / (2 * biasSe * sdSe),
            biasReach = Reach(Error(1, 0)),
            sdFactor = Math.Exp(Reach(Error(0, 1)) / sd);

        // Zou's recovery of variances joins the bias's interval to the SD's, which is longer above than below.
        Bounded Limit(int side)
        {
            double Joined(double sdReach) =>
                Math.Sqrt((biasReach * biasReach) + (sdReach * sdReach) + (2 * side * correlation * biasReach * sdReach));
            double limit = bias + (side * PairFigures.Z * sd),
                outer = limit + (side * Joined(PairFigures.Z * sd * (sdFactor - 1))),
                inner = limit - (side * Joined(PairFigures.Z * sd * (1 - (1 / sdFactor))));
            return new(limit, Math.Min(inner, outer), Math.Max(inner, outer));
        }

        (double slope, StandardError error) = Slope();
        double logP = FRatio.LogUpperTail(1, Freedom(error), Math.Pow(slope / error.Value, 2) * (people - 2) / people);
        return new(Bounded.Around(bias, biasReach), sd, Limit(-1), Limit(1), Concordance(), slope, logP) { SlopeError = error.Value };
    }

    private double Freedom(StandardError error) => Math.Min(people - 1, Math.Max(ResampledCloud.FewestDegrees, error.DegreesOfFreedom));

    private double Reach(StandardError error) => FRatio.TwoSidedT(Freedom(error), alpha) * error.Value * Math.Sqrt(people / (people - 1));

    /// <summary>1 - ρc = (Var(d) + b²) / (Var(x) + Var(y) + b²), with its interval on Fisher's z.</summary>
    private Bounded Concordance()
    {
        double total = variances[First] + variances[Second] + (bias * bias),
            miss = (variances[Difference] + (bias * bias)) / total,
            rho = 1 - miss;
        StandardError error = errors.Of(
            [First, Second, Difference],
            [0, 0, -2 * bias * rho / total],
            [miss / total, miss / total, -1 / total]
        );
        return Bounded.Around(Math.Atanh(rho), Reach(error) / (1 - (rho * rho))).Map(Math.Tanh);
    }

    private (double Slope, StandardError Error) Slope()
    {
        double slope = (variances[First] - variances[Second]) / 2 / variances[Level];
        StandardError error = errors.Of(
            [First, Second, Level],
            [0, 0, 0],
            [0.5 / variances[Level], -0.5 / variances[Level], -slope / variances[Level]]
        );
        return (slope, error);
    }
}
