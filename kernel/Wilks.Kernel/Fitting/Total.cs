namespace Wilks.Kernel;

/// <summary>A weighted sum w'x of some columns in one group. Every interval is about the means and variances of such sums.</summary>
internal sealed record Total(int Group, int[] Columns, double[] Weights)
{
    public static Total Of(int group, int[] columns) => new(group, columns, Vectors.Filled(columns.Length, 1));

    public double Of(Row row)
    {
        double sum = 0;
        for (int i = 0; i < Columns.Length; i++)
        {
            sum += Weights[i] * row.Values[Columns[i]];
        }

        return sum;
    }

    /// <summary>The totals of the group's rows that have all its columns.</summary>
    public double[] OfEach(Row[] rows) => [.. rows.Where(row => row.Group == Group).Select(Of).Where(double.IsFinite)];

    public double Mean(Estimate point) => Vectors.Dot(Weights, Vectors.Pick(point.MeanOf(Group), Columns));

    public double Variance(Estimate point) => Covariance(this, point);

    /// <summary>w'Σv; 0 for totals of different groups.</summary>
    public double Covariance(Total other, Estimate point)
    {
        int p = point.Variables;
        double sum = 0;
        for (int i = 0; i < Columns.Length && Group == other.Group; i++)
        {
            ReadOnlySpan<double> row = point.Covariance.AsSpan(((Group * p) + Columns[i]) * p, p);
            for (int j = 0; j < other.Columns.Length; j++)
            {
                sum += Weights[i] * other.Weights[j] * row[other.Columns[j]];
            }
        }

        return sum;
    }

    /// <summary>The gradients of the mean and of the variance, in the group's own means and covariances.</summary>
    public (double[] Mean, Dense Variance) Gradients(int variables)
    {
        var weights = new double[variables];
        Vectors.Place(weights, Columns, Weights);
        var products = new Dense(variables, variables);
        products.AddOuter(1, weights);
        return (weights, products);
    }

    /// <summary>Whether the data determine the mean, and whether they determine the variance.</summary>
    public (bool Mean, bool Variance) IsKnown(Identification identification, int variables, int groups)
    {
        if (identification.Mean.IsWhole && identification.Covariance.IsWhole)
        {
            return (true, true);
        }

        var gradient = Estimate.Empty(variables, groups);
        (double[] mean, Dense variance) = Gradients(variables);
        gradient.Set(Group, mean, variance);
        return (identification.Mean.Determines(gradient.Mean), identification.Covariance.Determines(gradient.Covariance));
    }
}
