using System.Buffers;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Takes batches of rows, and gives their summary.</summary>
internal interface IRowSink
{
    /// <summary>The lowest and the highest scores, once it has finished.</summary>
    Extremes Extremes { get; }

    /// <summary>Whether any row so far has a score in this place.</summary>
    bool HasScores(int slot) => double.IsFinite(Extremes.Lowest[slot]);

    /// <summary>Does the work that any thread may do, and returns the rest, which must be run in the order of the file. It may change the batch.</summary>
    Action Prepare(RowStore batch);

    Summary Finish(Provenance provenance);
}

/// <summary>Reduces rows with a column for each variable to their moments, and keeps some of them. <paramref name="clustering"/> is set if they are known to belong together.</summary>
internal sealed class Tally(string[] variables, Roles roles, LabelRole group, Clustering? clustering) : IRowSink
{
    private readonly Strata strata = new(variables.Length, roles.Source);
    private readonly Keeper keeper = new(
        variables.Length,
        clustering is not null || (roles.HasClusters && roles.Options.Layout is null),
        roles.ExpectedRows,
        roles.Options,
        roles.Source
    );
    private readonly Numbering groups = new(group.Vocabulary);
    private readonly Repeats? repeats =
        clustering is null && roles is { People: { } people, Options.Layout: null } ? new(roles.Table.NameOf(people.Columns)) : null;

    // The scores that a row must have to be used. An undecided column may turn out to hold none.
    private readonly int[] required = roles.Options is { Listwise: true, Layout: null }
        ? Array.FindAll(Vectors.Indices(variables.Length), k =>
            roles.Table.Named.Scores is not null || roles.Table[roles.Scores[k]].Present > 0
        )
        : [];

    private double empty,
        incomplete,
        ungrouped;

    public Extremes Extremes { get; } = new(variables.Length);

    /// <summary>Is told of every row, if the last rows are yet to be judged against them.</summary>
    public ColumnTotals? Totals { get; init; }

    public static InputException NoLogarithm(string source, double score, long line, string column) =>
        new(
            source,
            $"{Phrases.Number(score)} has no logarithm. Compare differences instead; or if it means missing, declare it with {Remedy.MissingCodes}.",
            line,
            column
        );

    /// <summary>Complete rows of one person each are reduced at once, on any thread. Any others wait for their turn.</summary>
    public Action Prepare(RowStore batch)
    {
        var seen = new Extremes(variables.Length);
        bool isComplete = seen.Survey(batch.Scores);
        RefuseExcess(seen, batch);
        if (!isComplete || roles.Options.Logarithms || batch.Counts.IsUsed || ByLabel(batch) is not { } reduced)
        {
            return () => AddEach(batch, seen);
        }

        Action keep = keeper.Prepare(batch);
        return () =>
        {
            foreach ((int code, Moments moments) in reduced)
            {
                Totals?.Add(moments, seen.Lowest, seen.Highest);
                strata.AddComplete(NumberOf(code), moments);
            }

            Follow(batch, seen);
            keep();
        };
    }

    public Summary Finish(Provenance provenance)
    {
        provenance = provenance.Noting(
            Reshaping.EmptyRowsNote(empty),
            Reshaping.ListwiseNote(incomplete),
            Reshaping.UngroupedNote(ungrouped),
            repeats?.Note
        );
        Stratum[] reduced = [.. strata.Finish()];
        if (reduced.Length == 0)
        {
            InputException fault =
                incomplete > 0
                    ? Reshaping.NoCompleteRows(roles.Source)
                    : new(roles.Source, $"no row has a score{(ungrouped > 0 ? " and a group" : "")}.");
            throw fault.Noting(provenance.Notes);
        }

        double people = reduced.Sum(stratum => stratum.Moments.Count);
        Limits.Check(people, Limits.People, "people", roles.Source, "Check the column of counts.");
        var traits = new Traits
        {
            AreLogarithms = roles.Options.Logarithms,
            AreGroupsOrders = roles.Options.Order is not null,
            AreRowsPeople = roles.Options is { AllRows: true, IsAllRowsOurs: false },
            AreTallies = roles.Options.Tallies,
            Unit = roles.Scores.Select(j => roles.Table[j].Unit).Distinct().ToArray() is [{ } unit]
                ? (unit.IsDuration ? "min" : unit.Text)
                : null,
            LeftOut = roles.LeftOut,
            Words = roles.Answers?.Words ?? [],
            AreWordsOrdered = roles.Answers?.AreOrdered == true,
            Clustering =
                repeats?.AreMany == true
                    ? new(roles.Table.NameOf(roles.People!.Columns), SpansGroups: false, ClusterLevel.People)
                    : clustering,
        };
        string[] names = group.IsUsed ? groups.Names : [""],
            farValues = traits.AreTallies ? [] : [.. Extremes.Warnings(variables, people)];
        provenance = provenance
            .Noting(farValues)
            .Excluding(incomplete, Reshaping.Incomplete)
            .Excluding(ungrouped, "with no group")
            .Disclosing(farValues.Length > 0 ? "At least one score lay far from the rest of its column." : null);
        return new Summary(variables, names, reduced, provenance, traits) { Kept = keeper.Finish(names.Length) };
    }

    /// <summary>The moments of each label's rows, in order of appearance. Null if some row has no group, or if the groups have too few rows to repay a scatter matrix each.</summary>
    private (int Code, Moments Moments)[]? ByLabel(RowStore batch)
    {
        const int ColumnsPerRow = 8,
            MostLabels = 64;
        List<int> codes = group.IsUsed ? [] : [0];
        for (int row = 0; group.IsUsed && row < batch.Count && codes.Count <= MostLabels; row++)
        {
            if (!codes.Contains(batch.Groups[row]))
            {
                codes.Add(batch.Groups[row]);
            }
        }

        bool repays = codes.Count <= MostLabels && ColumnsPerRow * batch.Count > batch.Width * codes.Count;
        return !repays || (group.IsUsed && codes.Contains(0))
            ? null
            : [.. codes.Select(code => (code, codes.Count == 1 ? Moments.OfFew(batch.Scores, batch.Width) : Gather(batch, code)))];
    }

    private static Moments Gather(RowStore batch, int code)
    {
        double[] room = ArrayPool<double>.Shared.Rent(batch.Scores.Length);
        int filled = 0;
        for (int row = 0; row < batch.Count; row++)
        {
            if (batch.Groups[row] == code)
            {
                batch[row].CopyTo(room.AsSpan(filled));
                filled += batch.Width;
            }
        }

        Moments moments = Moments.OfFew(room.AsSpan(0, filled), batch.Width);
        ArrayPool<double>.Shared.Return(room);
        return moments;
    }

    private void RefuseExcess(Extremes seen, RowStore batch)
    {
        if (seen.Excessive() is (int column, double value))
        {
            string fault =
                $"{Phrases.Number(value)} is beyond the limit of 1e60 for a score. Rescale the scores, or declare it a missing code with {Remedy.MissingCodes}.";
            throw new InputException(
                roles.Source,
                fault,
                batch.Lines[batch.Find(row => batch[row][column] == value)[0]],
                variables[column]
            );
        }
    }

    private void AddEach(RowStore batch, Extremes seen)
    {
        batch.Keep(batch.Find(row => IsUsed(batch, row)));
        for (int row = 0; row < batch.Count; row++)
        {
            Span<double> scores = batch[row];
            for (int j = 0; roles.Options.Logarithms && j < scores.Length; j++)
            {
                scores[j] =
                    scores[j] <= 0 ? throw NoLogarithm(roles.Source, scores[j], batch.Lines[row], variables[j]) : Math.Log(scores[j]);
            }

            strata.Add(NumberOf(batch.Groups[row]), scores, batch.Counts[row]);
        }

        Follow(batch, seen);
        keeper.Prepare(batch)();
    }

    /// <summary>Counts the rows that are left out, by their reason.</summary>
    private bool IsUsed(RowStore batch, int row)
    {
        Totals?.Add(batch[row]);
        double count = batch.Counts[row];
        if (batch.IsEmpty(row))
        {
            empty += count;
        }
        else if (group.IsUsed && batch.Groups[row] == 0)
        {
            ungrouped += count;
        }
        else if (required.Length > 0 && Vectors.Pick(batch[row], required).Contains(double.NaN))
        {
            incomplete += count;
        }
        else
        {
            return count > 0;
        }

        return false;
    }

    /// <summary>Numbers the rows' groups, and looks at whose they are.</summary>
    private void Follow(RowStore batch, Extremes seen)
    {
        Extremes.Merge(seen);
        for (int row = 0; group.IsUsed && row < batch.Count; row++)
        {
            batch.Groups[row] = NumberOf(batch.Groups[row]);
        }

        if (roles.Cluster.Length > 0 && batch.Find(row => batch.Clusters[row] == 0) is [int lacking, ..])
        {
            throw new InputException(roles.Source, "this row has no cluster. Fill it in.", batch.Lines[lacking], clustering!.Name);
        }

        repeats?.See(batch);
    }

    private int NumberOf(int code)
    {
        int known = groups.Count,
            number = group.IsUsed ? groups.NumberOf(code) : 0;
        if (groups.Count > known)
        {
            Limits.CheckShape(variables.Length, groups.Count, roles.Source);
        }

        return number;
    }
}
