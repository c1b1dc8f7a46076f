using System.Numerics.Tensors;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Reduces rows of the wide layout to a summary, in memory that does not grow with their number.</summary>
/// <param name="variables">The names of the scores.</param>
/// <param name="grouped">Whether a row's first label is its group.</param>
/// <param name="required">The scores that a row must have to be used.</param>
/// <param name="options">How to read.</param>
/// <param name="source">How messages refer to the data.</param>
internal sealed class Tally(string[] variables, bool grouped, int[] required, ReadOptions options, string source) : IRowSink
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
    private (long Line, double[] Values) last;

    /// <summary>Whether the rows come from a table, whose last row may be its sums.</summary>
    public bool RefusesTotals { get; init; } = options.Layout is null;

    public static IRowSink For(Plan plan) =>
        plan.Options.Layout is null
            ? new Tally(
                plan.Variables,
                plan.Labels > 0,
                plan.Options.Listwise ? [.. plan.Scores.Where(j => plan.Roles[j] == Role.Score).Select(j => plan.Slots[j])] : [],
                plan.Options,
                plan.Source
            )
            : new Pivot(plan);

    public static InputException TotalsRow(string source, long line) =>
        new(source, "this looks like a row of totals or averages, not a person's scores. Delete it.", line);

    public Action Prepare(Batch batch)
    {
        var seen = new Extremes(variables.Length);
        bool complete = seen.Survey(batch.Values);
        if (seen.Excessive() is (int column, double value))
        {
            throw new InputException(
                source,
                $"{Phrases.Number(value)} is beyond the limit of 1e60 for a score. Rescale the scores, or declare it a missing code with --na.",
                batch.Line(Enumerable.Range(0, batch.Count).First(i => batch.Row(i)[column] == value)),
                variables[column]
            );
        }

        Remoteness.Compute(batch.Values, batch.Width, batch.Remoteness);
        Moments? whole =
            complete && !grouped && batch.Count > 0 && !batch.Weights.ContainsAnyExcept(1) ? Moments.Of(batch.Values, batch.Width) : null;
        return () => Add(batch, seen, whole);
    }

    public Summary Finish(Provenance provenance)
    {
        Stratum[] reduced = strata.Finish();
        if (reduced.Length == 0)
        {
            throw incomplete > 0
                ? Reshaping.NoCompleteRows(source)
                : new InputException(source, $"no row has a score{(ungrouped > 0 ? " and a group" : "")}.");
        }

        double people = Vectors.Sum(Array.ConvertAll(reduced, stratum => stratum.Moments.Count));
        var summary = new Summary(
            variables,
            groups,
            reduced,
            (provenance with { Rows = kept.Finish() }).Noting([
                Reshaping.EmptyRowsNote(empty),
                Reshaping.ListwiseNote(incomplete),
                ungrouped > 0 ? $"Skipped {Phrases.Count(ungrouped, "row")} whose group is missing." : null,
                .. extremes.Warnings(variables, people),
            ])
        );
        Limits.Check(people, Limits.People, "people", source, "Check the column of counts.");
        return IsSumOfTheRest(reduced, people, last.Values) ? throw TotalsRow(source, last.Line) : summary;
    }

    private void Add(Batch batch, Extremes seen, Moments? whole)
    {
        extremes.Merge(seen);
        if (whole is not null)
        {
            strata.AddComplete(whole);
            kept.OfferAll(batch);
            last = (batch.Line(batch.Count - 1), batch.Row(batch.Count - 1).ToArray());
            return;
        }

        int used = -1;
        for (int i = 0; i < batch.Count; i++)
        {
            ReadOnlySpan<double> row = batch.Row(i);
            double weight = batch.Weights[i];
            if (TensorPrimitives.IsNaNAll(row))
            {
                empty += weight;
            }
            else if (grouped && batch.Labels(i)[0].Length == 0)
            {
                ungrouped += weight;
            }
            else if (Lacks(row))
            {
                incomplete += weight;
            }
            else if (weight > 0)
            {
                int group = grouped ? Group(batch.Labels(i)[0]) : 0;
                strata.Add(group, row, weight);
                kept.Offer(group, batch, i);
                used = i;
            }
        }

        last = used < 0 ? last : (batch.Line(used), batch.Row(used).ToArray());
    }

    private bool Lacks(ReadOnlySpan<double> row)
    {
        foreach (int j in required)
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

    /// <summary>Whether a spreadsheet's unlabelled sums were read as the last person.</summary>
    private bool IsSumOfTheRest(Stratum[] reduced, double people, double[] row)
    {
        var sums = new double[row.Length];
        foreach (Stratum stratum in reduced)
        {
            for (int k = 0; k < stratum.Observed.Length; k++)
            {
                sums[stratum.Observed[k]] += stratum.Moments.Count * stratum.Moments.Mean[k];
            }
        }

        int[] filled = Array.FindAll(Vectors.Indices(row.Length), j => !double.IsNaN(row[j]));
        return RefusesTotals
            && filled.Length > 1
            && people > 4
            && Array.TrueForAll(filled, j => Math.Abs(sums[j] - (2 * row[j])) < 1e-9 * Math.Abs(row[j]));
    }
}
