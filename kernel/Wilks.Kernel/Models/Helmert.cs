namespace Wilks.Kernel;

/// <summary>
/// Within each set, the first column becomes the total over √n, and column i the contrast (x_0 + ... + x_(i-1) - i·x_i)/√(i(i + 1)).
/// Running sums turn a vector in O(p), and so a matrix in O(p²).
/// </summary>
internal sealed class Helmert(int variables, int[][] sets) : Rotation
{
    private readonly double[] scales = Vectors.Tabulate(variables, i => 1 / Math.Sqrt(i * (i + 1.0)));

    /// <summary>Row j of Q is Q' times the unit vector j.</summary>
    public override Dense Matrix => field ??= OnRows(Dense.Identity(variables), Backwards);

    public override double[] Turn(ReadOnlySpan<double> x) => OnRows(new Dense(1, variables, x.ToArray()), Forwards).Values;

    public override double[] TurnBack(ReadOnlySpan<double> y) => OnRows(new Dense(1, variables, y.ToArray()), Backwards).Values;

    public override Dense Turn(Dense symmetric) => OnBothSides(symmetric, Forwards);

    public override Dense TurnBack(Dense symmetric) => OnBothSides(symmetric, Backwards);

    private Dense OnBothSides(Dense symmetric, Action<Span<double>, int[]> turn)
    {
        Dense turned = OnRows(symmetric.Copy(), turn);
        turned.TransposeSquare();
        Dense.MirrorUpper(OnRows(turned, turn).Values, variables);
        return turned;
    }

    private Dense OnRows(Dense rows, Action<Span<double>, int[]> turn)
    {
        for (int i = 0; i < rows.Rows; i++)
        {
            foreach (int[] set in sets)
            {
                turn(rows.Row(i), set);
            }
        }

        return rows;
    }

    private void Forwards(Span<double> x, int[] set)
    {
        double sum = x[set[0]];
        for (int i = 1; i < set.Length; i++)
        {
            double own = x[set[i]];
            x[set[i]] = (sum - (i * own)) * scales[i];
            sum += own;
        }

        x[set[0]] = sum / Math.Sqrt(set.Length);
    }

    private void Backwards(Span<double> y, int[] set)
    {
        double sum = y[set[0]] / Math.Sqrt(set.Length);
        for (int i = set.Length - 1; i > 0; i--)
        {
            double share = y[set[i]] * scales[i];
            y[set[i]] = sum - (i * share);
            sum += share;
        }

        y[set[0]] = sum;
    }
}
