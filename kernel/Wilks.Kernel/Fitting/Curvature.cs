namespace Wilks.Kernel;

/// <summary>Second derivatives of ln L in the parameters (β, σ), at a point where the likelihood exists.</summary>
internal static class Curvature
{
    /// <summary>The most parameters of either kind whose information matrix is formed.</summary>
    public const int MostParameters = 3000;

    public static bool IsAffordable(Pattern pattern) => Math.Max(pattern.Mean.Parameters, pattern.CovarianceParameters) <= MostParameters;

    /// <summary>The expected information Σ n Z'K_αZ and ½ Σ n tr(K_α G_g K_α G_h) (Szatrowski's 3.28 and 3.29).</summary>
    public static (Dense Mean, Dense Covariance) Information(Sample sample, LinearPattern pattern, Estimate point, Work work)
    {
        int p = sample.Variables;
        var mean = new Dense(pattern.Mean.Parameters, pattern.Mean.Parameters);
        var covariance = new TraceForm(pattern, pattern, work.Threads);
        ILookup<bool, int> byProduct = Vectors.Indices(sample.Groups).ToLookup(g => EntryCurvature.Pays(sample, pattern, point, g));
        foreach (int g in byProduct[false])
        {
            var margins = new Margins(point.CovarianceOf(g));
            var total = new Dense(p, p);
            TraceTerm Term(int s)
            {
                LiftedStratum stratum = sample.Lifted[g][s];
                work.Cancellation.ThrowIfCancellationRequested();
                Dense precision = margins.Of(stratum)!.Value.Precision;
                total.Add(stratum.Count, precision);
                return new TraceTerm(stratum.Count / 2, precision, precision);
            }

            covariance.Add(g, sample.Lifted[g].Length, Term);
            AddMeanBlock(mean, pattern.Mean.ByEntry, g, total);
        }

        Dense ofCovariances = covariance.Result;
        if (byProduct.Contains(true))
        {
            // With rows of zeros, the negative Hessian is the information, but for the sign of the covariances' block.
            var hessian = new Dense(pattern.Parameters, pattern.Parameters);
            foreach (int g in byProduct[true])
            {
                new EntryCurvature(sample, g, point, _ => new Dense(1, p), work).AddTo(hessian, pattern, g);
            }

            int[] all = Vectors.Indices(pattern.Parameters);
            Dense.MirrorUpper(hessian.Values, all.Length);
            mean.AddPicked(hessian, all.AsSpan(..mean.Rows));
            ofCovariances.Add(-1, hessian.Pick(all.AsSpan(mean.Rows..), all.AsSpan(mean.Rows..)));
        }

        return (mean, ofCovariances);
    }

    /// <summary>The same as one matrix in (β, σ). Means and covariances are independent (his Lemma 3.5).</summary>
    public static Dense Expected(Sample sample, Pattern pattern, Estimate point, Work work)
    {
        (Dense mean, Dense covariance) = Information(sample, pattern.TangentAt(point), point, work);
        int[] all = Vectors.Indices(pattern.Parameters);
        var information = new Dense(all.Length, all.Length);
        information.Place(all.AsSpan(..mean.Rows), all.AsSpan(..mean.Rows), mean);
        information.Place(all.AsSpan(mean.Rows..), all.AsSpan(mean.Rows..), covariance);
        return information;
    }

    /// <summary>The negative Hessian.</summary>
    public static Dense Observed(Likelihood likelihood, Pattern pattern, Estimate point, Work work)
    {
        Dense hessian = OfTangent(likelihood, pattern.TangentAt(point), point, work);
        pattern.SubtractBend(hessian, point, new(() => likelihood.At(point, marginsOnly: true)!.Gradient));
        return hessian;
    }

    /// <summary>That of a linear pattern, with blocks n Z'KZ, n Z'K G_g K d and tr(G_g K G_h (KCK - nK/2)), summed over strata.</summary>
    private static Dense OfTangent(Likelihood likelihood, LinearPattern pattern, Estimate point, Work work)
    {
        (Sample sample, int r) = (likelihood.Sample, pattern.Mean.Parameters);
        int[] all = Vectors.Indices(pattern.Parameters);
        ILookup<bool, int> byProduct = Vectors.Indices(pattern.Groups).ToLookup(g => EntryCurvature.Pays(sample, pattern, point, g));
        var hessian = new Dense(all.Length, all.Length);
        if (byProduct.Contains(false))
        {
            var meanRows = new Dense(r, pattern.Parameters);
            var covariance = new TraceForm(pattern, pattern, work.Threads);
            foreach (int g in byProduct[false])
            {
                AddByStratum(likelihood, pattern, point, g, meanRows, covariance, work);
            }

            hessian.Place(all.AsSpan(..r), all, meanRows);
            hessian.Place(all.AsSpan(r..), all.AsSpan(r..), covariance.Result);
        }

        foreach (int g in byProduct[true])
        {
            Dense RowsOf(int s) => sample.Lifted[g][s].Rows(likelihood.Residual(g, s, point));
            new EntryCurvature(sample, g, point, RowsOf, work).AddTo(hessian, pattern, g);
        }

        Dense.MirrorUpper(hessian.Values, all.Length);
        return hessian;
    }

    private static void AddByStratum(
        Likelihood likelihood,
        LinearPattern pattern,
        Estimate point,
        int group,
        Dense meanRows,
        TraceForm covariance,
        Work work
    )
    {
        var margins = new Margins(point.CovarianceOf(group));
        var byEntry = new Dense(pattern.Variables, pattern.Parameters); // Σ n K [Z, G_g K d], which Z' then takes to the means
        TraceTerm Term(int s)
        {
            LiftedStratum stratum = likelihood.Sample.Lifted[group][s];
            work.Cancellation.ThrowIfCancellationRequested();
            double[] residual = likelihood.Residual(group, s, point);
            Dense precision = margins.Of(stratum)!.Value.Precision;
            if (meanRows.Rows > 0)
            {
                Dense directions = pattern.Directions(group, precision.Times(residual));
                byEntry.Add(stratum.Count, precision.TransposeTimes(directions));
            }

            Dense weighted = stratum.Rows(residual).Times(precision);
            Dense excess = weighted.Gram();
            excess.Add(-stratum.Count / 2, precision);
            return new TraceTerm(1, precision, excess);
        }

        covariance.Add(group, likelihood.Sample.Lifted[group].Length, Term);
        Sparse z = pattern.Mean.ByEntry;
        for (int i = 0, entry = group * pattern.Variables; i < pattern.Variables; i++, entry++)
        {
            for (int k = 0; k < z.Indices(entry).Length; k++)
            {
                Vectors.AddMultiple(meanRows.Row(z.Indices(entry)[k]), z.Values(entry)[k], byEntry.Row(i));
            }
        }
    }

    private static void AddMeanBlock(Dense information, Sparse z, int group, Dense precision)
    {
        for (int i = 0, first = group * precision.Rows; i < precision.Rows; i++)
        {
            for (int k = 0; k < z.Indices(first + i).Length; k++)
            {
                for (int j = 0; j < precision.Rows; j++)
                {
                    z.AddRow(information.Row(z.Indices(first + i)[k]), z.Values(first + i)[k] * precision[i, j], first + j);
                }
            }
        }
    }
}
