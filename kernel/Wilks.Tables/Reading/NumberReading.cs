namespace Wilks.Tables;

/// <summary>Rows that a program hands over as numbers. Nothing is guessed: every row is a person, and every column a score unless the options give it another role.</summary>
internal sealed class NumberReading : IDisposable
{
    private const string Source = "The data";

    // No name that a program gives has spaces around it.
    private const string GroupColumn = "\0group";

    private readonly IEnumerator<string>? groups;
    private readonly long? expectedRows;
    private readonly Plan plan;
    private readonly RowBuilder builder;
    private readonly IRowSink sink;
    private readonly bool isPlain;
    private long rows;

    public NumberReading(IEnumerable<string> names, IEnumerable<string>? groups, ReadOptions options, long? expectedRows)
    {
        string[] variables = Names.OfVariables(names, Source);
        _ = Applicability.Check(options, Honours.Roles, "numbers in memory", Source);
        if (groups is not null && options.Group is not null)
        {
            throw new DesignException($"The groups are given twice. Pass either a name for each row or {Remedy.Group}.");
        }

        string[] roles =
        [
            .. new[] { options.Group, options.Weight, options.Cluster }
                .OfType<string>()
                .Concat(options.Where.Select(condition => condition.Column))
                .Select(Names.Key),
        ];
        options = options with
        {
            Columns = options.Columns
                ?? (options.Layout is null ? Array.FindAll(variables, name => !roles.Contains(Names.Key(name))) : null),
            Group = groups is null ? options.Group : GroupColumn,
            AllRows = true,
            HasOnlyPeople = true,
        };
        ColumnHead[] columns = Array.ConvertAll(groups is null ? variables : [.. variables, GroupColumn], name => new ColumnHead(name));
        plan = new Plan(new Head(columns, [new Record(1, [])], []), null, new Provenance(Source), options);
        (Width, this.groups, this.expectedRows) = (variables.Length, groups?.GetEnumerator(), expectedRows);
        (builder, sink) = (new RowBuilder(plan), Sinks.For(plan));
        isPlain = plan.Scores.AsSpan().SequenceEqual(Kernel.Vectors.Indices(Width)) && Array.TrueForAll(plan.Scores, plan.IsPlainScore);
    }

    public int Width { get; }

    public void Add(ReadOnlySpan<double> row)
    {
        rows++;
        if (row.Length != Width)
        {
            string fault = $"this row has {Phrases.Count(row.Length, "score")}, but there are {Width} names. Use NaN for a missing score.";
            throw new InputException(Source, fault, rows);
        }

        if (isPlain)
        {
            row.CopyTo(builder.Batch.NextValues);
        }

        for (int j = 0; j < Width && !isPlain; j++)
        {
            builder.Set(j, Cell.Of(row[j]), rows);
        }

        if (groups is not null)
        {
            builder.Batch.NextLabels[0] = groups.MoveNext() ? groups.Current?.Trim() ?? "" : throw UnequalLengths();
        }

        builder.EndRow(plan.Roles.Length, rows);
        if (builder.Batch.IsFull)
        {
            plan.Options.Cancellation.ThrowIfCancellationRequested();
            sink.Prepare(builder.Batch)();
            builder.Batch.Clear();
            plan.Options.Progress?.Report((double?)rows / expectedRows ?? 0);
        }
    }

    public Summary Finish()
    {
        sink.Prepare(builder.Batch)();
        Summary summary = groups?.MoveNext() == true ? throw UnequalLengths() : ColumnEvidence.Conclude(plan, [builder.Evidence], sink);
        plan.Options.Progress?.Report(1);
        return summary;
    }

    public void Dispose() => groups?.Dispose();

    private static InputException UnequalLengths() =>
        new(Source, "the numbers of rows and of group names differ. Give one name for each row.");
}
