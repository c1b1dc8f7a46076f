using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wilks.Tables;

/// <summary>A form of a long table, with its score on each occasion.</summary>
internal sealed record LongForm(string[] Labels, bool IsChosen)
{
    /// <summary>Marks a place that no row has filled, not even with a missing score. No score is infinite.</summary>
    public const double Untouched = double.NegativeInfinity;

    public Side<double> Scores { get; } = new(Untouched);

    /// <summary>The number of each score's label in a column of orders, or -1.</summary>
    public Side<int> Places { get; } = new(-1);

    public double ScoreOn(int occasion) => Scores[occasion] is double score and not Untouched ? score : double.NaN;
}

/// <summary>
/// Collects the long layout by occasion, for <see cref="Widening"/>. A person is an identifier within a group. Without replicates
/// each has one occasion; with them, one for each label, and further ones in turn for readings that share a label.
/// </summary>
internal sealed class Pivot(Roles roles, RowLabels labels) : IRowSink
{
    private readonly Numbering formNumbers = new(labels.Form.Vocabulary),
        groupNumbers = new(labels.Group.Vocabulary),
        occasionNumbers = new(labels.Occasion.Vocabulary);
    private readonly List<LongForm> forms = [];

    // All that is known of each occasion but its scores.
    private readonly RowStore occasions = new(0);
    private readonly Dictionary<(int Occasion, int Form), int> turns = [];
    private readonly bool isPlain =
        !labels.Group.IsUsed && !labels.Occasion.IsUsed && roles.Cluster.Length == 0 && roles.Table.Named.Weight < 0;
    private readonly bool hasOrders = roles.Options.Order is not null;
    private HashIndex byKey = new();
    private (ulong Key, int Occasion) last;

    public Extremes Extremes { get; private set; } = new(0);

    public static void CheckSize(double numbers, string source) =>
        Limits.Check(
            numbers,
            Limits.HeldNumbers,
            "numbers held for the long layout",
            source,
            "Summarize it in parts, or use the wide layout."
        );

    public Action Prepare(RowStore batch) =>
        () =>
        {
            const int Bookkeeping = 10, // what an occasion takes beside its scores, in numbers
                RowsAhead = 16;
            for (int row = 0; row < batch.Count; row++)
            {
                byKey.Expect(batch.People[row + RowsAhead]);
                Add(batch, row);
            }

            CheckSize(((double)Bookkeeping * occasions.Count) + forms.Sum(form => form.Scores.Held), roles.Source);
        };

    public Summary Finish(Provenance provenance)
    {
        bool mayHaveReplicates = roles.Options.Replicates && (turns.Count > 0 || labels.Occasion.IsUsed);
        byKey = new();
        LabelRole group =
            hasOrders && forms.Exists(form => form.IsChosen)
                ? TakenOrders.Assign(occasions, forms, occasionNumbers.Names, roles.Source)
                : labels.Group;
        (Summary summary, Extremes) = new Widening(roles, group, forms, occasions).Finish(
            provenance,
            mayHaveReplicates ? occasionNumbers.Names : null
        );
        return summary;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(RowStore batch, int row)
    {
        double score = batch.Scores[row];
        if (batch.People[row] == 0 || batch.Forms[row] == 0)
        {
            _ = double.IsNaN(score)
                ? 0
                : throw new InputException(
                    roles.Source,
                    "this score has no person or no form. Fill in both on every row.",
                    batch.Lines[row]
                );
            return;
        }

        int number = formNumbers.NumberOf(batch.Forms[row]);
        LongForm form = number < forms.Count ? forms[number] : NewForm(formNumbers.Parts[number]);
        if (score <= 0 && form.IsChosen && roles.Options.Logarithms)
        {
            throw Tally.NoLogarithm(roles.Source, score, batch.Lines[row], roles.Variables[0]);
        }

        ulong key = Identify(batch, row);
        int occasion = OccasionOf(key, batch, row);
        if (form.Scores[occasion] != LongForm.Untouched && roles.Options.Replicates)
        {
            // A row with no score keeps its turn, so that replicates that are paired by their order stay in step.
            int turn = ++CollectionsMarshal.GetValueRefOrAddDefault(turns, (occasion, number), out _);
            occasion = OccasionOf(Identities.Join(~key, (ulong)turn), batch, row);
        }

        if (hasOrders && batch.Occasions[row] != 0)
        {
            form.Places[occasion] = occasionNumbers.NumberOf(batch.Occasions[row]);
        }

        if (!double.IsFinite(form.Scores[occasion]))
        {
            form.Scores[occasion] = score;
        }
        else if (!double.IsNaN(score))
        {
            throw SecondScore(
                occasion,
                string.Concat(labels.Form.Vocabulary[batch.Forms[row]].Split(Vocabulary.Between)),
                batch.Lines[row]
            );
        }
    }

    /// <summary>Makes the row's person and occasion the same whatever their labels' spelling, and returns the key of both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Identify(RowStore batch, int row)
    {
        if (labels.Group.IsUsed)
        {
            batch.People[row] = Identities.Join(batch.People[row], Identities.Of(groupNumbers.KeyOf(batch.Groups[row])));
        }

        return labels.Occasion.IsUsed && !hasOrders
            ? Identities.Join(batch.People[row], (ulong)(batch.Occasions[row] = occasionNumbers.NumberOf(batch.Occasions[row])))
            : batch.People[row];
    }

    private LongForm NewForm(string[] parts)
    {
        string key = Labels.Key(string.Concat(parts));
        bool MayMean(string chosen) => Labels.Key(chosen) == key || chosen.AsSpan().ContainsAny(':', '#', '+');
        forms.Add(new LongForm(parts, roles.Options.Columns?.Any(MayMean) ?? true));
        Limits.Check(
            forms.Count,
            Limits.Variables,
            "forms",
            roles.Source,
            $"Check that {Remedy.Layout} names the person first and the form second."
        );
        return forms[^1];
    }

    private int OccasionOf(ulong key, RowStore batch, int row)
    {
        // A person's rows mostly stand together.
        if (key != last.Key)
        {
            last = (key, byKey.NumberOf(key));
            if (last.Occasion == occasions.Count)
            {
                Open(batch, row);
            }
        }

        string? differs =
            batch.Counts.IsUsed && occasions.Counts[last.Occasion] != batch.Counts[row] ? "count"
            : batch.Clusters.IsUsed && occasions.Clusters[last.Occasion] != batch.Clusters[row] ? "cluster"
            : null;
        return differs is null
            ? last.Occasion
            : throw new InputException(
                roles.Source,
                $"this person has another {differs} on line {occasions.Lines[last.Occasion]}. Give all of a person's rows the same {differs}; or if numbers start again, name the person by two columns, as in {Remedy.Layout.With("site+id,form,score")}.",
                batch.Lines[row]
            );
    }

    /// <summary>Starts an occasion. A plain long table needs to know no more of it than its person and line, and is much quicker so.</summary>
    private void Open(RowStore batch, int row)
    {
        if (isPlain && !batch.Sources.IsUsed)
        {
            occasions.People[occasions.Count] = batch.People[row];
            occasions.Commit(1, batch.Lines[row]);
        }
        else
        {
            occasions.AppendSides(batch, [row]);
        }
    }

    private InputException SecondScore(int occasion, string form, long line)
    {
        int first = Array.IndexOf(roles.Table.Lines, occasions.Lines[occasion]);
        string who =
            first >= 0
                ? Phrases.Quote(string.Join('+', roles.People!.Columns.Select(j => roles.Table[j][first].Digits)))
                : $"the person of line {occasions.Lines[occasion]}";
        return new(
            roles.Source,
            $"{who} has a second score for {Phrases.Quote(form)}. "
                + $"Keep one; or, if another column tells them apart, join it to the form's with +, as in {Remedy.Layout.With("id,form+visit,score")}. "
                + $"If they are replicates, use {Remedy.RepeatedReadings}.",
            line
        );
    }
}
