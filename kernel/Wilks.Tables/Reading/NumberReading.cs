namespace Wilks.Tables;

/// <summary>Rows that a program hands over as numbers. Nothing is guessed: every row is a person, and every column a score unless the options give it another role.</summary>
internal sealed class NumberReading : IDisposable
{
    private const string Source = "The data";

    // No name that a program gives has spaces around it.
    private const string GroupColumn = "\0group";

    private readonly IEnumerator<string>? groups;
    private readonly long? expectedRows;
    private readonly Intake intake;
    private readonly RowBuilder builder;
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
            .. new[] { options.Group, options.Order, options.Weight, options.Cluster }
                .OfType<string>()
                .SelectMany(name => name.Split('+').Append(name))
                .Concat(options.Where.Select(condition => condition.Column))
                .Select(Names.Key),
        ];
        options = options with
        {
            Columns = options.Columns
                ?? (options.Layout is null ? Array.FindAll(variables, name => !roles.Contains(Names.Key(name))) : null),
            Group = groups is null ? options.Group : GroupColumn,
            AllRows = true,
            IsAllRowsOurs = !options.AllRows,
            HasOnlyPeople = true,
        };
        ColumnHead[] columns = Array.ConvertAll(groups is null ? variables : [.. variables, GroupColumn], name => new ColumnHead(name)
        {
            IsLiteral = name == GroupColumn,
        });
        var empty = new TableBuilder(new Head(columns, [new Record(1, [])], []), options, Source, null, 0);
        intake = new Intake(empty.Finish(isWhole: false, isEncodingGuessed: false), new Provenance(Source));
        (Width, this.groups, this.expectedRows) = (variables.Length, groups?.GetEnumerator(), expectedRows);
        builder = intake.NewBuilder();
        isPlain = Enumerable.Range(0, Width).All(j => builder.PlainSlot(j) == j);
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
            row.CopyTo(builder.Next);
        }

        for (int j = 0; j < Width && !isPlain; j++)
        {
            builder.Set(j, Cell.Of(row[j]), rows);
        }

        if (groups is not null)
        {
            builder.SetText(Width, groups.MoveNext() ? groups.Current : throw UnequalLengths(), rows);
        }

        builder.EndRow(builder.Width, rows);
        if (builder.Batch.IsFull)
        {
            intake.Options.Cancellation.ThrowIfCancellationRequested();
            intake.Prepare(builder.Batch)();
            builder.Start(null);
            intake.Options.Progress?.Report((double?)rows / expectedRows ?? 0);
        }
    }

    public Summary Finish()
    {
        Summary summary = groups?.MoveNext() == true ? throw UnequalLengths() : intake.Read(intake.Prepare(builder.Batch)).Scores!;
        intake.Options.Progress?.Report(1);
        return summary;
    }

    public void Dispose() => groups?.Dispose();

    private static InputException UnequalLengths() =>
        new(Source, "the numbers of rows and of group names differ. Give one name for each row.");
}
