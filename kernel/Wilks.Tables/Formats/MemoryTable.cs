namespace Wilks.Tables;

/// <summary>Rows that a program hands over as numbers. No column is judged: all are scores.</summary>
internal sealed class MemoryTable : IDisposable
{
    private const string Source = "The data";

    private readonly IEnumerator<string>? groups;
    private readonly ReadOptions options;
    private readonly Tally tally;
    private readonly Batch batch;
    private long rows;

    public MemoryTable(IEnumerable<string> names, IEnumerable<string>? groups, ReadOptions options)
    {
        string[] variables = Names.OfVariables(names, Source);
        (this.groups, this.options) = (groups?.GetEnumerator(), options);
        (tally, batch) = (
            new Tally(variables, groups is not null, [], options, Source) { RefusesTotals = false },
            new Batch(variables.Length, 1)
        );
    }

    public int Width => batch.Width;

    public void Add(ReadOnlySpan<double> row)
    {
        rows++;
        if (row.Length != Width)
        {
            throw new InputException(
                Source,
                $"this row has {Phrases.Count(row.Length, "score")}, but there are {Width} names. Use NaN for a missing score.",
                rows
            );
        }

        if (groups is not null)
        {
            batch.NextLabels[0] = groups.MoveNext() ? groups.Current?.Trim() ?? "" : throw UnequalLengths();
        }

        row.CopyTo(batch.NextValues);
        batch.Commit(rows, 1);
        if (batch.IsFull)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            tally.Prepare(batch)();
            batch.Clear();
        }
    }

    public Summary Finish()
    {
        tally.Prepare(batch)();
        return groups?.MoveNext() == true ? throw UnequalLengths() : Reshaping.Choose(tally.Finish(new Provenance(Source)), options);
    }

    public void Dispose() => groups?.Dispose();

    private static InputException UnequalLengths() =>
        new(Source, "the numbers of rows and of group names differ. Give one name for each row.");
}
