using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>
/// Makes a wide table of a long one's occasions. A few replicates become columns, for which the exact tests hold. Any
/// more stay as rows, in a cluster for each person.
/// </summary>
internal sealed class Widening(Plan plan, List<LongForm> forms, Chunks<Occasion> occasions, int count)
{
    // Unequal numbers of replicates need a scatter matrix for each number, so fewer of them fit.
    private const int MostUnequalColumns = 200;

    public Summary Finish(Provenance provenance)
    {
        string[] labels = NamesOfForms();
        int[]? ordered = plan.Options.Columns is { } chosen ? Spans.Find(InOwnOrder(labels), chosen, "form", plan.Source) : null;
        int[] own = OwnOrder(labels) ?? Vectors.Indices(labels.Length),
            positions = ordered is null ? own : Array.ConvertAll(ordered, k => own[k]);
        (LongForm[] used, string[] names) = (Array.ConvertAll(positions, f => forms[f]), Array.ConvertAll(positions, f => labels[f]));
        provenance = provenance.Noting(ordered is null ? $"Forms used: {Phrases.List(names, 30)}." : null) with
        {
            IsOrderedByAppearance = ordered is null && OwnOrder(labels) is null,
            CodedTimes = AreCoded(labels) ? names.ToDictionary(Names.Key, name => plan.LabelCodes[name]) : null,
        };

        int[][] people = plan.Options.Replicates ? OccasionsByPerson() : [];
        return people.Length is 0 || people.Length == count
            ? AsRows(used, names, provenance, byPerson: false)
            : WithReplicates(used, names, people, provenance);
    }

    private Summary WithReplicates(LongForm[] used, string[] names, int[][] people, Provenance provenance)
    {
        // A column of occasions pairs nothing if each reading has its own.
        bool IsShared(int occasion) => used.Count(form => !double.IsNaN(form.ScoreOn(occasion))) > 1;
        bool isPaired = plan.Occasion >= 0 && Enumerable.Range(0, count).Any(IsShared);
        provenance = provenance with { Occasion = isPaired ? plan.Names[plan.Occasion] : null, IsOccasionNamed = plan.Named.Occasion >= 0 };
        int[] Turns(int[] person, LongForm form) =>
            plan.Occasion < 0 || isPaired ? person : Array.FindAll(person, occasion => !double.IsNaN(form.ScoreOn(occasion)));

        int[][][] turns = Array.ConvertAll(used, form => Array.ConvertAll(people, person => Turns(person, form)));
        int[][] places = Vectors.Tabulate(used.Length, f => Filled(used[f], turns[f]));
        int columns = places.Sum(own => own.Length);
        bool areEqual = Array.TrueForAll(turns, own => Array.TrueForAll(own, person => person.Length == own[0].Length));
        if (columns > Math.Max(used.Length, areEqual ? Limits.Variables : MostUnequalColumns))
        {
            return AsRows(used, names, provenance with { IsPairedByOrder = !isPaired }, byPerson: true);
        }

        string[][] sets = Vectors.Tabulate(used.Length, f =>
            places[f].Length > 1 ? Vectors.Tabulate(places[f].Length, k => $"{names[f]} #{k + 1}") : [names[f]]
        );
        (int Form, int Place)[] cells = [.. places.SelectMany((own, f) => own.Select(place => (f, place)))];
        double Score(int person, int column) =>
            cells[column] is var (f, place) && place < turns[f][person].Length ? used[f].ScoreOn(turns[f][person][place]) : double.NaN;
        return Reduce(
            [.. sets.SelectMany(set => set)],
            people.Length,
            person => occasions[people[person][0]],
            Score,
            provenance with
            {
                Replicates = columns > used.Length ? sets : [],
            }
        );
    }

    /// <summary>A form's places among the replicates, less those that nobody has a score for.</summary>
    private static int[] Filled(LongForm form, int[][] people)
    {
        var isFilled = new bool[people.Max(person => person.Length)];
        foreach (int[] person in people)
        {
            for (int k = 0; k < person.Length; k++)
            {
                isFilled[k] |= !double.IsNaN(form.ScoreOn(person[k]));
            }
        }

        return Array.FindAll(Vectors.Indices(isFilled.Length), k => isFilled[k]) is [_, ..] filled ? filled : [0];
    }

    private Summary AsRows(LongForm[] used, string[] names, Provenance provenance, bool byPerson) =>
        Reduce(
            names,
            count,
            row => byPerson && plan.Named.Cluster < 0 ? occasions[row] with { Cluster = occasions[row].Person } : occasions[row],
            (row, column) => used[column].ScoreOn(row),
            provenance,
            byPerson ? plan.Named.Person : -1
        );

    private Summary Reduce(
        string[] names,
        int rows,
        Func<int, Occasion> occasionOf,
        Func<int, int, double> score,
        Provenance provenance,
        int person = -1
    )
    {
        int cluster = plan.Named.Cluster >= 0 ? plan.Named.Cluster : person;
        var tally = new Tally(Names.OfVariables(names, plan.Source), plan.Named.Group >= 0, plan.Options, plan.Source)
        {
            Clustering = cluster < 0 ? null : new Clustering(plan.Names[cluster], SpansGroups: true),
        };
        var batch = new Batch(names.Length, 1);
        for (int row = 0; row < rows; row++)
        {
            Occasion occasion = occasionOf(row);
            Span<double> scores = batch.NextValues;
            for (int column = 0; column < scores.Length; column++)
            {
                scores[column] = score(row, column);
            }

            batch.NextLabels[0] = occasion.Group;
            batch.Commit(new RowTag(occasion.Line, Cluster: occasion.Cluster), occasion.Weight);
            if (batch.IsFull || row == rows - 1)
            {
                plan.Options.Cancellation.ThrowIfCancellationRequested();
                tally.Prepare(batch)();
                batch.Clear();
            }
        }

        return tally.Finish(provenance);
    }

    /// <summary>Each person's occasions, by their labels and then in turn, so that the order of labelled rows has no say.</summary>
    private int[][] OccasionsByPerson() =>
        [
            .. Enumerable
                .Range(0, count)
                .GroupBy(occasion => occasions[occasion].Person)
                .Select(own =>
                    plan.Occasion < 0 ? own.ToArray() : [.. own.OrderBy(occasion => occasions[occasion].Label, StringComparer.Ordinal)]
                ),
        ];

    /// <summary>The labels 1 and 11 make the same name as 11 and 1, and are then set apart.</summary>
    private string[] NamesOfForms()
    {
        bool areDistinct = forms.DistinctBy(form => Names.Key(form.Name)).Count() == forms.Count;
        return [.. forms.Select(form => areDistinct ? form.Name : string.Join('+', form.Labels))];
    }

    private bool AreCoded(string[] labels) => labels.Length > 0 && Array.TrueForAll(labels, plan.LabelCodes.ContainsKey);

    /// <summary>Labelled forms follow their codes.</summary>
    private int[]? OwnOrder(string[] labels) =>
        labels.Length == 0 ? []
        : AreCoded(labels) ? LabelOrder.By(Array.ConvertAll(labels, label => plan.LabelCodes[label]))
        : LabelOrder.Of(labels);

    private string[] InOwnOrder(string[] labels) => OwnOrder(labels) is { } order ? Array.ConvertAll(order, f => labels[f]) : labels;
}
