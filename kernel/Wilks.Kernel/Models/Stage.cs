namespace Wilks.Kernel;

internal enum Intercept
{
    /// <summary>Each group has its own.</summary>
    Own,

    /// <summary>The groups share one.</summary>
    Common,

    /// <summary>It is zero, as for a contrast of forms with equal means.</summary>
    Zero,
}

/// <summary>Columns, after any rotation, whose residuals have the covariance of their stage.</summary>
internal sealed record Replica(int[] Columns, Intercept Intercept);

/// <summary>
/// One Wishart block: the regression of some columns on the earlier columns <paramref name="Given"/>, pooled over
/// a cell of groups and over independent replicas with one covariance matrix.
/// </summary>
internal sealed record Stage(int[] Groups, int[] Given, Replica[] Replicas)
{
    /// <summary>Set if single columns have means that lie in its span, in place of their intercepts. It has a row for each replica of each group.</summary>
    public Dense? Design { get; init; }

    public int Dimension => Replicas[0].Columns.Length;

    /// <summary>ν = Σ (N - c - s) over the replicas. Bartlett's modification takes <paramref name="reduction"/> from each N_g in the weight.</summary>
    public WishartBlock Block(double[] counts, int reduction)
    {
        double count = Vectors.Sum(Vectors.Pick(counts, Groups));
        int intercepts = Replicas.Sum(replica =>
            replica.Intercept switch
            {
                Intercept.Own => Groups.Length,
                Intercept.Common => 1,
                _ => 0,
            }
        );
        return new WishartBlock(
            Dimension,
            (Replicas.Length * (count - Given.Length)) - (Design?.Columns ?? intercepts),
            Replicas.Length * (count - (reduction * Groups.Length))
        );
    }

    /// <summary>The scatter of the given columns and the stage's own about their fitted means. S is its Schur complement.</summary>
    public Dense Scatter(Moments[] groups)
    {
        var scatter = new Dense(Given.Length + Dimension, Given.Length + Dimension);
        foreach (Replica replica in Replicas)
        {
            int[] columns = [.. Given, .. replica.Columns];
            double[]? centre = replica.Intercept == Intercept.Own ? null : Centre(groups, replica, Groups[0], columns);
            foreach (int group in Groups)
            {
                Moments moments = groups[group];
                scatter.AddPicked(moments.ScatterMatrix, columns);
                if (centre is not null)
                {
                    scatter.AddOuter(moments.Count, Vectors.Tabulate(columns.Length, j => moments.MeanLess(columns[j], centre[j])));
                }
            }
        }

        foreach ((int cell, double fitted) in (Design is null ? [] : Fitted(groups)).Index())
        {
            Moments moments = groups[Groups[cell / Replicas.Length]];
            scatter[0, 0] += moments.Count * Math.Pow(moments.MeanLess(Replicas[cell % Replicas.Length].Columns[0], fitted), 2);
        }

        return scatter;
    }

    /// <summary>The design's means, by least squares with each group's count as its weight.</summary>
    public double[] Fitted(Moments[] groups)
    {
        Dense weighted = Design!.Copy();
        var means = new double[Design.Rows];
        for (int cell = 0; cell < means.Length; cell++)
        {
            Moments moments = groups[Groups[cell / Replicas.Length]];
            Vectors.Scale(weighted.Row(cell), moments.Count);
            means[cell] = moments.Mean[Replicas[cell % Replicas.Length].Columns[0]];
        }

        return Design.Times(
            Factor.Of(Design.TransposeTimes(weighted))!.Solve(weighted.TransposeTimes(new Dense(means.Length, 1, means))).Values
        );
    }

    /// <summary>The point that a group's regression passes through.</summary>
    public double[] Centre(Moments[] groups, Replica replica, int group, int[] columns)
    {
        var centre = new double[columns.Length];
        int[] cell = replica.Intercept switch
        {
            Intercept.Own => [group],
            Intercept.Common => Groups,
            _ => [],
        };
        double count = Vectors.Sum(Vectors.Tabulate(cell.Length, k => groups[cell[k]].Count));
        foreach (int member in cell)
        {
            Vectors.AddMultiple(centre, groups[member].Count / count, Vectors.Pick(groups[member].Mean, columns));
        }

        return centre;
    }
}
