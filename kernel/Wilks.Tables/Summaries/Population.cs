using MathNet.Numerics.LinearAlgebra;
using Wilks.Kernel;
using Wilks.Tables;

namespace Wilks;

/// <summary>The truth that a power analysis assumes, and the design by which it will be sampled.</summary>
public sealed class Population
{
    internal Population(Summary truth, IReadOnlyList<Stratum> design)
    {
        double total = design.Sum(stratum => stratum.Moments.Count);
        Truth = truth;
        Moments = Estimate.Empty(truth.Variables.Count, truth.Groups.Count);
        foreach (Stratum group in truth.Sample.Strata)
        {
            Moments.Set(group.Group, group.Moments.Mean, group.Moments.ScatterMatrix);
        }

        Design = new Summary(
            truth.Variables,
            truth.Groups,
            design.Select(s => s.Expecting(s.Moments.Count / total, Moments.MeanOf(s.Group), Moments.CovarianceOf(s.Group))),
            truth.Provenance,
            truth.Traits
        );
    }

    /// <summary>The names of the score columns.</summary>
    public IReadOnlyList<string> Variables => Truth.Variables;

    /// <summary>The names of the groups. A single population has one, which is empty.</summary>
    public IReadOnlyList<string> Groups => Truth.Groups;

    /// <summary>Each group's μ and Σ, as the moments of one complete row.</summary>
    internal Summary Truth { get; }

    internal Estimate Moments { get; }

    /// <summary>The expected moments of each stratum, with counts that sum to 1.</summary>
    internal Summary Design { get; }

    /// <summary>The data whose estimates these are, if they came from a pilot.</summary>
    internal Summary? Pilot { get; private init; }

    /// <summary>One normal population in which everybody has every score.</summary>
    /// <param name="names">The name of each column.</param>
    /// <param name="mean">The means.</param>
    /// <param name="covariance">The covariance matrix.</param>
    /// <exception cref="InputException">The moments are not those of any scores.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Population FromMoments(IEnumerable<string> names, Vector<double> mean, Matrix<double> covariance)
    {
        ArgumentNullException.ThrowIfNull(mean);
        ArgumentNullException.ThrowIfNull(covariance);
        return Create(names, mean.ToArray(), covariance.ToRowArrays(), new Provenance("The population"));
    }

    /// <summary>Several populations with the same columns as the groups of one, sampled in proportion to their shares.</summary>
    /// <param name="groups">Each group's name, share and population.</param>
    /// <exception cref="InputException">The parts cannot be put together.</exception>
    /// <exception cref="DesignException">There are no parts, or their groups clash.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static Population FromGroups(params IEnumerable<(string Name, double Share, Population Population)> groups)
    {
        ArgumentNullException.ThrowIfNull(groups);
        var all = groups.ToArray();
        Array.ForEach(all, group => ArgumentNullException.ThrowIfNull(group.Population, nameof(groups)));
        Summary truth = Summary.Merge(all.Select(group => group.Population.Truth.AsGroup(group.Name)));
        if (truth.Groups.Count != all.Length || !truth.Sample.IsComplete || all.Any(group => group.Population.Groups.Count > 1))
        {
            throw new DesignException("The groups of a population need different names, the same columns, and no groups of their own.");
        }

        IEnumerable<Stratum> design =
            from g in Enumerable.Range(0, all.Length)
            from stratum in all[g].Population.Design.Select(truth.Variables).Sample.Strata
            select Sized(stratum with { Group = g }, stratum.Moments.Count * Positive(all[g].Share));
        return new Population(truth, [.. design]);
    }

    /// <summary>The same population under a planned-missing design: in each group, these shares of people have these scores.</summary>
    /// <param name="design">Each part's columns, and its share of the people.</param>
    /// <exception cref="UnknownNameException">There is no such column.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public Population WithDesign(params IEnumerable<(string[] Observed, double Share)> design) =>
        WithDesign([
            .. NotNull
                .Each(design)
                .Select(part =>
                    (
                        Observed: Names.Find(Variables, NotNull.Each(part.Observed), "column", Truth.Provenance.Name),
                        (Dense?)null,
                        part.Share
                    )
                ),
        ]);

    /// <summary>The same population, with the time of each column for linear means, autoregression and lags.</summary>
    /// <param name="times">The time of each column, in order.</param>
    /// <exception cref="DesignException">There is not one finite time for each column, or two are equal.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public Population AtTimes(params IEnumerable<double> times) =>
        new(Truth.AtTimes(times), Design.Sample.Strata) { Pilot = Pilot?.AtTimes(times) };

    /// <summary>The names of the columns and groups.</summary>
    public override string ToString() =>
        $"A population of {Phrases.List(Variables)}" + (Groups is [""] ? "" : $", in groups {Phrases.List(Groups)}");

    internal static Population Create(IEnumerable<string> names, double[] mean, IReadOnlyList<double[]> covariance, Provenance provenance)
    {
        string[] variables = Names.OfVariables(names, provenance.Name);
        var given = new GivenMoments(variables, message => new InputException(provenance.Name, message));
        Stratum[] whole =
        [
            new(
                0,
                Vectors.Indices(variables.Length),
                null,
                new Moments(1, given.Vector(mean, "means"), given.Definite(given.Symmetric(covariance)))
            ),
        ];
        return new Population(new Summary(variables, [""], whole, provenance), whole);
    }

    /// <summary>Pilot data stand for a population by their estimates, their groups and their patterns of missing values.</summary>
    internal static Population OfPilot(Summary pilot, Estimate estimate, IEnumerable<string> notes) =>
        new(AsTruth(pilot, estimate, pilot.Provenance.Noting(notes)), pilot.Sample.Strata) { Pilot = pilot };

    internal Population WithDesign((int[] Observed, Dense? Combinations, double Share)[] design)
    {
        if (design.Length == 0 || design.Any(part => part.Observed.Length == 0))
        {
            throw new DesignException("A design needs at least one part, and each part at least one column.");
        }

        IEnumerable<Stratum> strata =
            from whole in Truth.Sample.Strata
            from part in design
            let stratum = whole with
            {
                Observed = [.. part.Observed.Order()],
                Combinations = part.Combinations,
            }
            select Sized(stratum, Design.Sample.Counts[whole.Group] * Positive(part.Share));
        return new Population(Truth, [.. strata]) { Pilot = Pilot };
    }

    internal Population Select(IReadOnlyList<string> columns) =>
        new(Truth.Select(columns), Design.Select(columns).Sample.Strata) { Pilot = Pilot?.Select(columns) };

    /// <summary>The same design, in a population that keeps this share of its departure from some other moments.</summary>
    internal Population Toward(Estimate other, double share) =>
        new(AsTruth(Truth, other.Plus(share, Moments.Plus(-1, other)), Truth.Provenance), Design.Sample.Strata);

    /// <summary>The design for N people, rounded by largest remainders. Only the counts of its strata have meaning.</summary>
    internal Sample Allocate(long people)
    {
        IReadOnlyList<Stratum> strata = Design.Sample.Strata;
        double[] quotas = [.. strata.Select(stratum => stratum.Moments.Count * people)],
            counts = Array.ConvertAll(quotas, Math.Floor);
        foreach (int s in Vectors.Indices(counts.Length).OrderBy(s => counts[s] - quotas[s]).Take((int)(people - counts.Sum())).ToArray())
        {
            counts[s]++;
        }

        return new Sample(Variables.Count, Groups.Count, [.. strata.Zip(counts, Sized).Where(stratum => stratum.Moments.Count > 0)]);
    }

    private static Summary AsTruth(Summary named, Estimate estimate, Provenance provenance)
    {
        Moments[] groups = Vectors.Tabulate(estimate.Groups, g => new Moments(1, estimate.MeanOf(g).ToArray(), estimate.CovarianceOf(g)));
        return new Summary(
            named.Variables,
            named.Groups,
            Sample.OfGroups(groups).Strata,
            provenance,
            named.Traits with
            {
                HasMeans = true,
            }
        );
    }

    private static Stratum Sized(Stratum stratum, double count) =>
        stratum with
        {
            Moments = new Moments(count, stratum.Moments.Mean.ToArray(), null),
        };

    private static double Positive(double share) =>
        share > 0 && double.IsFinite(share)
            ? share
            : throw new DesignException($"A share must be a positive number, not {Phrases.Number(share)}.");
}
