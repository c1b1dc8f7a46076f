namespace Wilks.Kernel;

/// <summary>The shape of one central Wishart matrix S in a closed-form model, whose covariance is estimated by S / weight.</summary>
/// <param name="Dimension">The order of S.</param>
/// <param name="DegreesOfFreedom">The degrees of freedom of S under the model.</param>
/// <param name="Weight">The number of observations that S stands for in the likelihood.</param>
public sealed record WishartBlock(int Dimension, double DegreesOfFreedom, double Weight)
{
    /// <summary>The block's part of -2 max ln L: w (ln|S| + d (1 + ln(2π/w))).</summary>
    internal double Deviance(double logDeterminant) => Weight * (logDeterminant + (Dimension * (1 + Math.Log(2 * Math.PI / Weight))));
}
