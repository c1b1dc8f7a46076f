namespace Wilks.Kernel;

/// <summary>
/// Rows, such as typos, that lie so far from the others that they alone could make a difference or hide one. They are judged
/// by the null model, whose fit does not change when forms or people trade places, so leaving them out favours none.
/// </summary>
internal sealed class Outliers(Row[] rows, bool areAll, Sample sample, Model model, Work work)
{
    // In standard deviations of the other rows. Skewed scores often lie nearer.
    private const double LeastDistance = 8;

    // A row that gives less of the scatter in its direction adds under N/100 to -2 ln λ, which the robust law allows for.
    private const double LeastLeverage = 0.15;

    // That a normal sample has any far row.
    private const double Chance = 0.01;

    // Any more are the law of the scores, and no accidents.
    private const double LargestShare = 0.25,
        MostPeople = 50;

    // A row can hide others that are much nearer. A fourth pass would find little.
    private const int MostPasses = 3;

    private readonly double fewest = sample.Counts.Min();

    /// <summary>The positions of the far rows, given the null fit of all.</summary>
    public int[] Find(Estimate underNull)
    {
        int[] far = [];
        Estimate fit = underNull;
        for (int pass = 0; pass < MostPasses; pass++)
        {
            (int[] found, fit) = Confirm(Suspects(fit), fit);
            if (found.Length <= far.Length)
            {
                break;
            }

            far = found;
        }

        return far;
    }

    /// <summary>The farthest rows. Of m that hide each other, each still has a d² of about N/m.</summary>
    private int[] Suspects(Estimate fit)
    {
        double room = Math.Clamp(Math.Min(fewest / 2, LargestShare * sample.Count), sample.Count < 8 ? 1 : 2, MostPeople),
            least = Math.Min(LeastDistance * LeastDistance, fewest / room) / 2;
        double[] distances = new Residuals(fit).Distances(rows, work.Threads);
        IEnumerable<int> farthestFirst = Vectors
            .Indices(rows.Length)
            .Where(i => distances[i] >= least)
            .OrderByDescending(i => distances[i]);
        return [.. farthestFirst.TakeWhile(i => (room -= rows[i].Count) >= 0).Order()];
    }

    /// <summary>Takes suspects back until all that are left lie far from the fit of the others, which it also gives.</summary>
    private (int[] Far, Estimate Fit) Confirm(int[] suspects, Estimate fallback)
    {
        if (suspects.Length == 0 || FitWithout(suspects) is not { } fit)
        {
            return ([], fallback);
        }

        Row[] judged = Array.ConvertAll(suspects, i => rows[i]);
        double[] distances = new Residuals(fit).Distances(judged);
        double others = (sample.Count - judged.Sum(row => row.Count)) / sample.Groups;
        int[] far = [.. suspects.Where((_, k) => IsFar(distances[k], judged[k].Observed, others))];
        return far.Length == suspects.Length ? (far, fit) : Confirm(far, fallback);
    }

    private Estimate? FitWithout(int[] leaving)
    {
        Row[]? staying = areAll ? Array.ConvertAll(Vectors.Complement(leaving, rows.Length), i => rows[i]) : null;
        Sample? rest = sample.Without(Array.ConvertAll(leaving, i => rows[i]), staying);
        return
            rest is not null
            && rest.Counts.Min() > 0
            && Fitter.Fit(model, rest, Algorithm.Automatic, null, work) is { Succeeded: true } solution
            ? solution.Estimate.Value
            : null;
    }

    /// <summary>From n others, a new normal row has d² = (n + 1) p/(n - p) F(p, n - p), and would have the leverage d²/(n + d²).</summary>
    private bool IsFar(double distance, int p, double n) =>
        distance - p >= LeastDistance * LeastDistance
        && distance / (fewest + distance) >= LeastLeverage
        && n > p
        && FRatio.LogUpperTail(p, n - p, distance * (n - p) / ((n + 1) * p)) < Math.Log(Chance / sample.Count);
}
