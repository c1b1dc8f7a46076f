using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Turns the long layout into the wide one. A person is an identifier within a group.</summary>
internal sealed class Pivot(Plan plan) : IRowSink
{
    // What a person takes beside the scores, in numbers.
    private const int Bookkeeping = 24;

    private readonly bool grouped = plan.Options.Group is not null;
    private readonly List<Form> forms = [];
    private readonly Dictionary<string, Form> formsByKey = [];
    private readonly Dictionary<(string Group, string Id), Person> people = [];
    private int places;
    private double held;

    public Action Prepare(Batch batch) =>
        () =>
        {
            for (int i = 0; i < batch.Count; i++)
            {
                Add(batch.Labels(i), batch.Row(i)[0], batch.Weights[i], batch.Line(i));
            }
        };

    public Summary Finish(Provenance provenance)
    {
        string[] labels = [.. forms.Select(form => form.Name)];
        int[]? ordered = plan.Options.Columns is { } chosen ? Names.Find(labels, chosen, "form", plan.Source) : OwnOrder(labels);
        Form[] used = Array.ConvertAll(ordered ?? Vectors.Indices(labels.Length), f => forms[f]);
        int[][] placesOf = Array.ConvertAll(used, Filled);
        bool hasReplicates = Array.Exists(placesOf, own => own.Length > 1);
        string[][] names = Vectors.Tabulate(used.Length, f =>
            placesOf[f].Length > 1 ? Vectors.Tabulate(placesOf[f].Length, k => $"{used[f].Name} #{k + 1}") : [used[f].Name]
        );
        var tally = new Tally(Names.OfVariables(names.SelectMany(own => own), plan.Source), grouped, plan.Options, plan.Source);
        AddPeople(tally, [.. placesOf.SelectMany(own => own)]);
        string? note = plan.Options.Columns is null ? $"Forms used: {Phrases.List(used.Select(form => form.Name), 30)}." : null;
        return tally.Finish(
            provenance.Noting(note) with
            {
                IsOrderedByAppearance = ordered is null,
                Replicates = hasReplicates ? names : [],
            }
        );
    }

    /// <summary>Labelled forms follow their codes.</summary>
    private int[]? OwnOrder(string[] labels) =>
        labels.Length == 0 ? []
        : Array.TrueForAll(labels, plan.LabelCodes.ContainsKey) ? LabelOrder.By(Array.ConvertAll(labels, label => plan.LabelCodes[label]))
        : LabelOrder.Of(labels);

    /// <summary>A form's places, less replicates that nobody has a score for.</summary>
    private int[] Filled(Form form) =>
        form.Places.Count > 1 && form.Places.FindAll(place => people.Values.Any(person => person.Has(place))) is [_, ..] filled
            ? [.. filled]
            : [form.Places[0]];

    private void AddPeople(Tally tally, int[] columns)
    {
        var batch = new Batch(columns.Length, 1);
        foreach (Person person in people.Values)
        {
            for (int k = 0; k < columns.Length; k++)
            {
                batch.NextValues[k] = person.Has(columns[k]) ? person.Scores[columns[k]] : double.NaN;
            }

            batch.NextLabels[0] = person.Group;
            batch.Commit(new RowTag(person.Line), person.Weight);
            if (batch.IsFull)
            {
                plan.Options.Cancellation.ThrowIfCancellationRequested();
                tally.Prepare(batch)();
                batch.Clear();
            }
        }

        tally.Prepare(batch)();
    }

    private void Add(ReadOnlySpan<string> labels, double score, double weight, long line)
    {
        ReadOnlySpan<string> keys = labels[(grouped ? 1 : 0)..];
        if (keys.Contains(""))
        {
            if (!double.IsNaN(score))
            {
                throw new InputException(plan.Source, "this score has no person or no form. Fill in both on every row.", line);
            }

            return;
        }

        (string id, Form form) = (keys[0], FormNamed(string.Concat(keys[1..])));
        Person person = PersonOf(grouped ? labels[0] : "", id, weight, line);
        if (form.IsChosen && plan.Options.Logarithms && score <= 0)
        {
            throw Tally.NoLogarithm(plan.Source, score, line, plan.Variables[0]);
        }

        int place = plan.Options.Replicates ? NextReplicate(person, form) : form.Places[0];
        for (; person.Scores.Count <= place; held++)
        {
            person.Scores.Add(Person.Untouched);
        }

        Limits.Check(
            held,
            Limits.HeldNumbers,
            "numbers held for the long layout",
            plan.Source,
            "Summarize it in parts, or use the wide layout."
        );
        if (person.Has(place) && !double.IsNaN(score))
        {
            string remedy =
                $"Keep one; or, if another column tells them apart, join it to the form's with +, as in {Remedy.Layout.With("id,form+visit,score")}. "
                + $"If they are replicates, use {Remedy.RepeatedReadings}.";
            throw new InputException(
                plan.Source,
                $"{Phrases.Quote(id)} has a second score for {Phrases.Quote(string.Concat(keys[1..]))}. {remedy}",
                line
            );
        }

        person.Scores[place] = person.Has(place) ? person.Scores[place] : score;
    }

    private Form FormNamed(string name)
    {
        string key = Names.Key(name);
        if (!formsByKey.TryGetValue(key, out Form? form))
        {
            formsByKey[key] = form = new Form(name, plan.Options.Columns?.Any(chosen => Names.Key(chosen) == key) ?? true, [NewPlace()]);
            forms.Add(form);
        }

        return form;
    }

    private Person PersonOf(string group, string id, double weight, long line)
    {
        if (!people.TryGetValue((Names.Key(group), id), out Person? person))
        {
            people[(Names.Key(group), id)] = person = new Person(group, weight, line, []);
            held += Bookkeeping;
        }

        return weight == person.Weight
            ? person
            : throw new InputException(
                plan.Source,
                $"{Phrases.Quote(id)} has another count on line {person.Line}. Give all of a person's rows the same count.",
                line
            );
    }

    /// <summary>A row with no score keeps its turn, so that crossed replicates stay in step.</summary>
    private int NextReplicate(Person person, Form form)
    {
        if (!form.Places.Exists(person.IsUntouched))
        {
            form.Places.Add(NewPlace());
        }

        return form.Places.Find(person.IsUntouched);
    }

    private int NewPlace()
    {
        Limits.Check(
            places + 1,
            Limits.Variables,
            "forms",
            plan.Source,
            $"Check that {Remedy.Layout} names the person first and the form second."
        );
        return places++;
    }

    /// <summary>A form, and the place among a person's scores of each of its replicates.</summary>
    private sealed record Form(string Name, bool IsChosen, List<int> Places);

    private sealed record Person(string Group, double Weight, long Line, List<double> Scores)
    {
        /// <summary>Marks a place that no row has filled, not even with a missing score. No score is infinite.</summary>
        public const double Untouched = double.NegativeInfinity;

        public bool IsUntouched(int place) => place >= Scores.Count || Scores[place] == Untouched;

        public bool Has(int place) => !IsUntouched(place) && !double.IsNaN(Scores[place]);
    }
}
