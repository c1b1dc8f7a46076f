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
    private readonly Strata ofClusters = new(variables.Length, source);
    private readonly DistinctRows? distinct = options.Categories && !grouped ? new(variables.Length, source) : null;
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

    /// <summary>Set where rows are known, or expected, to belong together.</summary>
    public Clustering? Clustering { get; init; }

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

        Batch last = batch.SplitOffLast(Head.MostStatistics);
        Action addOthers = PrepareAll(batch);
        return () =>
        {
            empty += last.EmptyRows;
            if (waiting is not null && last.Count < Head.MostStatistics)
            {
                waiting.Append(last, 0, last.Count);
                last = waiting.SplitOffLast(Head.MostStatistics);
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
            Independence?.Note,
        ]);
        Stratum[] reduced = [.. strata.Finish().Select(each => each.Stratum)];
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
        KeptRows rows = kept.Finish();
        provenance = provenance with
        {
            Rows = rows,
            Condensed = Clustering is null || rows.AreAll ? null : Condensed(),
            Distinct = distinct?.Finish(),
            Range = (extremes.Lowest.ToArray().Min(), extremes.Highest.ToArray().Max()),
            AreLogarithms = options.Logarithms,
            Clustering =
                Independence is null ? Clustering
                : Independence.Repeating is { } identifier ? new Clustering(identifier, SpansGroups: false)
                : null,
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

        bool isPlain = isComplete && !batch.HasCaptions && !options.Logarithms && !batch.Weights.ContainsAnyExcept(1);
        return isPlain && LabelledMoments.Of(batch, grouped) is { } reduced
            ? () => AddReduced(batch, reduced, seen)
            : () => AddEach(batch, Statistics is null ? null : Statistics.IsPerson);
    }

    private void AddReduced(Batch batch, LabelledMoments reduced, Extremes seen)
    {
        extremes.Merge(seen);
        int[] groupOfLabel = Array.ConvertAll(reduced.Labels, label => grouped ? Group(label) : 0),
            groupOfRow = grouped ? Array.ConvertAll(reduced.LabelOfRow, label => groupOfLabel[label]) : reduced.LabelOfRow;
        kept.Offer(groupOfRow, batch, 0);
        foreach ((int group, Moments moments) in groupOfLabel.Zip(reduced.Moments))
        {
            Statistics?.AddPeople(moments, seen);
            strata.AddComplete(group, moments);
        }

        bool isFollowed = Independence is not null || Clustering is not null || distinct is { HasGivenUp: false };
        for (int row = 0; isFollowed && row < batch.Count; row++)
        {
            Follow(batch, row, groupOfRow[row]);
        }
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
            kept.Offer([group], batch, row);
            Follow(batch, row, group);
        }
    }

    /// <summary>Shows a row to those who need to know whose it is.</summary>
    private void Follow(Batch batch, int row, int group)
    {
        RowTag tag = batch.Tag(row);
        Independence?.See(tag, group);
        if (Clustering is { } clustering)
        {
            bool lacksCluster = clustering.SpansGroups && tag.Cluster == 0;
            ofClusters.Add(
                group,
                batch.Row(row),
                batch.Weights[row],
                lacksCluster
                    ? throw new InputException(source, "this row has no cluster. Fill it in.", tag.Line, clustering.Name)
                    : tag.Unit
            );
        }

        if (distinct is { HasGivenUp: false })
        {
            distinct.Add(batch.Row(row), batch.Weights[row], Clustering is null ? 0 : tag.Unit);
        }
    }

    private KeptRows Condensed() =>
        KeptRows.OfAll(
            [
                .. ofClusters
                    .Finish()
                    .SelectMany(each =>
                        StandIns
                            .Of(each.Stratum, variables.Length)
                            .Select(row => new KeptRow(row.Group, row.Values, row.Count, source, 0) { Cluster = each.Cluster })
                    ),
            ],
            groups.Count
        );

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
