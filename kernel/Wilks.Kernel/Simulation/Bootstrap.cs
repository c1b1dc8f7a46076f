namespace Wilks.Kernel;

/// <summary>
/// Bollen and Stine's bootstrap. Rows are first moved to y = μ0 + L0 L⁻¹ (x - μ̂), where LL' and L0L0' are the free
/// and the null estimates of their observed margin, so that the null holds in the population that is resampled.
/// </summary>
internal sealed class Bootstrap
{
    private readonly RowSet moved;
    private readonly (int Part, int Row)[][] groups;

    public Bootstrap(RowSet rows, Estimate free, Estimate underNull)
    {
        RowSet.Part[] residuals = Array.ConvertAll(rows.Shifted(-1, free).Parts, part =>
            part with
            {
                Rows = Recolour(part, free, underNull),
            }
        );
        moved = (rows with { Parts = residuals }).Shifted(1, underNull);
        groups =
        [
            .. rows
                .Parts.Index()
                .GroupBy(part => part.Item.Group)
                .Select(parts =>
                    parts.SelectMany(part => Enumerable.Range(0, part.Item.Rows.Rows).Select(row => (part.Index, row))).ToArray()
                ),
        ];
    }

    /// <summary>Draws each group's rows with replacement.</summary>
    public RowSet Next(Random random)
    {
        List<double>[] drawn = Array.ConvertAll(moved.Parts, part => new List<double>(part.Rows.Values.Length));
        foreach ((int Part, int Row)[] group in groups)
        {
            for (int i = 0; i < group.Length; i++)
            {
                (int part, int row) = group[random.Next(group.Length)];
                drawn[part].AddRange(moved.Parts[part].Rows.Row(row));
            }
        }

        IEnumerable<RowSet.Part> parts = moved.Parts.Zip(drawn, (part, values) =>
            part with
            {
                Rows = new Dense(values.Count / part.Rows.Columns, part.Rows.Columns, [.. values]),
            }
        );
        return moved with { Parts = [.. parts.Where(part => part.Rows.Rows > 0)] };
    }

    private static Dense Recolour(RowSet.Part part, Estimate from, Estimate to)
    {
        Factor Margin(Estimate estimate) => Factor.Of(estimate.CovarianceOf(part.Group).Pick(part.Observed, part.Observed))!;
        return Margin(to).Colour(Margin(from).Whiten(part.Rows.Transpose())).Transpose();
    }
}
