namespace Wilks.Kernel;

/// <summary>The shares of a value below which a difference is taken for rounding. None has units.</summary>
internal static class Tolerances
{
    /// <summary>Some thousands of roundings of a double: what sums and small solves leave.</summary>
    public const double Arithmetic = 1e-12;

    /// <summary>Numbers that were typed or printed with ten digits or so, and results of an iteration.</summary>
    public const double Typed = 1e-9;

    /// <summary>A running product is moved into its logarithm past this factor, from where no further pivot can overflow it.</summary>
    public const double LargestProduct = 1e100;
}
