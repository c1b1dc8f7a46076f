namespace Wilks.Kernel;

internal enum Algorithm
{
    /// <summary>The closed form if there is one; otherwise the quickest of the others that is safe.</summary>
    Automatic,
    ClosedForm,
    Scoring,
    Newton,
    Em,
    OneStep,
}

internal enum Stop
{
    /// <summary>There was nothing to iterate.</summary>
    Explicit,

    /// <summary>The step fell below the tolerance.</summary>
    Converged,

    /// <summary>The step is tiny, and rounding hides any further gain.</summary>
    Rounding,

    /// <summary>The iterations ran out, or no step raised the likelihood.</summary>
    Unfinished,

    /// <summary>Σ tends to a singular matrix.</summary>
    Singular,

    /// <summary>The likelihood rises as a parameter runs to infinity.</summary>
    Runaway,

    /// <summary>The pattern has no positive definite member that could be found.</summary>
    NoStart,
}

/// <summary>The outcome of a fit. <paramref name="Gradient"/> is the length of the last step in the metric of one row's information.</summary>
internal sealed record Solution(
    Algorithm Algorithm,
    Stop Stop,
    double Deviance,
    Lazy<Estimate> Estimate,
    int Iterations = 0,
    double Gradient = 0
)
{
    public bool Succeeded => Stop is Stop.Explicit or Stop.Converged or Stop.Rounding;

    /// <summary>Set when the Wishart blocks gave the fit, so that exact laws apply.</summary>
    public ClosedFit? Closed { get; init; }

    /// <summary>Where Σ becomes singular or a parameter runs away, when that is why the fit stopped.</summary>
    public (int Group, int Column)? Collapse { get; init; }
}
