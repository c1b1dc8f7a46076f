namespace Wilks.Kernel;

/// <summary>
/// A model as an orthogonal rotation of the columns and a list of stages, whose Wishart blocks are independent:
/// -2 max ln L = Σ w (ln|S| + d (1 + ln(2π/w))). A stage's given columns belong to stages before it.
/// </summary>
internal sealed class ClosedForm(Rotation? rotation, Stage[] stages)
{
    public Rotation? Rotation => rotation;

    public Stage[] Stages => stages;

    public WishartBlock[] Blocks(double[] counts, int reduction = 0) => Array.ConvertAll(stages, stage => stage.Block(counts, reduction));

    /// <summary>Fits complete groups, or returns null if a block is singular. The fit is to the data less <paramref name="shift"/>.</summary>
    public ClosedFit? Fit(IReadOnlyList<Moments> data, double[] shift)
    {
        int p = data[0].Dimension;
        var groups = new Moments[data.Count];
        for (int g = 0; g < groups.Length; g++)
        {
            double[] mean = data[g].MeanLess(shift.AsSpan(g * p, p));
            groups[g] = new Moments(
                data[g].Count,
                rotation?.Turn(mean) ?? mean,
                rotation?.Turn(data[g].ScatterMatrix) ?? data[g].ScatterMatrix
            );
        }

        var logDeterminants = new double[stages.Length];
        for (int s = 0; s < stages.Length; s++)
        {
            if (Factor.Overwriting(stages[s].Scatter(groups)) is not { } factor)
            {
                return null;
            }

            for (int j = stages[s].Given.Length; j < factor.Order; j++)
            {
                logDeterminants[s] += Math.Log(factor.Pivot(j));
            }
        }

        return new ClosedFit(this, Array.ConvertAll(groups, group => group.Count), logDeterminants, () => Estimate(groups));
    }

    /// <summary>Composes the regressions: μ_y = ȳ + B'(μ_x - x̄), Σ_yx = B'Σ_xx and Σ_yy = S/w + B'Σ_xx B.</summary>
    private Estimate Estimate(Moments[] groups)
    {
        int p = groups[0].Dimension;
        double[] counts = Array.ConvertAll(groups, group => group.Count);
        double[][] means = Array.ConvertAll(groups, _ => new double[p]);
        Dense[] covariances = Array.ConvertAll(groups, _ => new Dense(p, p));
        foreach (Stage stage in stages)
        {
            int[] given = stage.Given;
            var regression = Regression.Of(stage.Scatter(groups), given.Length)!;
            Dense residual = regression.Residual;
            Vectors.Scale(residual.Values, 1 / stage.Block(counts, 0).Weight);
            double[]? designed = stage.Design is null ? null : stage.Fitted(groups);

            // A centre that the groups share is found once.
            var centres = new double[]?[stage.Replicas.Length];
            for (int k = 0; k < stage.Groups.Length * stage.Replicas.Length; k++)
            {
                (int g, Replica replica) = (stage.Groups[k / stage.Replicas.Length], stage.Replicas[k % stage.Replicas.Length]);
                ref double[]? centre = ref centres[k % stage.Replicas.Length];
                if (centre is null || replica.Intercept == Intercept.Own)
                {
                    centre = stage.Centre(groups, replica, g, [.. given, .. replica.Columns]);
                }

                double[] mean = designed is null ? centre[given.Length..] : [designed[k]];
                Dense covariance = residual;
                if (given.Length > 0)
                {
                    Dense earlier = covariances[g].Pick(given, given),
                        cross = regression.Slopes.Times(earlier);
                    double[] offset = Vectors.Plus(Vectors.Pick(means[g], given), -1, centre.AsSpan(..given.Length));
                    Vectors.AddMultiple(mean, 1, regression.Slopes.Times(offset));
                    covariance = regression.Slopes.Around(earlier);
                    covariance.Add(1, residual);
                    covariances[g].Place(replica.Columns, given, cross);
                    covariances[g].Place(given, replica.Columns, cross.Transpose());
                }

                Vectors.Place(means[g], replica.Columns, mean);
                covariances[g].Place(replica.Columns, replica.Columns, covariance);
            }
        }

        return Kernel.Estimate.Of(
            Array.ConvertAll(means, mean => rotation?.TurnBack(mean) ?? mean),
            Array.ConvertAll(covariances, covariance => rotation?.TurnBack(covariance) ?? covariance)
        );
    }
}

internal sealed record ClosedFit(ClosedForm Form, double[] Counts, double[] LogDeterminants, Func<Estimate> Estimate)
{
    public double Deviance(int reduction)
    {
        WishartBlock[] blocks = Form.Blocks(Counts, reduction);
        return Vectors.Sum(Vectors.Tabulate(blocks.Length, s => blocks[s].Deviance(LogDeterminants[s])));
    }
}
