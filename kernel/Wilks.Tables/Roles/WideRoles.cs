namespace Wilks.Tables;

/// <summary>The roles in a table with a column for each form. Numbers come first; durations, and then ratings in words, serve where there are too few of those.</summary>
internal static class WideRoles
{
    public static Roles Of(Table whole)
    {
        string?[] reasons = ScoreColumns.Reasons(whole);
        int[] others = whole.Named.Others;
        bool AreTooFew(Roles roles) => roles.Scores.Count(j => whole[j].Present > 0) < (whole.Named.Group.Length == 0 ? 2 : 1);
        Roles found;
        if (whole.Named.Scores is null && whole.Options.Levels.Count > 0)
        {
            var levels = new Answers(whole.Options.Levels, areOrdered: true);
            found = Around(whole, reasons, Array.FindAll(others, j => Ratings.HoldLevels(whole[j], levels)), "not in the levels");
        }
        else
        {
            found = Around(whole, reasons, whole.Named.Scores ?? Array.FindAll(others, j => reasons[j] is null), null);
        }

        if (whole.Named.Scores is null && whole.Options.Levels.Count == 0 && AreTooFew(found))
        {
            int[] durations = Array.FindAll(others, j => whole[j].Unit?.IsDuration == true && !ColumnNames.IsOccasion(whole.Names[j])),
                raters = whole.Options.Categories ? Ratings.Sharing(whole, others) : [];
            found =
                durations.Length > 1 ? Around(whole, reasons, durations, "not a duration")
                : raters.Length > 0 ? Around(whole, reasons, raters, "not a rating")
                : found;
        }

        return found.Scores.Length > 0 ? found : throw Complaints.NoScores(whole);
    }

    /// <summary>The roles if the scores are among these columns. Any other column of numbers gets the reason.</summary>
    private static Roles Around(Table whole, string?[] plain, int[] scores, string? reason)
    {
        (Table table, HashSet<long> skipped, List<string?> notes) = WithoutStatistics(whole, scores);
        string?[] reasons = table == whole ? [.. plain] : ScoreColumns.Reasons(table);
        bool isOurs = table.Named.Scores is null;
        scores = isOurs && reason is null ? Array.FindAll(table.Named.Others, j => reasons[j] is null) : scores;
        Answers? answers = Ratings.AnswersOf(table, scores);
        table = answers is null ? table : Scored(table, scores, answers);

        // A date says who no more than the program that wrote the file does.
        int[] mayIdentify = Array.FindAll(table.Named.Others, j =>
            table[j].Present > 0
            && reasons[j] is null or ScoreColumns.Text or ScoreColumns.Identifier or ScoreColumns.RowNumbers
            && !(answers is not null && scores.Contains(j))
        );
        Array.ForEach(table.Named.Others, j => reasons[j] = scores.Contains(j) ? null : reasons[j] ?? reason);
        var kinship = new Kinship(table);
        if (isOurs && answers is null)
        {
            int[] numbers = scores;
            Array.ForEach(numbers, j => reasons[j] = ByName(table, kinship, j, numbers));
            scores = Array.FindAll(numbers, j => reasons[j] is null);
        }

        bool searches = table.Options is { Weight: null, AllRows: false } && table.Count > 0;
        Belonging found = searches ? new PeopleSearch(table, kinship, scores, mayIdentify).Find() : new();
        var roles = new Roles(table, scores, reasons) { Answers = answers, SkippedLines = skipped };
        roles =
            table.Named.Cluster.Length > 0
                ? WithinCluster(roles, found.People)
                : roles with
                {
                    People = found.People,
                    Cluster = found.Cluster ?? [],
                    Notes = [found.Note],
                };
        roles = isOurs ? Pruned(roles, kinship) : roles with { Reasons = new string?[reasons.Length] };
        return roles with
        {
            People = roles.People is { IsFilledDown: false } people ? people.Spelt(table, PlaceOf(roles, people)) : roles.People,
            Notes = [.. notes, .. roles.Notes],
        };
    }

    /// <summary>The table less its rows of maximum marks and of statistics, with their lines and the notes that say so.</summary>
    private static (Table Table, HashSet<long> Lines, List<string?> Notes) WithoutStatistics(Table table, int[] candidates)
    {
        const int MostMarks = 3;
        (HashSet<long> lines, List<string?> notes, ReadOptions options) = ([], [], table.Options);
        if (options.HasOnlyPeople || candidates.Length == 0)
        {
            return (table, lines, notes);
        }

        void Skip(long line, string what)
        {
            notes.Add($"Left out line {line}, which holds {what}. If it is a person, use {Remedy.AllRows}.");
            _ = lines.Add(line);
            Table before = table;
            table = before.Where(row => before.Lines[row] != line);
        }

        if (Ratings.AnswersOf(table, candidates) is not null)
        {
            // Under ratings in words, a last row of numbers counts them.
            bool IsCount(Column column) => column.Numeric == 1 && column.Present > 1 && !double.IsNaN(column.Numbers[^1]);
            if (table.IsWhole && !options.AllRows && candidates.All(j => IsCount(table[j])))
            {
                Skip(table.Lines[^1], "totals");
            }

            return (table, lines, notes);
        }

        int[] scores = Array.FindAll(candidates, j => table.Named.Scores is not null || !ColumnNames.IsIdentifier(table.Names[j]));
        while (
            options is { Weight: null, AllRows: false } && lines.Count < MostMarks && new MaximumMarks(table, scores).Describe() is { } what
        )
        {
            Skip(table.Lines[0], what);
        }

        StatisticRows statistics = new StatisticRows(table, scores).OfTable();
        lines.UnionWith(statistics.Lines);
        return (statistics.Lines.Any() ? table.Where(row => !lines.Contains(table.Lines[row])) : table, lines, [.. notes, statistics.Note]);
    }

    private static Table Scored(Table table, int[] scores, Answers answers) =>
        table with
        {
            Columns =
            [
                .. table.Columns.Select(
                    (column, j) => scores.Contains(j) ? column.Valued(null, cell => answers.ScoreOf(cell.Shown) ?? double.NaN) : column
                ),
            ],
        };

    /// <summary>A column that is named as an identifier or a date is one, unless it agrees with another column as a score does.</summary>
    private static string? ByName(Table table, Kinship kinship, int column, int[] scores)
    {
        string name = table.Names[column];
        string? hint = ColumnNames.Meaning(name) switch
        {
            Identifies.Person => ScoreColumns.Identifier,
            Identifies.Row => table[column].IsWhole && !table[column].BySpelling.Repeats ? ScoreColumns.Identifier : null,
            Identifies.Cluster or Identifies.Other => table[column].IsWhole ? ScoreColumns.Identifier : null,
            _ => ColumnNames.IsDate(name) ? "a date" : null,
        };
        int[] unnamed = hint is null ? [] : Array.FindAll(scores, j => !ColumnNames.IsIdentifier(table.Names[j]));
        return hint is not null && table[column].Present > 0 && !kinship.HasPartner(column, unnamed) ? hint : null;
    }

    /// <summary>People count beside a cluster that the user named only if they are finer than it.</summary>
    private static Roles WithinCluster(Roles roles, People? people)
    {
        Grouping clusters = People.Of(roles.Table, roles.Cluster).Rows;
        bool areFiner = people is not null && (!roles.Table.IsWhole || !clusters.LiesWithin(people.Rows));
        bool isPerson = ColumnNames.Meaning(roles.Table.Names[roles.Cluster[^1]]) == Identifies.Person;
        return roles with { People = areFiner && !isPerson ? people : null };
    }

    /// <summary>The columns that tell a person's rows apart.</summary>
    private static int[] PlaceOf(Roles roles, People people) =>
        people.Rows.Repeats ? [.. roles.Table.Named.Others.Where(j => roles.Reasons[j] == Occasions.Reason), .. roles.Table.Named.By] : [];

    /// <summary>The roles less the bystanders among the scores.</summary>
    private static Roles Pruned(Roles roles, Kinship kinship)
    {
        (Table table, string?[] reasons) = (roles.Table, roles.Reasons);
        Array.ForEach([.. (roles.People?.Columns ?? []).Concat(roles.Cluster).Intersect(roles.Scores)], j =>
            reasons[j] = ScoreColumns.Identifier
        );
        foreach (
            (int j, RowCondition _) in table
                .Named.Conditions.Zip(table.Options.Where)
                .Where(each => each.Second.Values.Count == 1 && roles.Scores.Contains(each.First))
        )
        {
            reasons[j] = "the condition";
        }

        var bystanders = new Bystanders(table, kinship, reasons, roles.Scores);
        People? people =
            roles.People is { Rows.Repeats: true } own ? own
            : roles.Cluster.Length > 0 ? People.Of(table, roles.Cluster)
            : null;
        string? constants = people is { Rows.Repeats: true } && roles.Answers is null ? bystanders.OfPeople(people.Rows) : null;
        bystanders.OfFormulas(areWords: roles.Answers is not null);
        string? consensus = bystanders.OfConsensus(),
            strangers = roles.Answers is null ? bystanders.OfStrangers() : null;
        int[] scores = Array.FindAll(roles.Scores, j => reasons[j] is null);
        string? asLong =
            scores is [int only] && people is not null && table.Named.Group.Length == 0
                ? ColumnNotes.OfLongLayout(table, people, only, reasons)
                : null;
        return roles with
        {
            Scores = scores,
            Notes =
            [
                .. roles.Notes,
                constants,
                consensus,
                strangers,
                asLong,
                .. roles.Answers is null ? ColumnNotes.OfChoice(table, scores, reasons) : [],
            ],
        };
    }
}
