using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Turns the long layout into the wide one. A person is an identifier within a group.</summary>
internal sealed class Pivot(Plan plan) : IRowSink
{
    private readonly bool grouped = plan.Options.Group is not null;
    private readonly List<string> forms = [];
    private readonly Dictionary<string, int> formsByKey = [];
    private readonly Dictionary<(string Group, string Id), Person> people = [];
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
        IReadOnlyList<string>? chosen = plan.Options.Columns;
        int[]? ordered = chosen is null ? OwnOrder() : Names.Find(forms, chosen, "form", plan.Source);
        int[] columns = ordered ?? Vectors.Indices(forms.Count);
        provenance = provenance with { IsOrderedByAppearance = ordered is null };
        string[] variables = Names.OfVariables(columns.Select(j => forms[j]), plan.Source);
        var tally = new Tally(variables, grouped, plan.Options, plan.Source);
        var batch = new Batch(columns.Length, 1);
        foreach (Person person in people.Values)
        {
            for (int k = 0; k < columns.Length; k++)
            {
                batch.NextValues[k] = columns[k] < person.Scores.Count ? person.Scores[columns[k]] : double.NaN;
            }

            batch.NextLabels[0] = person.Group;
            batch.Commit(new RowTag(person.Line), person.Weight);
            if (batch.IsFull)
            {
                tally.Prepare(batch)();
                batch.Clear();
            }
        }

        tally.Prepare(batch)();
        return tally.Finish(provenance.Noting(chosen is null ? $"Forms used: {Phrases.List(variables, 30)}." : null));
    }

    /// <summary>Labelled forms follow their codes.</summary>
    private int[]? OwnOrder() =>
        forms.Count == 0 ? []
        : forms.TrueForAll(plan.LabelCodes.ContainsKey) ? LabelOrder.By([.. forms.Select(form => plan.LabelCodes[form])])
        : LabelOrder.Of(forms);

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

        (string group, string id, string name) = (grouped ? labels[0] : "", keys[0], string.Concat(keys[1..]));
        if (formsByKey.TryAdd(Names.Key(name), forms.Count))
        {
            forms.Add(name);
            Limits.Check(
                forms.Count,
                Limits.Variables,
                "forms",
                plan.Source,
                $"Check that {Terms.Layout} names the person first and the form second."
            );
        }

        int form = formsByKey[Names.Key(name)];
        if (!people.TryGetValue((Names.Key(group), id), out Person? person))
        {
            people[(Names.Key(group), id)] = person = new Person(group, weight, line, []);
            held += 24; // a person's bookkeeping, in numbers
        }

        for (; person.Scores.Count <= form; held++)
        {
            person.Scores.Add(double.NaN);
        }

        Limits.Check(
            held,
            Limits.HeldNumbers,
            "numbers held for the long layout",
            plan.Source,
            "Summarize it in parts, or use the wide layout."
        );
        if (weight != person.Weight)
        {
            throw new InputException(
                plan.Source,
                $"{Phrases.Quote(id)} has another count on line {person.Line}. Give all of a person's rows the same count.",
                line
            );
        }

        if (!double.IsNaN(score))
        {
            person.Scores[form] = double.IsNaN(person.Scores[form])
                ? score
                : throw new InputException(
                    plan.Source,
                    $"{Phrases.Quote(id)} has a second score for {Phrases.Quote(name)}. Keep one; or, if another column tells them apart, join it to the form's with +, as in {Terms.Of("--long id,form+visit,score", "Form = \"form+visit\"")}.",
                    line
                );
        }
    }

    private sealed record Person(string Group, double Weight, long Line, List<double> Scores);
}
