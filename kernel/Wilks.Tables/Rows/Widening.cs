using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>
/// Makes a wide table of a long one's occasions. A few replicates become columns, for which the exact tests hold. Any
/// more stay as rows, in a cluster for each person.
/// </summary>
internal sealed class Widening(Roles roles, LabelRole group, List<LongForm> forms, RowStore occasions)
{
    // Unequal numbers of replicates need a scatter matrix for each number, so fewer of them fit.
    private const int MostUnequalColumns = 200;

    /// <summary><paramref name="labels"/> are those of the occasions, or null if nobody can have more than one.</summary>
    public (Summary Summary, Extremes Extremes) Finish(Provenance provenance, string[]? labels)
    {
        // The labels 1 and 11 make the same name as 11 and 1, and are then set apart.
        bool areDistinct = forms.DistinctBy(form => Names.Key(string.Concat(form.Labels))).Count() == forms.Count;
        string[] all = [.. forms.Select(form => string.Join(areDistinct ? "" : "+", form.Labels))];
        double[]? codes = CodesOf(all);
        int[]? own =
            codes is not null ? LabelOrder.By(codes)
            : all.Length > 0 ? LabelOrder.Of(all)
            : [];
        int[] order = own ?? Vectors.Indices(all.Length);
        if (roles.Options.Columns is { } chosen)
        {
            string[] inOrder = Array.ConvertAll(order, f => all[f]);
            IEnumerable<string> spelt = chosen.Select(name => Array.Find(inOrder, form => Labels.Key(form) == Labels.Key(name)) ?? name);
            order = Array.ConvertAll(Spans.Find(inOrder, spelt, "form", roles.Source), k => order[k]);
        }

        (LongForm[] used, string[] names) = (Array.ConvertAll(order, f => forms[f]), Array.ConvertAll(order, f => all[f]));
        int[][] people = labels is null ? [] : OccasionsByPerson(labels);
        bool hasReplicates = people.Length > 0 && people.Length < occasions.Count;
        if (hasReplicates && MostlyUnshared(used) && Array.TrueForAll(labels!, Labels.IsMoment) && LabelOrder.Times(labels!) is { } times)
        {
            people = NearTimes.Join(people, used, occasion => times[occasions.Occasions[occasion]]);
            provenance = provenance.Noting(
                people.Sum(person => person.Length) < occasions.Count
                    ? $"Readings by different methods were paired where they are near in {Phrases.Quote(roles.Table.NameOf(roles.Occasion))}."
                    : null
            );
        }

        Shape shape = hasReplicates ? WithReplicates(used, names, people) : AsRows(used, names, Vectors.Indices(occasions.Count));
        (Summary summary, Extremes extremes) = Reduce(
            shape,
            provenance.Noting(roles.Options.Columns is null ? $"Forms used: {Phrases.List(names, 30)}." : null, shape.Warning)
        );
        Traits traits = summary.Traits with
        {
            IsOrderedByAppearance = own is null && roles.Options.Columns is null,
            CodedTimes = codes is null ? null : order.ToDictionary(f => Names.Key(all[f]), f => codes[f]),
            Occasion = shape.IsPaired ? roles.Table.NameOf(roles.Occasion) : null,
            IsOccasionNamed = roles.Options.Occasion is not null,
            IsPairedByOrder = shape.IsByPerson && !shape.IsPaired,
            Replicates = shape.Sets,
        };
        return (summary.With(traits), extremes);
    }

    private static Shape AsRows(LongForm[] used, string[] names, int[] rows) =>
        new(names, rows, (row, column) => used[column].ScoreOn(rows[row]));

    private static bool IsShared(LongForm[] used, int occasion) => used.Count(form => !double.IsNaN(form.ScoreOn(occasion))) > 1;

    private bool MostlyUnshared(LongForm[] used) =>
        roles.Occasion.Length > 0 && 2 * Enumerable.Range(0, occasions.Count).Count(occasion => IsShared(used, occasion)) < occasions.Count;

    private Shape WithReplicates(LongForm[] used, string[] names, int[][] people)
    {
        // A column of occasions pairs nothing if each reading has its own. It then only puts each form's readings in order.
        bool isPaired = roles.Occasion.Length > 0 && Enumerable.Range(0, occasions.Count).Any(occasion => IsShared(used, occasion));
        int[] Turns(int[] person, LongForm form) =>
            roles.Occasion.Length == 0 || isPaired ? person : Array.FindAll(person, occasion => !double.IsNaN(form.ScoreOn(occasion)));
        Replicated[] each = Array.ConvertAll(used, form => new Replicated(form, Array.ConvertAll(people, person => Turns(person, form))));
        (Replicated Form, int Turn)[] columns = [.. each.SelectMany(form => form.FilledTurns().Select(turn => (form, turn)))];
        bool areWords = roles.Answers is { AreOrdered: false } && columns.Length > used.Length;
        if (areWords && !isPaired)
        {
            throw new InputException(
                roles.Source,
                $"a rater has several ratings of one {Phrases.Quote(roles.Table.NameOf(roles.People!.Columns))}, and only their order could pair them. Name the column that does with {Remedy.Occasion}."
            );
        }

        string? warning =
            !isPaired
            && columns.Length > used.Length
            && people.Any(person =>
                used.Select(form => person.Count(own => form.Scores[own] != LongForm.Untouched)).Where(rows => rows > 0).Distinct().Count()
                > 1
            )
                ? $"Warning: some people have more rows for one method than for another, so their order is no sure way to pair the readings. If they were taken together, name the column that says so with {Remedy.Occasion}."
                : null;
        if (areWords || columns.Length > Math.Max(used.Length, each.All(form => form.IsBalanced) ? Limits.Variables : MostUnequalColumns))
        {
            return AsRows(used, names, [.. people.SelectMany(person => person).Order()]) with { IsByPerson = true, IsPaired = isPaired, Warning = warning };
        }

        string[] Set(string name, int count) => count > 1 ? Vectors.Tabulate(count, k => $"{name} #{k + 1}") : [name];
        string[][] sets = [.. names.Zip(each, (name, form) => Set(name, columns.Count(column => column.Form == form)))];
        return new([.. sets.SelectMany(set => set)], Array.ConvertAll(people, person => person[0]), (person, k) =>
            columns[k].Form.Score(person, columns[k].Turn)
        )
        {
            Sets = columns.Length > used.Length ? sets : [],
            IsPaired = isPaired,
            Warning = warning,
        };
    }

    private (Summary, Extremes) Reduce(Shape shape, Provenance provenance)
    {
        Clustering? clustering =
            roles.Cluster.Length > 0
                ? new(
                    roles.Table.NameOf(roles.Cluster),
                    SpansGroups: true,
                    roles.Cluster.SequenceEqual(roles.People!.Columns) ? ClusterLevel.People : ClusterLevel.AbovePeople
                )
            : shape.IsByPerson ? new(roles.Table.NameOf(roles.People!.Columns), SpansGroups: true, ClusterLevel.People)
            : null;
        var tally = new Tally(Names.OfVariables(shape.Variables, roles.Source), roles, group, clustering);
        var batch = new RowStore(shape.Variables.Length);
        int size = Math.Max(1, RowStore.BatchNumbers / batch.Width);
        for (int first = 0; first < shape.Rows.Length; first += size)
        {
            roles.Options.Cancellation.ThrowIfCancellationRequested();
            batch.Truncate(0);
            Span<double> room = batch.Room(Math.Min(size, shape.Rows.Length - first));
            for (int place = 0, row = first; place < room.Length; row++)
            {
                for (int column = 0; column < batch.Width; column++)
                {
                    room[place++] = shape.Score(row, column);
                }
            }

            batch.AppendSides(occasions, shape.Rows.AsSpan(first, room.Length / batch.Width));
            tally.Prepare(batch)();
        }

        return (tally.Finish(provenance), tally.Extremes);
    }

    /// <summary>Each person's occasions, by their labels and then in turn, so that the order of labelled rows has no say.</summary>
    private int[][] OccasionsByPerson(string[] labels)
    {
        (double, string)[] keys = Array.ConvertAll(labels, label => (Labels.ValueOf(label) ?? 0, Labels.Key(label)));
        var inOrder = Comparer<(double Value, string Text)>.Create(
            (a, b) => a.Value != b.Value ? a.Value.CompareTo(b.Value) : string.CompareOrdinal(a.Text, b.Text)
        );
        IEnumerable<IEnumerable<int>> people = Enumerable.Range(0, occasions.Count).GroupBy(occasion => occasions.People[occasion]);
        return
        [
            .. people.Select(own =>
                (keys.Length == 0 ? own : own.OrderBy(occasion => keys[occasions.Occasions[occasion]], inOrder)).ToArray()
            ),
        ];
    }

    /// <summary>The code behind each form, if all are value labels.</summary>
    private double[]? CodesOf(string[] names)
    {
        ILookup<string, double> codes = roles
            .Table[roles.Table.Named.Forms[0]]
            .Head.ValueLabels.ToLookup(pair => pair.Value, pair => pair.Key);
        return names.Length > 0 && names.All(codes.Contains) ? Array.ConvertAll(names, name => codes[name].First()) : null;
    }

    /// <summary>A wide table: its columns, the occasion that speaks for each of its rows, and its scores by row and column.</summary>
    private sealed record Shape(string[] Variables, int[] Rows, Func<int, int, double> Score)
    {
        public string[][] Sets { get; init; } = [];

        public bool IsByPerson { get; init; }

        public bool IsPaired { get; init; }

        public string? Warning { get; init; }
    }

    /// <summary>A form, with each person's occasions in turn.</summary>
    private sealed class Replicated(LongForm form, int[][] people)
    {
        public bool IsBalanced => Array.TrueForAll(people, person => person.Length == people[0].Length);

        public double Score(int person, int turn) => turn < people[person].Length ? form.ScoreOn(people[person][turn]) : double.NaN;

        /// <summary>The turns on which somebody has a score, or else the first.</summary>
        public IEnumerable<int> FilledTurns() =>
            people
                .SelectMany(person => Enumerable.Range(0, person.Length).Where(turn => !double.IsNaN(form.ScoreOn(person[turn]))))
                .Distinct()
                .Order()
                .DefaultIfEmpty();
    }
}
