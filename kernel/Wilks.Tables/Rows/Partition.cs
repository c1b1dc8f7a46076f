namespace Wilks.Tables;

/// <summary>Deals rows out by their last label, so that one pass gives each subset its summary. A subset that is refused does not stop the rest.</summary>
internal sealed class Partition(Plan plan, Func<IRowSink> newSink) : IRowSink
{
    private readonly Dictionary<string, Share> byKey = [],
        byLabel = [];
    private double unlabelled;

    public Action Prepare(Batch batch) =>
        () =>
        {
            for (int row = 0; row < batch.Count; row++)
            {
                string label = batch.Labels(row)[^1];
                if (label.Length > 0)
                {
                    ShareOf(label).Rows.Append(batch, row, row + 1);
                }
                else if (!batch.IsEmpty(row))
                {
                    unlabelled++;
                }
            }

            foreach (Share share in byKey.Values.Where(share => share.Rows.Count > 0))
            {
                share.Rows.Source = batch.Source;
                share.Attempt(() => share.Sink.Prepare(share.Rows)());
                share.Rows.Clear();
            }
        };

    /// <summary>The first subset that has a summary, which carries them all.</summary>
    public Summary Finish(Provenance provenance)
    {
        string column = Phrases.Quote(plan.Names[plan.Named.By]);
        provenance = provenance.Noting(unlabelled > 0 ? $"Skipped {Phrases.Count(unlabelled, "row")} whose {column} is missing." : null);
        Subset Finished(Share share)
        {
            Summary? data = null;
            share.Attempt(() => data = share.Sink.Finish(provenance));
            return new Subset(plan.Names[plan.Named.By], share.Name, data, share.Refusal);
        }

        Subset[] subsets = [.. byKey.Values.Select(Finished)];
        Summary[] read = [.. subsets.Select(subset => subset.Data).OfType<Summary>()];
        Summary first = read.FirstOrDefault()
            ?? throw subsets.FirstOrDefault()?.Refusal ?? new InputException(plan.Source, $"no row has a value of {column}.");
        return first.With(
            first.Provenance with
            {
                Subsets = subsets,
                Range = (read.Min(data => data.Provenance.Range.Lowest), read.Max(data => data.Provenance.Range.Highest)),
            }
        );
    }

    private Share ShareOf(string label)
    {
        if (!byLabel.TryGetValue(label, out Share? share))
        {
            string key = Names.Key(label);
            byLabel[label] = share = byKey.GetValueOrDefault(key)
                ?? new Share(label, newSink(), new Batch(plan.Scores.Length, plan.Labels.Length));
            byKey[key] = share;
            Limits.Check(byKey.Count, Limits.Groups, "subsets", plan.Source, $"Check that {Remedy.By} does not name an identifier.");
        }

        return share;
    }

    private sealed record Share(string Name, IRowSink Sink, Batch Rows)
    {
        public WilksException? Refusal { get; private set; }

        public void Attempt(Action work)
        {
            try
            {
                if (Refusal is null)
                {
                    work();
                }
            }
            catch (WilksException refusal)
            {
                Refusal = refusal;
            }
        }
    }
}
