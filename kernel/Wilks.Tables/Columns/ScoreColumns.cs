namespace Wilks.Tables;

/// <summary>Chooses the score columns where the user has not, and gives each of the others its reason.</summary>
internal sealed class ScoreColumns(Plan plan, int[] candidates)
{
    private int[] Chosen => Array.FindAll(candidates, j => plan.Roles[j] is Role.Score or Role.Undecided);

    private bool AreTooFew => candidates.Count(j => plan.Roles[j] == Role.Score) < (plan.Options.Group is null ? 2 : 1);

    /// <summary>Numbers come first. Durations, and then ratings in words, serve where there are too few of those.</summary>
    public int[] Choose(Answers? levels)
    {
        foreach (int j in candidates)
        {
            (plan.Roles[j], plan.Reasons[j]) = Judge(j);
        }

        if (levels is not null)
        {
            Replace(Array.FindAll(candidates, j => Ratings.HoldLevels(plan, j, levels)), "not in the levels");
        }
        else if (AreTooFew && Array.FindAll(candidates, IsDuration) is { Length: > 1 } durations)
        {
            Replace(durations, "not a duration");
        }
        else if (AreTooFew && plan.Options.Categories && Ratings.Sharing(plan, candidates) is [_, ..] raters)
        {
            Replace(raters, "not a rating");
        }

        return Chosen;
    }

    /// <summary>The chosen columns, less those that count a person's rows and those that the sheet computed from others.</summary>
    public int[] Prune(int[] repeatingPerson)
    {
        foreach (int j in Array.FindAll(Chosen, j => repeatingPerson.Length > 0 && People.CountsRows(plan, repeatingPerson, j)))
        {
            (plan.Roles[j], plan.Reasons[j]) = (Role.Unused, "the occasion");
        }

        int[] scores = Chosen;
        double[][] rows = Array.ConvertAll(plan.Head.Rows[..^Math.Min(Head.MostStatistics, plan.Head.Rows.Length / 4)], row =>
            Array.ConvertAll(scores, j => plan.ValueOf(row, j))
        );
        foreach ((int k, string reason) in new DerivedColumns(Array.ConvertAll(scores, j => plan.Names[j]), rows).Find())
        {
            (plan.Roles[scores[k]], plan.Reasons[scores[k]]) = (Role.Unused, Phrases.Printable(reason));
        }

        return Chosen;
    }

    private bool IsDuration(int j) => plan.Units[j] == Unit.Clock && !ColumnNames.IsOccasion(plan.Names[j]);

    private void Replace(int[] columns, string reason)
    {
        Array.ForEach(Chosen, j => (plan.Roles[j], plan.Reasons[j]) = (Role.Unused, reason));
        Array.ForEach(columns, j => (plan.Roles[j], plan.Reasons[j]) = (Role.Score, null));
    }

    private (Role Role, string? Reason) Judge(int j)
    {
        Head head = plan.Head;
        string[] present = Array.ConvertAll(plan.Present(j), cell => plan.Bare(j, cell));
        bool isTime = plan.Units[j] == Unit.Clock || 2 * head.Rows.Count(row => row.KindOf(j) == CellKind.Time) > present.Length;
        string? reason = head.Columns[j].Omitted
            ?? Bookkeeping.Reason(head.Columns, j)
            ?? (head.Columns[j].IsKey ? "from the names of folders" : null)
            ?? (HeaderRows.IsSurveyRecord(head.Header, j) ? "the survey's own record" : null)
            ?? (isTime ? "a date or time" : null)
            ?? (People.AreNumberedBy(plan, j) ? "an identifier" : null);
        bool isUncomputed = head.Rows.Any(row => row.KindOf(j) == CellKind.Fault) && head.Rows.All(row => row.KindOf(j) != CellKind.Text);
        return reason is not null ? (Role.Unused, reason)
            : isUncomputed && !ColumnNames.IsIdentifier(plan.Names[j]) ? (Role.Score, null)
            : ColumnRoles.Judge(j, head.Columns[j].Name, present);
    }
}
