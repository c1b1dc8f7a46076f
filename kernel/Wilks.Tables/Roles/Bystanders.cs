namespace Wilks.Tables;

/// <summary>Finds the columns of numbers that stand beside the scores: age, a flag, a sheet's own differences. It leaves out those that are plain, and asks about the rest.</summary>
internal sealed class Bystanders(Table table, Kinship kinship, string?[] reasons, int[] candidates)
{
    // Our own bounds on correlations: below which a column on its own scale may be a stranger, and one on the common scale.
    private const double WeakIfApart = 0.8,
        WeakIfAlike = 0.7;

    // And on the gap to the other columns' correlations, on Fisher's scale: its least size, and its least standard errors in each of those cases.
    private const double LeastGap = 0.8,
        ErrorsIfApart = 2,
        ErrorsIfAlike = 3;

    // A true grade beside very good raters follows their sum without fail, but then it follows each of them this closely too.
    private const double FollowsOne = 0.9;

    public const int MostOfRatingScale = 10;

    private int[] Left => Array.FindAll(candidates, j => reasons[j] is null);

    private int[] Judged => Kinship.Considered(Array.FindAll(Left, j => table[j].Present > 0));

    /// <summary>
    /// Leaves out what tells a person's rows apart, and what is the same in all of them. A reference that was read once is so too,
    /// and agrees with the rest: it stays, with the warning that is returned.
    /// </summary>
    public string? OfPeople(Grouping people)
    {
        bool IsHinted(int j) => ColumnNames.IsOccasion(table.Names[j]) && !kinship.HasPartner(j, Judged);
        LeaveOut(Occasions.Among(table, people, table.Named.Others, IsHinted), Occasions.Reason);
        int[] varying = Array.FindAll(Judged, j => !people.LiesWithin(table[j].ByLabel)),
            constant = varying.Length == 0
                ? []
                : [.. Judged.Except(varying).Where(j => people.By(table[j].ByLabel).Count < table[j].Present)];
        LeaveOut(constant.Where(j => !kinship.HasPartner(j, varying)), "the same for all of a person's rows");
        return Question([.. constant.Intersect(Left)], "is the same in all of a person's rows", "are the same in all of a person's rows");
    }

    /// <summary>Of A, B and A + B, the one that is named so goes, or else the one that is unlike the rest, or else the last.</summary>
    public void OfFormulas(bool areWords)
    {
        int[] judged = Judged;
        if (judged.Length < 3)
        {
            return;
        }

        // Among hundreds of columns, only the likeliest few are worth a search.
        int typical = kinship.Typical(judged),
            suspects = Left.Length > 100 ? 4 : judged.Length;
        int[] series = judged
            .Select(j => Array.FindAll(judged, other => ColumnNames.AreOfOneSeries(table.Names[j], table.Names[other])))
            .MaxBy(own => own.Length)!;
        bool IsOdd(int j) =>
            kinship.AreApart(j, typical) || (series.Length > 2 && !series.Contains(j)) || (table[typical].IsWhole && !table[j].IsWhole);
        double Aloofness(int j) => table[j].HasAtMost(2) ? -kinship.Closest(j, judged)?.Strength ?? 0 : 0;
        foreach (
            int j in judged
                .OrderByDescending(j => (ColumnNames.SuggestsStatistic(table.Names[j]), IsOdd(j), Aloofness(j), j))
                .Take(suspects)
                .ToArray()
        )
        {
            int[] others = Array.FindAll(Left, other => other != j && table[other].Present > 0);
            var derived = new DerivedColumn(table, j);
            bool mayBeTotal = (ColumnNames.SuggestsStatistic(table.Names[j]) || IsOdd(j)) && !areWords && others.Length > 2;
            reasons[j] = derived.AsAgreement(others)
                ?? (areWords ? null : derived.AsFormula(others))
                ?? derived.AsPick(others)
                ?? (mayBeTotal ? derived.AsWeightedSum(others) : null)
                ?? (mayBeTotal && kinship.Closest(j, others)?.Strength < FollowsOne ? derived.AsBand(others, [.. judged.Except(Left)]) : null);
        }
    }

    /// <summary>A last column that settles two raters' disputes goes if it is named so. Otherwise it may be a better rater, and gets the warning that is returned.</summary>
    public string? OfConsensus()
    {
        if (Judged is not [int first, int second, int last] || !new DerivedColumn(table, last).FollowsAgreement([first, second]))
        {
            return null;
        }

        LeaveOut(ColumnNames.SuggestsStatistic(table.Names[last]) ? [last] : [], $"the consensus of {Phrases.List(table.NamesOf([first, second]))}");
        return Question([.. Left.Intersect([last])], "only settles the disputes of the other two, as their consensus would", "");
    }

    /// <summary>Returns the warning about any columns that agree with none of the others. Each may be age, or a broken device.</summary>
    public string? OfStrangers()
    {
        int[] judged = Judged;
        if (judged.Length < 2)
        {
            return null;
        }

        int typical = kinship.Typical(judged);
        bool IsOfSeries(int j) => ColumnNames.AreOfOneSeries(table.Names[j], table.Names[typical]);
        bool HasFewValues(int j, int most) => table[j].HasAtMost(most) && !table[typical].HasAtMost(MostOfRatingScale) && !IsOfSeries(j);
        LeaveOut(judged.Where(j => HasFewValues(j, 2) && !table[j].HasAtMost(1)), "a flag");

        // A grade follows the readings, and a constant follows nothing, but neither is on their scale.
        bool IsOffScale(int j) =>
            (table[j].HasAtMost(1) || (HasFewValues(j, MostOfRatingScale) && table.Named.Group.Length == 0)) && kinship.AreFar(j, typical);
        bool IsDemographic(int j) => ColumnNames.IsDemographic(table.Names[j]) && !kinship.HasPartner(j, judged);
        int[] core = Array.FindAll(Judged, j => (!kinship.AreApart(j, typical) || IsOfSeries(j)) && !IsDemographic(j));
        Link?[] closest = Array.ConvertAll(core, j => kinship.Closest(j, core));
        int[] strangers = Array.FindAll(Judged, j => IsStranger(j, core, closest) || IsOffScale(j) || IsDemographic(j));
        strangers = 2 * strangers.Intersect(core).Count() > core.Length ? [.. strangers.Except(core)] : strangers;

        // Two weights beside two heights are strangers together.
        strangers = Array.FindAll(Judged, j => strangers.Contains(j) || (!core.Contains(j) && kinship.HasPartner(j, strangers)));
        LeaveOut(strangers.Intersect(table.Named.Conditions), "the condition");
        return Question([.. strangers.Intersect(Left)], "agrees with none of the other columns", "agree with none of the other columns");
    }

    private void LeaveOut(IEnumerable<int> columns, string reason) => Array.ForEach([.. columns.Intersect(Left)], j => reasons[j] = reason);

    private string? Question(int[] columns, string ofOne, string ofSeveral) =>
        columns.Length == 0
            ? null
            : $"Warning: {Phrases.List(table.NamesOf(columns))} {(columns.Length == 1 ? $"{ofOne}, but was" : $"{ofSeveral}, but were")} used. "
                + $"For the other scores alone, use {Remedy.Columns.With(Phrases.Joined(table.NamesOf(Left.Except(columns))))}";

    /// <summary>Groups are often compared on unlike measures, so there a scale of its own does not tell.</summary>
    private bool IsStranger(int column, int[] core, Link?[] closestInCore)
    {
        if (kinship.Closest(column, core) is not { } own || (own.Strength >= WeakIfAlike && core.Contains(column)))
        {
            return false;
        }

        // The middle one of the others' best links, since an item and its copy set no standard.
        Link[] best = [.. closestInCore.Where((_, k) => core[k] != column).OfType<Link>().OrderBy(link => link.Strength)];
        (double gap, double error) = best.Length > 0 ? best[(best.Length - 1) / 2].Over(own) : (0, 1);
        return !core.Contains(column) && table.Named.Group.Length == 0
            ? own.Strength < Kinship.Agreeing || (own.Strength < WeakIfApart && gap > ErrorsIfApart * error)
            : own.Strength < WeakIfAlike && gap > Math.Max(own.IsNoise ? 0 : LeastGap, ErrorsIfAlike * error);
    }
}
