namespace Wilks.Kernel;

/// <summary>What one stratum brings to an <see cref="EntryCurvature"/>: H_α, and the rows a = K_α y for its rows y, so that KCK = Σ aa'.</summary>
internal sealed class CurvatureTerm
{
    /// <summary>With more rows than this, it is quicker to sum their products once.</summary>
    private const int MostRows = 4;

    /// <summary>K times a row that is completed by its expectation is K_α times the row. The rows are overwritten.</summary>
    public CurvatureTerm(LiftedStratum stratum, Dense rows, Dense precision)
    {
        (Count, Missing) = (stratum.Count, stratum.Missing!);
        Block = new double[Missing.Length * Missing.Length];
        _ = Completion.InvertBlock(precision, Missing, Block);
        Span<double> work = stackalloc double[rows.Columns];
        for (int r = 0; r < rows.Rows; r++)
        {
            Completion.Complete(rows.Row(r), precision, Missing, Block, work);
            rows.Row(r).CopyTo(work);
            precision.Times(work, rows.Row(r));
        }

        Pulls = rows;
        Products = rows.Rows > MostRows ? rows.Gram() : null;
    }

    public double Count { get; }

    public int[] Missing { get; }

    /// <summary>H_α on the missing columns.</summary>
    public double[] Block { get; }

    /// <summary>The rows a. The first is √n·Kd.</summary>
    public Dense Pulls { get; }

    public Dense? Products { get; }
}
