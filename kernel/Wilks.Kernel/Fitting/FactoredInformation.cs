namespace Wilks.Kernel;

/// <summary>
/// An information matrix A, factored over the parameters that a fit moves. That gives a generalised inverse, and so the right
/// variance for everything that is identified. A few variances need no inverse, which costs several times what the factor does.
/// </summary>
internal sealed class FactoredInformation
{
    private readonly Factor factor;
    private readonly int[] free;
    private readonly int parameters;

    private FactoredInformation(Factor factor, int[] free, int parameters) =>
        (this.factor, this.free, this.parameters) = (factor, free, parameters);

    public Dense Inverse => field ??= Spread(factor.Inverse(), free, parameters);

    /// <summary>Null if A is not positive definite there.</summary>
    public static FactoredInformation? Of(Dense information, int[] free) =>
        Factor.Overwriting(information.Pick(free, free)) is { } factor ? new(factor, free, information.Rows) : null;

    /// <summary>So many rows of scores, as columns whose covariance under the model is the identity.</summary>
    public Dense Whiten(Dense scores, int first, int count)
    {
        Dense columns = FreePart(scores, first, count);
        factor.Whiten(columns.Values);
        return columns;
    }

    /// <summary>G A⁻¹ G', for a gradient in each row of G.</summary>
    public Dense CovarianceOf(Dense gradients) => Whiten(gradients, 0, gradients.Rows).Gram();

    /// <summary>A⁻¹ G'.</summary>
    public Dense Solve(Dense gradients) =>
        Spread(factor.Solve(FreePart(gradients, 0, gradients.Rows)), Vectors.Indices(gradients.Rows), gradients.Rows);

    /// <summary>So many rows as columns, without the other parameters.</summary>
    private Dense FreePart(Dense gradients, int first, int count)
    {
        var columns = new Dense(free.Length, count);
        gradients.TransposeTo(columns.Values, first, count, free);
        return columns;
    }

    /// <summary>Puts zeros in the rows of the other parameters.</summary>
    private Dense Spread(Dense block, int[] columns, int width)
    {
        var whole = new Dense(parameters, width);
        whole.Place(free, columns, block);
        return whole;
    }
}
