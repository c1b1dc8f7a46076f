using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Reduces rows of the wide layout to a summary, in memory that does not grow with their number.</summary>
/// <param name="variables">The names of the scores.</param>
/// <param name="grouped">Whether a row's first label is its group.</param>
/// <param name="options">How to read.</param>
/// <param name="source">How messages refer to the data.</param>
internal sealed class Tally(string[] variables, bool grouped, ReadOptions options, string source) : IRowSink
{
    private readonly Strata strata = new(variables.Length, source);
    private readonly Reservoir kept = new(variables.Length, options.KeepRows, source);
    private readonly Extremes extremes = new(variables.Length);
    private readonly List<string> groups = grouped ? [] : [""];
    private readonly Dictionary<string, int> groupsByLabel = [],
        groupsByKey = [];
    private double empty,
        incomplete,
        ungrouped;

    // The last rows so far, which wait until it is known whether the table ends with them.
    private Batch? waiting;

    /// <summary>The scores that a row must have to be used.</summary>
    public int[] Required { get; init; } = [];

    /// <summary>Set where some rows may not be people.</summary>
    public StatisticRows? Statistics { get; init; }

    /// <summary>Set where rows have identifiers.</summary>
    public Independence? Independence { get; init; }

    public static InputException NoLogarithm(string source, double score, long line, string column) =>
        new(
            source,
            $"{Phrases.Number(score)} has no logarithm. Compare differences instead; or if it means missing, declare it with {Remedy.MissingCodes}.",
            line,
            column
        );

    public Action Prepare(Batch batch)
    {
        if (Statistics is null)
        {
            return PrepareAll(batch);
        }

        Batch last = batch.SplitOffLast(StatisticRows.MostAtEnd);
        Action addOthers = PrepareAll(batch);
        return () =>
        {
            empty += last.EmptyRows;
            if (waiting is not null && last.Count < StatisticRows.MostAtEnd)
            {
                waiting.Append(last, 0, last.Count);
                last = waiting.SplitOffLast(StatisticRows.MostAtEnd);
            }

            if (waiting is not null)
            {
                PrepareAll(waiting)();
            }

            addOthers();
            waiting = last;
        };
    }

    public Summary Finish(Provenance provenance)
    {
        if (waiting is not null)
        {
            AddEach(waiting, Statistics!.IsPersonAtEnd);
        }

        provenance = provenance.Noting([
            Statistics?.Note,
            Reshaping.EmptyRowsNote(empty),
            Reshaping.ListwiseNote(incomplete),
            Reshaping.UngroupedNote(ungrouped),
            Independence?.Warning,
        ]);
        Stratum[] reduced = strata.Finish();
        if (reduced.Length == 0)
        {
            InputException fault =
                incomplete > 0
                    ? Reshaping.NoCompleteRows(source)
                    : new(source, $"no row has a score{(ungrouped > 0 ? " and a group" : "")}.");
            throw fault.Noting(provenance.Notes);
        }

        double people = Vectors.Sum(Array.ConvertAll(reduced, stratum => stratum.Moments.Count));
        Limits.Check(people, Limits.People, "people", source, "Check the column of counts.");
        provenance = provenance with
        {
            Rows = kept.Finish(),
            AreLogarithms = options.Logarithms,
            RepeatingIdentifier = Independence?.Repeating,
        };
        return new Summary(variables, groups, reduced, provenance.Noting(extremes.Warnings(variables, people)));
    }

    private Action PrepareAll(Batch batch)
    {
        var seen = new Extremes(variables.Length);
        bool isComplete = seen.Survey(batch.Values);
        RefuseExcess(seen, batch);
        if (!options.Logarithms)
        {
            kept.Measure(batch);
        }

        // A few rows of many columns do not repay a scatter matrix of their own.
        bool isFew = 8 * batch.Count <= batch.Width;
        if (isFew || batch.HasCaptions || options.Logarithms || !isComplete || grouped || batch.Weights.ContainsAnyExcept(1))
        {
            return () => AddEach(batch, Statistics is null ? null : Statistics.IsPerson);
        }

        Moments whole = Moments.OfFew(batch.Values, batch.Width);
        return () =>
        {
            extremes.Merge(seen);
            kept.Offer(0, batch, 0, batch.Count);
            Statistics?.AddPeople(whole, seen);
            strata.AddComplete(whole);
            for (int row = 0; Independence is not null && row < batch.Count; row++)
            {
                Independence.See(batch.Tag(row), 0);
            }
        };
    }

    private void RefuseExcess(Extremes seen, Batch batch)
    {
        if (seen.Excessive() is (int column, double value))
        {
            throw new InputException(
                source,
                $"{Phrases.Number(value)} is beyond the limit of 1e60 for a score. Rescale the scores, or declare it a missing code with {Remedy.MissingCodes}.",
                batch.Line(Enumerable.Range(0, batch.Count).First(i => batch.Row(i)[column] == value)),
                variables[column]
            );
        }
    }

    private void AddEach(Batch batch, Func<Batch, int, bool>? isPerson)
    {
        for (int row = 0; row < batch.Count; row++)
        {
            double weight = batch.Weights[row];
            if (batch.IsEmpty(row))
            {
                empty += weight;
            }
            else if (isPerson?.Invoke(batch, row) != false)
            {
                _ = extremes.Survey(batch.Row(row));
                Add(batch, row, weight);
            }
        }

        RefuseExcess(extremes, batch);
    }

    private void Add(Batch batch, int row, double weight)
    {
        if (grouped && batch.Labels(row)[0].Length == 0)
        {
            ungrouped += weight;
        }
        else if (Lacks(batch.Row(row)))
        {
            incomplete += weight;
        }
        else if (weight > 0)
        {
            if (options.Logarithms)
            {
                TakeLogarithms(batch.Values.Slice(row * batch.Width, batch.Width), batch.Line(row));
            }

            int group = grouped ? Group(batch.Labels(row)[0]) : 0;
            strata.Add(group, batch.Row(row), weight);
            kept.Offer(group, batch, row, row + 1);
            Independence?.See(batch.Tag(row), group);
        }
    }

    private void TakeLogarithms(Span<double> scores, long line)
    {
        for (int j = 0; j < scores.Length; j++)
        {
            scores[j] = scores[j] <= 0 ? throw NoLogarithm(source, scores[j], line, variables[j]) : Math.Log(scores[j]);
        }
    }

    private bool Lacks(ReadOnlySpan<double> row)
    {
        foreach (int j in Required)
        {
            if (double.IsNaN(row[j]))
            {
                return true;
            }
        }

        return false;
    }

    private int Group(string label)
    {
        if (!groupsByLabel.TryGetValue(label, out int group))
        {
            if (groupsByKey.TryAdd(Names.Key(label), groups.Count))
            {
                groups.Add(label);
                Limits.CheckShape(variables.Length, groups.Count, source);
            }

            groupsByLabel[label] = group = groupsByKey[Names.Key(label)];
        }

        return group;
    }
}
