using System.Runtime.InteropServices;

namespace Wilks.Tables;

/// <summary>A form of a long table, with its score on each occasion. It is known by its labels, and not by the name that they make.</summary>
internal sealed record LongForm(string[] Labels, bool IsChosen)
{
    /// <summary>Marks a place that no row has filled, not even with a missing score. No score is infinite.</summary>
    public const double Untouched = double.NegativeInfinity;

    public Chunks<double> Scores { get; } = new(Untouched);

    public string Name => string.Concat(Labels);

    public double ScoreOn(int occasion) => Scores.Peek(occasion) is double score and not Untouched ? score : double.NaN;
}

/// <summary>One occasion of one person. Without replicates a person has only one.</summary>
internal record struct Occasion(ulong Person, ulong Cluster, string Group, string Label, double Weight, long Line);

/// <summary>Collects the long layout by occasion. A person is an identifier within a group.</summary>
internal sealed class Pivot(Plan plan) : IRowSink
{
    // What an occasion takes beside the scores, in numbers.
    private const int Bookkeeping = 10;

    private readonly List<LongForm> forms = [];
    private readonly Dictionary<string, int> formsByLabel = [],
        formsByKey = [];
    private readonly Dictionary<string, ulong> hashesOfGroups = [];
    private readonly Chunks<Occasion> occasions = new(default);

    // By the hash of a person and any label. Readings that share both take further occasions, in turn.
    private readonly Dictionary<ulong, int> firstOccasions = [];
    private readonly Dictionary<(int First, int Form), int> latest = [];
    private readonly Dictionary<int, int> following = [];
    private (ulong Key, int Occasion) last;
    private int count;

    public Action Prepare(Batch batch) =>
        () =>
        {
            for (int row = 0; row < batch.Count; row++)
            {
                Add(batch, row);
            }

            Limits.Check(
                ((double)Bookkeeping * count) + forms.Sum(form => form.Scores.Held),
                Limits.HeldNumbers,
                "numbers held for the long layout",
                plan.Source,
                "Summarize it in parts, or use the wide layout."
            );
        };

    public Summary Finish(Provenance provenance) => new Widening(plan, forms, occasions, count).Finish(provenance);

    private void Add(Batch batch, int row)
    {
        (double score, RowTag tag) = (batch.Row(row)[0], batch.Tag(row));
        ReadOnlySpan<string> labels = batch.Labels(row),
            parts = labels.Slice(plan.Slots[plan.Named.Forms[0]], plan.Named.Forms.Length);
        if (tag.Identity == 0 || parts.Contains(""))
        {
            if (!double.IsNaN(score))
            {
                throw new InputException(plan.Source, "this score has no person or no form. Fill in both on every row.", tag.Line);
            }

            return;
        }

        int number = FormOf(parts);
        LongForm form = forms[number];
        if (form.IsChosen && plan.Options.Logarithms && score <= 0)
        {
            throw Tally.NoLogarithm(plan.Source, score, tag.Line, plan.Variables[0]);
        }

        string group = plan.Named.Group < 0 ? "" : labels[0],
            label = plan.Occasion < 0 ? "" : labels[plan.Slots[plan.Occasion]];
        var seen = new Occasion(tag.Identity + HashOf(group), tag.Cluster, group, label, batch.Weights[row], tag.Line);
        int occasion = FirstOccasion(seen);
        if (plan.Options.Replicates && form.Scores[occasion] != LongForm.Untouched)
        {
            occasion = NextOccasion(occasion, number, seen);
        }

        ref double place = ref form.Scores[occasion];
        if (!double.IsNaN(score) && double.IsFinite(place))
        {
            throw SecondScore(batch.Person(row), string.Concat(parts), tag.Line);
        }

        place = double.IsFinite(place) ? place : score;
    }

    private ulong HashOf(string group) =>
        group.Length == 0 ? 0
        : hashesOfGroups.TryGetValue(group, out ulong hash) ? hash
        : hashesOfGroups[group] = Repeats.Hash(0, Names.Key(group));

    private int FormOf(ReadOnlySpan<string> parts)
    {
        string label = parts.Length == 1 ? parts[0] : string.Join('\0', parts);
        if (!formsByLabel.TryGetValue(label, out int number))
        {
            if (formsByKey.TryAdd(Names.Key(label), forms.Count))
            {
                string key = Names.Key(string.Concat(parts));
                forms.Add(new LongForm([.. parts], plan.Options.Columns?.Any(chosen => Names.Key(chosen) == key) ?? true));
                string remedy = $"Check that {Remedy.Layout} names the person first and the form second.";
                Limits.Check(forms.Count, Limits.Variables, "forms", plan.Source, remedy);
            }

            formsByLabel[label] = number = formsByKey[Names.Key(label)];
        }

        return number;
    }

    private int FirstOccasion(in Occasion seen)
    {
        // A person's rows mostly stand together.
        ulong key = seen.Label.Length == 0 ? seen.Person : Repeats.Hash(seen.Person, seen.Label);
        if (key != last.Key)
        {
            ref int first = ref CollectionsMarshal.GetValueRefOrAddDefault(firstOccasions, key, out bool isKnown);
            last = (key, first = isKnown ? first : New(seen));
        }

        ref Occasion known = ref occasions[last.Occasion];
        string? differs =
            known.Weight != seen.Weight ? "count"
            : known.Cluster != seen.Cluster ? "cluster"
            : null;
        return differs is null
            ? last.Occasion
            : throw new InputException(
                plan.Source,
                $"this person has another {differs} on line {known.Line}. Give all of a person's rows the same {differs}.",
                seen.Line
            );
    }

    /// <summary>A row with no score keeps its turn, so that replicates that are paired by their order stay in step.</summary>
    private int NextOccasion(int first, int form, in Occasion seen)
    {
        int previous = latest.GetValueOrDefault((first, form), first);
        ref int next = ref CollectionsMarshal.GetValueRefOrAddDefault(following, previous, out bool isKnown);
        return latest[(first, form)] = next = isKnown ? next : New(seen);
    }

    private int New(in Occasion seen)
    {
        occasions[count] = seen;
        return count++;
    }

    private InputException SecondScore(string person, string form, long line) =>
        new(
            plan.Source,
            $"{Phrases.Quote(person)} has a second score for {Phrases.Quote(form)}. "
                + $"Keep one; or, if another column tells them apart, join it to the form's with +, as in {Remedy.Layout.With("id,form+visit,score")}. "
                + $"If they are replicates, use {Remedy.RepeatedReadings}.",
            line
        );
}
