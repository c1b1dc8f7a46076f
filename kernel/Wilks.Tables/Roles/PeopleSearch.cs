using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>What was found: the people, or classes above them, or a doubt; or nothing.</summary>
internal sealed record Belonging(People? People = null, int[]? Cluster = null, string? Note = null);

/// <summary>
/// Finds who the rows of a wide table are about. A person is a column with many repeating values, whose rows are more alike than
/// chance, and not by the size of the value: whole scores repeat too, but they correlate with the other scores.
/// </summary>
internal sealed class PeopleSearch(Table table, Kinship kinship, int[] scores, int[] candidates)
{
    // Our own bounds on the number of values: to ask about a column that explains much, or about any, to take it for people, and to be more than a rating scale has.
    private const int FewestIfPlain = 3,
        FewestToAsk = 5,
        FewestPeople = 8,
        FewestUnlikeRatings = 20;

    // Different people do share a name now and then.
    private const double LeastRepeatedShare = 0.25;

    // Three or four values are more often a diagnosis than people, unless they explain this share of the variance.
    private const double LeastExplainedByFew = 0.3;

    // Rows that share a diagnosis or a grade are alike too, but there are more of them.
    private const int MostUsualRows = 20;

    private readonly Dictionary<(int, int), double[][]> measures = [];

    private enum Standing
    {
        None,
        Doubtful,
        Plain,
    }

    public Belonging Find()
    {
        int[] possible = Array.FindAll(candidates, MayIdentify),
            named = Array.FindAll(possible, j => ColumnNames.Meaning(table.Names[j]) == Identifies.Person);
        People[] hinted = Array.ConvertAll(named, j => FilledDown(j) ?? People.Of(table, [j]));
        People? single = hinted.Where(people => people.Rows.Repeats).MaxBy(people => people.Rows.Count) is { } repeating
            ? Renumbered(repeating)
            : hinted.FirstOrDefault() ?? Unique(possible);
        if (single is { Rows.Repeats: true } && hinted.Length > 0)
        {
            return new(single);
        }

        bool arePeopleKnown = named.Any(j => ColumnNames.SaysPerson(table.Names[j])) || single is { Places: [_, ..] };
        IEnumerable<People> levels = Kinship
            .Considered([.. possible.Except(named)])
            .Select(j => FilledDown(j) ?? People.Of(table, [j]))
            .Concat(single is { Places: [_, _, ..] nested } ? [People.Of(table, nested)] : []);
        Suspect[] suspects = [.. levels.Select(Weigh).OfType<Suspect>().Where(own => own.Standing != Standing.None)];

        // Age marks out people too, but less finely than their identifier does.
        bool HasFiner(Suspect own) =>
            IsNumeric(own.People.Columns[0])
            && suspects.Any(other =>
                other.People.Rows.Count > own.People.Rows.Count
                && other.Standing >= own.Standing
                && other.People.Rows.LiesWithin(own.People.Rows)
            );
        if (suspects.Where(own => !HasFiner(own)).MaxBy(own => own.Rank) is not { } best)
        {
            return new(single);
        }

        // Where forms were given out by school, the classes within a school are not independent either.
        bool IsAbovePeople(People level) => arePeopleKnown || ColumnNames.IsPlace(table.NameOf(level.Columns));
        if (suspects.Select(own => own.People).Where(IsAbovePeople).Where(WasGivenOut).MinBy(level => level.Rows.Count) is { } widest)
        {
            return new(
                single,
                widest.Columns,
                $"Each {Phrases.Quote(table.NameOf(widest.Columns))} lies in one group, and its rows are alike, so they were taken to belong together. If they do not, use {Remedy.AllRows}."
            );
        }

        string name = table.NameOf(best.People.Columns);
        return best.Standing == Standing.Plain && !IsAbovePeople(best.People)
            ? new(Renumbered(best.People))
            : new(
                single,
                Note: $"Warning: rows with the same {Phrases.Quote(name)} are more alike than chance, but were taken as independent. If they belong together, use {Remedy.Cluster.With(name)}; if not, {Remedy.AllRows}."
            );
    }

    private bool WasGivenOut(People level) =>
        table.Named.Group.Length > 0
        && level.Rows.Count >= FewestPeople
        && level.Rows.LiesWithin(table.ByLabels(table.Named.Group));

    private bool IsNumeric(int j) => 2 * table[j].Numeric > table[j].Present;

    private bool MayIdentify(int j) =>
        !IsNumeric(j)
        || (
            (table[j].IsWhole || ColumnNames.Meaning(table.Names[j]) == Identifies.Person)
            && (!kinship.HasPartner(j, scores) || IsNumbering(j))
        );

    /// <summary>Consecutive numbers that occur equally often were given out, not measured. So were those that stand together, with a person's name or a scale of their own.</summary>
    private bool IsNumbering(int j)
    {
        Grouping rows = table[j].ByIdentity;
        bool isNamed = ColumnNames.Meaning(table.Names[j]) == Identifies.Person;
        bool AreInTurn() => rows.IsContiguous && (isNamed || (table[j].Numbers[0] == 1 && IsFarFromScores(j)));

        // A few grades often come equally often by chance.
        bool AreFewInBalance() => rows is { IsBalanced: true, Rows: >= FewestUnlikeRatings } && !kinship.HasPartner(j, scores);
        return table[j].Spans(rows.Count) && (rows.Count >= FewestPeople ? rows.IsBalanced || AreInTurn() : AreFewInBalance());
    }

    /// <summary>Numbers that lie far apart, and far from the scores, are codes.</summary>
    private bool IsCoded(int j)
    {
        const int LeastSpacing = 20;
        return table[j].Range > LeastSpacing * table[j].ByIdentity.Count && IsFarFromScores(j);
    }

    private bool IsFarFromScores(int j) =>
        kinship.Closest(Kinship.Considered([.. scores.Except([j])])) is { } pair && kinship.AreFar(j, pair.First);

    /// <summary>Past the table's end, an identifier that has hardly repeated may yet do so.</summary>
    private People? Unique(int[] possible)
    {
        bool IsUnique(int j) =>
            !scores.Contains(j)
            && table[j].BySpelling.Count >= (1 - LeastRepeatedShare) * table.Count
            && !Labels.IsMoment(table[j][0].Shown);
        return !table.IsWhole && possible.FirstOrDefault(IsUnique, -1) is >= 0 and int first ? People.Of(table, [first]) : null;
    }

    /// <summary>Null unless the column is typed once for each block of rows, and those blocks are like people.</summary>
    private People? FilledDown(int j)
    {
        if (!table.IsTypedOnce(j))
        {
            return null;
        }

        Grouping blocks = table[j].ByIdentity.FilledDown();
        bool arePeople = blocks.IsBalanced || (ColumnNames.Meaning(table.Names[j]) == Identifies.Person && LikenessOf(blocks, j).IsLikely);
        return arePeople ? new People([j], blocks) { IsFilledDown = true } : null;
    }

    /// <summary>Rows that share a score are alike in it, so the scores that measure likeness are no sites.</summary>
    private People Renumbered(People people)
    {
        int[] measured = kinship.Closest(Kinship.Considered([.. scores.Except(people.Columns)])) is { } pair ? [pair.First, pair.Second] : [];
        IEnumerable<int> sites = candidates.Except([.. people.Columns, .. measured.Where(j => !ColumnNames.IsPlace(table.Names[j]))]);
        return people.IsFilledDown
            ? people
            : people.Renumbered(table, Kinship.Considered([.. sites.Where(MayIdentify)]), new(() => Measures(people.Columns[0])[0]), Remedy.Cluster.With);
    }

    private Suspect? Weigh(People people)
    {
        int j = people.Columns[^1];
        Grouping rows = table.Split(people.Rows, table.Named.Group) is { RepeatedShare: >= LeastRepeatedShare } inGroups
            ? inGroups
            : people.Rows;
        if (people.Rows.Count < FewestIfPlain || rows.RepeatedShare < Limits.RepeatedSlips)
        {
            return null;
        }

        int[] occasions = rows is { Count: >= FewestPeople, RepeatedShare: >= LeastRepeatedShare }
            ? Occasions.Among(table, rows, [.. candidates.Except([j])], _ => false)
            : [];
        bool hasOccasion = occasions.Length > 0,
            isNamed = ColumnNames.IsIdentifier(table.Names[j]) || people.Places.Length > 0,
            mayBeScore = IsNumeric(j) && !IsNumbering(j) && !isNamed && !hasOccasion && !IsCoded(j),
            areFew = people.Rows.Count < FewestToAsk,
            rarelyRepeat = rows.RepeatedShare < LeastRepeatedShare;
        if (mayBeScore && (areFew || rarelyRepeat))
        {
            return null;
        }

        // A sheet's own difference makes its rows alike in that, so a column that may be a score must do so in the level.
        Likeness likeness = mayBeScore ? Likeness.Of(rows, Measures(j)[0]) : LikenessOf(rows, j);

        // People are measured again: some score other than the occasion must vary among their rows.
        bool Varies(int score) => rows.By(table[score].BySpelling).Count - rows.Count > Limits.RepeatedSlips * (rows.Rows - rows.Count);
        if (!scores.Except([j, .. occasions]).Any(Varies) || (mayBeScore && IsAlikeBySize(j, likeness)))
        {
            return null;
        }

        bool areMany = rows.Count >= FewestPeople,
            areSmall = areMany && !mayBeScore && rows.Rows <= MostUsualRows * rows.Count,
            isLaidOut = hasOccasion || (rows.IsBalanced && (likeness.IsLikely || (IsNumbering(j) && rows.Count >= FewestUnlikeRatings))),
            isPlain = isLaidOut || (likeness.IsPlain && (isNamed || (areSmall && rows.IsContiguous))),
            isTime = ColumnNames.IsOccasion(table.Names[j]) || Labels.IsMoment(table[j].Shown.First());
        Standing standing =
            areFew ? (likeness is { IsPlain: true, Explained: >= LeastExplainedByFew } && !isTime ? Standing.Doubtful : Standing.None)
            : rarelyRepeat ? (likeness.IsLikely ? Standing.Doubtful : Standing.None)
            : isPlain && areMany && !isTime ? Standing.Plain
            : likeness.IsPlain || (areSmall && !likeness.IsAbsent) ? Standing.Doubtful
            : Standing.None;

        return new Suspect(
            people,
            standing,
            (standing, !mayBeScore, !mayBeScore && likeness.IsLikely ? -likeness.LogP : 0, IsNumbering(j), rows.Count)
        );
    }

    /// <summary>Whether the column goes with another, or a straight line gives half of what its values explain.</summary>
    private bool IsAlikeBySize(int j, Likeness likeness) =>
        kinship.Closest(j, Kinship.Considered(scores))?.Strength is { } r && (r >= Kinship.Agreeing || r * r >= likeness.Explained / 2);

    /// <summary>The clearer of the measures, with a p-value that allows for that choice.</summary>
    private Likeness LikenessOf(Grouping rows, int column)
    {
        double[][] own = Measures(column);
        Likeness clearest = own.Select(measure => Likeness.Of(rows, measure)).MinBy(likeness => likeness.LogP);
        return clearest with { LogP = clearest.LogP + Math.Log(own.Length) };
    }

    /// <summary>The sum and the difference of the two other scores that agree best, or else the one, by their ranks within any groups.</summary>
    private double[][] Measures(int column)
    {
        int[] others = Kinship.Considered([.. scores.Except([column])]);
        Link? pair = kinship.Closest(others);
        (int first, int second) = pair is null ? (others.FirstOrDefault(-1), -1) : (pair.First, pair.Second);
        double[] Ranked(double[] values) => Likeness.Residuals(table.ByLabels(table.Named.Group), Kinship.Ranks(values));
        double[][] Of(double[] a) =>
            pair is null
                ? [Ranked(a)]
                :
                [
                    Ranked(Vectors.Plus(a, Math.CopySign(1, pair.R), table[second].Numbers)),
                    Ranked(Vectors.Plus(a, -Math.CopySign(1, pair.R), table[second].Numbers)),
                ];
        return measures.TryGetValue((first, second), out double[][]? known)
            ? known
            : measures[(first, second)] = Of(first < 0 ? new double[table.Count] : table[first].Numbers);
    }

    private sealed record Suspect(People People, Standing Standing, (Standing, bool, double, bool, int) Rank);
}
