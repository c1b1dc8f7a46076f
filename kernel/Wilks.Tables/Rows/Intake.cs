namespace Wilks.Tables;

/// <summary>
/// Takes in all the rows of a file under its roles, and gives their summary. With subsets it deals the rows out, so that one pass
/// gives each its own; one that is refused does not stop the rest.
/// </summary>
internal sealed class Intake
{
    private readonly Roles roles;
    private readonly RowLabels labels;
    private readonly Provenance provenance;
    private readonly List<RowBuilder> builders = [];
    private readonly IRowSink? whole;
    private readonly Numbering subsets;
    private readonly List<Share> shares = [];
    private readonly RowStore dealt;
    private double unlabelled;

    public Intake(Table table, Provenance provenance)
    {
        roles = Roles.Of(table);
        (labels, dealt) = (new RowLabels(roles), new RowStore(roles.Variables.Length));
        CheckLength();
        this.provenance = provenance.Noting(roles.Notes) with { Header = Options.Layout is null ? table.Names : null };
        (subsets, whole) = (new Numbering(labels.Subset.Vocabulary), labels.Subset.IsUsed ? null : NewSink());
    }

    public Roles Roles => roles;

    public ReadOptions Options => roles.Options;

    /// <summary>A person who is typed once for a block of rows has to be carried from each row to the next.</summary>
    public int Threads => roles.FilledDown is null ? Options.Threads : 1;

    public RowBuilder NewBuilder()
    {
        builders.Add(new RowBuilder(roles, labels));
        return builders[^1];
    }

    /// <summary>As <see cref="IRowSink.Prepare"/>.</summary>
    public Action Prepare(RowStore batch) => whole?.Prepare(batch) ?? (() => Deal(batch));

    /// <summary>Runs a reader's loop, and then finishes.</summary>
    public Contents Read(Action loop)
    {
        (string held, string remedy) =
            Options.Layout is not null ? ("a long table, which is held until its end", "Use the wide layout, or summarize it in parts.")
            : roles.HasClusters ? ("its rows, which belong together and so are all held", "Choose fewer columns, or fewer clusters.")
            : Options.KeepRows ? ("its rows, which resampling needs", $"Use {Remedy.Parametric}, which needs no rows.")
            : labels.Subset.IsUsed ? ("the rows of all its subsets", $"Read some of them at a time, with {Remedy.Where}.")
            : ("a matrix for each group and each pattern of missing values", $"Choose fewer columns, or use {Remedy.Listwise}.");
        return Limits.Holding(held, roles.Source, remedy, () =>
        {
            loop();
            return Finish();
        });
    }

    /// <summary>Refuses a file that is to be held whole, if it is plainly too long. Its later lines are hardly twice as long as its first.</summary>
    private void CheckLength()
    {
        double rows = Options.Where.Count > 0 || labels.Subset.IsUsed ? 0 : roles.Table.ExpectedRows / 2,
            wideRows = Options.Layout is null ? rows : 0;
        Pivot.CheckSize(rows - wideRows, roles.Source);
        Limits.CheckResampled(Options.KeepRows ? wideRows : 0, roles.Scores.Length, roles.Source);
        Limits.CheckClustered(roles.HasClusters ? wideRows : 0, roles.Scores.Length, roles.Source);
    }

    private IRowSink NewSink()
    {
        if (Options.Layout is not null)
        {
            return new Pivot(roles, labels);
        }

        ClusterLevel level =
            roles.People is not null ? ClusterLevel.AbovePeople
            : roles.Cluster is [.., int last] && ColumnNames.Meaning(roles.Table.Names[last]) == Identifies.Person ? ClusterLevel.People
            : ClusterLevel.Unknown;
        Clustering? clustering = roles.Cluster.Length > 0 ? new(roles.Table.NameOf(roles.Cluster), SpansGroups: true, level) : null;
        StatisticRows? closing = roles.Table.IsWhole || roles.HasOnlyPeople || labels.Subset.IsUsed ? null : new(roles.Table, roles.Scores);
        var tally = new Tally(roles.Variables, roles, labels.Group, clustering) { Totals = closing?.All };
        return closing is null ? tally : new ClosingRows(tally, closing, roles.Scores.Length);
    }

    private void Deal(RowStore batch)
    {
        for (int row = 0; row < batch.Count; row++)
        {
            if (batch.Subsets[row] == 0)
            {
                unlabelled += batch.IsEmpty(row) ? 0 : 1;
                continue;
            }

            int number = subsets.NumberOf(batch.Subsets[row]);
            if (number == shares.Count)
            {
                Limits.Check(number + 1, Limits.Groups, "subsets", roles.Source, $"Check that {Remedy.By} does not name an identifier.");
                shares.Add(new Share(NewSink()));
            }

            shares[number].Rows.Add(row);
        }

        foreach (Share share in shares.Where(share => share.Rows.Count > 0))
        {
            dealt.Truncate(0);
            dealt.Append(batch, [.. share.Rows]);
            dealt.Subsets.Clear();
            share.Attempt(() => share.Sink.Prepare(dealt)());
            share.Rows.Clear();
        }
    }

    private Contents Finish()
    {
        foreach ((int j, Condition? condition) in roles.Conditions.Index().Where(each => each.Item is not null))
        {
            int absent = Enumerable
                .Range(0, condition!.Count)
                .FirstOrDefault(value => !builders.Any(own => own.Sightings.Met.Contains((j, value))), -1);
            _ = absent < 0 ? 0 : throw new InputException(roles.Source, condition.Absent(absent), column: roles.Table.Names[j]);
        }

        (long repeated, long excluded) = (
            builders.Sum(own => own.Sightings.RepeatedHeaders),
            builders.Sum(own => own.Sightings.ExcludedRows)
        );
        string by = roles.Table.NameOf(roles.Table.Named.By);
        IRowSink[] sinks = whole is null ? [.. shares.Select(share => share.Sink)] : [whole];
        int[] used = Settle(sinks, out string? choice);
        Provenance noted = provenance.Noting(
            choice,
            repeated > 0 ? $"Skipped {Phrases.Count(repeated, "row")} where the header is repeated." : null,
            excluded > 0 && Options.Where.Count > 0 ? $"{Remedy.Where} left out {Phrases.Count(excluded, "row")}." : null,
            unlabelled > 0 ? $"Skipped {Phrases.Count(unlabelled, "row")} whose {Phrases.Quote(by)} is missing." : null
        );
        IEnumerable<string> conditions = Options.Where.Select(each => $"{each.Column} = {string.Join(" or ", each.Values)}");
        noted = noted.Excluding(Options.Where.Count > 0 ? excluded : 0, $"that did not have {Phrases.List(conditions)}");
        Contents read = whole is not null
            ? new(whole.Finish(noted))
            : new(null) { Subsets = [.. shares.Zip(subsets.Names, (share, name) => share.Finish(by, name, noted))] };
        if (!read.Summaries.Any())
        {
            throw read.Subsets.FirstOrDefault()?.Refusal ?? new InputException(roles.Source, $"no row has a value of {Phrases.Quote(by)}.");
        }

        var range = (sinks.Min(sink => sink.Extremes.Range.Lowest), sinks.Max(sink => sink.Extremes.Range.Highest));
        return read.Map(summary =>
        {
            summary = used.Length < roles.Scores.Length ? Reshaping.Select(summary, used) : summary;
            summary = Options.Reverse.Count > 0 ? Reversal.Of(summary, roles, range) : summary;
            return Options.Listwise ? summary.Listwise() : summary;
        });
    }

    /// <summary>Settles the columns that were empty as far as the table went. Returns the places of the scores that stay, and the note that says which they are.</summary>
    private int[] Settle(IRowSink[] sinks, out string? note)
    {
        (Table table, string?[] reasons) = (roles.Table, [.. roles.Reasons]);
        bool isOurs = table.Named.Scores is null;
        foreach ((int slot, int j) in roles.Scores.Index().Where(score => isOurs && table[score.Item].Present == 0))
        {
            InputException? fault = builders.Select(own => own.Sightings.LateFaults[j]).OfType<InputException>().MinBy(own => own.Line);
            bool hasScores = sinks.Any(sink => sink.HasScores(slot));
            reasons[j] =
                hasScores ? (fault is null ? null : throw fault)
                : fault is null ? ScoreColumns.Empty
                : ScoreColumns.Text;
        }

        int[] used = Array.FindAll(Kernel.Vectors.Indices(roles.Scores.Length), slot => reasons[roles.Scores[slot]] is null);
        string[] unused =
        [
            .. table
                .Names.Zip(reasons)
                .Where(each => each.Second is not null)
                .Select(each => $"{Phrases.Shorten(each.First, 40)} ({each.Second})"),
        ];
        note = isOurs
            ? $"Columns used: {Phrases.List(table.NamesOf(used.Select(slot => roles.Scores[slot])), 30)}."
                + (unused.Length > 0 ? $" Left out: {Phrases.List(unused, 30)}." : "")
            : null;
        Options.Previewer?.Invoke(table.Head.Preview([.. reasons.Select((reason, j) => reason ?? roles.UseOf(j))]));
        return used;
    }

    private sealed record Share(IRowSink Sink)
    {
        private WilksException? refusal;

        /// <summary>Its rows in the batch that is being dealt.</summary>
        public List<int> Rows { get; } = [];

        public Subset Finish(string column, string name, Provenance provenance)
        {
            Summary? data = null;
            Attempt(() => data = Sink.Finish(provenance));
            return new Subset(column, name, data, refusal);
        }

        public void Attempt(Action work)
        {
            try
            {
                if (refusal is null)
                {
                    work();
                }
            }
            catch (WilksException failure)
            {
                refusal = failure;
            }
        }
    }
}
