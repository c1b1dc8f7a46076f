namespace Wilks.Kernel;

/// <summary>A pattern in which each group has its own point on one <see cref="Kernel.Curve"/>, or all share one.</summary>
internal sealed record CurvedPattern(int Variables, int Groups, LinearMap Mean, Curve Curve) : Pattern(Variables, Groups, Mean)
{
    public bool IsShared { get; init; }

    /// <summary>The number of different points.</summary>
    public int Points => IsShared ? 1 : Groups;

    public override int CovarianceParameters => Points * Curve.Parameters;

    public override bool HasFreeCovariances => false;

    public override bool IsBlindToOrder => Curve.IsBlindToOrder && (UsualTangent with { Covariance = Constant() }).IsBlindToOrder;

    public override LinearPattern UsualTangent => field ??= TangentAt(UsualMember);

    /// <summary>Members with these means and with covariances near these, for fits to start from.</summary>
    public IEnumerable<Estimate> Starts(Estimate target)
    {
        double[][][] byGroup = Vectors.Tabulate(Points, g => Curve.Starts(Aim(target, g)).ToArray());
        return Vectors.Indices(byGroup[0].Length).Select(k => At(target.Mean, [.. byGroup.SelectMany(starts => starts[k])]));
    }

    public override Estimate Locate(Estimate member) => member.Place?.Curve == Curve ? At(member.Mean, member.Place.Theta) : Near(member);

    public override LinearPattern TangentAt(Estimate member)
    {
        (Place place, int p) = (PlaceOf(member), Variables);
        double[][] thetas = Vectors.Tabulate(Groups, place.OfGroup);
        IEnumerable<Slope> Slopes(int entry)
        {
            (int row, int j) = Math.DivRem(entry, p);
            (int g, int i) = Math.DivRem(row, p);
            IEnumerable<Slope> own = Curve.Slopes(thetas[g], Math.Min(i, j), Math.Max(i, j));
            return g == 0 || IsShared ? own : own.Select(slope => slope with { Parameter = (g * Curve.Parameters) + slope.Parameter });
        }

        return new LinearPattern(p, Groups, Mean, LinearMap.OfSlopes(Groups * p * p, CovarianceParameters, Slopes));
    }

    public override Func<double, (Estimate Point, Estimate Velocity)> Along(Estimate from, double[] step)
    {
        double[] meanStep = Mean.Apply(step.AsSpan(..Mean.Parameters)),
            thetaStep = step[Mean.Parameters..];
        return length =>
        {
            Estimate point = At(Vectors.Plus(from.Mean, length, meanStep), Vectors.Plus(from.Place!.Theta, length, thetaStep));
            return (point, TangentAt(point).Apply(step));
        };
    }

    public override void SubtractBend(Dense hessian, Estimate member, Lazy<Estimate> gradient)
    {
        Place place = PlaceOf(member);
        for (int g = 0; g < Groups; g++)
        {
            int[] own = Vectors.Tabulate(Curve.Parameters, k => Mean.Parameters + (g % Points * Curve.Parameters) + k);
            Dense block = hessian.Pick(own, own);
            block.Add(-1, Curve.Bend(place.OfGroup(g), gradient.Value.CovarianceOf(g)));
            hessian.Place(own, own, block);
        }
    }

    public override bool IsRegularAround(Pattern inner) => TangentAt(inner.UsualMember).Covariance.HasFullRank;

    /// <summary>The curve is analytic, so it holds all of another pattern if it holds a usual member.</summary>
    protected override bool HasCovariancesOf(Pattern other)
    {
        const double ResidualShare = 1e-18;
        Estimate member = other.UsualMember;
        double[] residual = Vectors.Plus(member.Covariance, -1, Near(member).Covariance);
        return Vectors.Dot(residual, residual) <= ResidualShare * Vectors.Dot(member.Covariance, member.Covariance);
    }

    protected override Estimate Near(Estimate target) =>
        At(target.Mean, [.. Vectors.Indices(Points).SelectMany(g => Curve.Locate(Aim(target, g)))]);

    /// <summary>The matrix that a point should come near: a group's own, or the average of all.</summary>
    private Dense Aim(Estimate target, int point)
    {
        Dense sum = target.CovarianceOf(point);
        for (int g = 1; IsShared && g < Groups; g++)
        {
            sum.Add(1, target.CovarianceOf(g));
        }

        return IsShared ? sum.Scaled(1.0 / Groups) : sum;
    }

    private Place PlaceOf(Estimate member) => member.Place?.Curve == Curve ? member.Place : Near(member).Place!;

    private LinearMap Constant() => LinearPattern.CovarianceLabels(Variables, Groups, (_, _, _) => 0);

    private Estimate At(double[] mean, double[] theta)
    {
        var place = new Place(Curve, theta);
        Estimate point = Estimate.Empty(Variables, Groups) with { Place = place };
        for (int g = 0; g < Groups; g++)
        {
            point.Set(g, mean.AsSpan(g * Variables, Variables), Curve.Covariance(place.OfGroup(g)));
        }

        return point;
    }
}
