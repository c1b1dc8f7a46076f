namespace Wilks.Kernel;

/// <summary>An orthogonal matrix Q, by what it does to means and to symmetric matrices.</summary>
internal abstract class Rotation
{
    public abstract Dense Matrix { get; }

    /// <summary>Qx.</summary>
    public abstract double[] Turn(ReadOnlySpan<double> x);

    /// <summary>Q'y.</summary>
    public abstract double[] TurnBack(ReadOnlySpan<double> y);

    /// <summary>QSQ', exactly symmetric.</summary>
    public abstract Dense Turn(Dense symmetric);

    /// <summary>Q'SQ, exactly symmetric.</summary>
    public abstract Dense TurnBack(Dense symmetric);
}

/// <summary>Any rotation, in O(p³).</summary>
internal sealed class DenseRotation(Dense matrix) : Rotation
{
    public override Dense Matrix => matrix;

    private Dense Back => field ??= matrix.Transpose();

    public override double[] Turn(ReadOnlySpan<double> x) => matrix.Times(x);

    public override double[] TurnBack(ReadOnlySpan<double> y) => Back.Times(y);

    public override Dense Turn(Dense symmetric) => matrix.Around(symmetric);

    public override Dense TurnBack(Dense symmetric) => Back.Around(symmetric);
}
