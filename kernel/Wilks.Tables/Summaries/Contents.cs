namespace Wilks.Tables;

/// <summary>What a file holds: scores or their summary, a population, or the subsets that it was read as.</summary>
internal sealed record Contents(Summary? Scores, Population? Population = null)
{
    public Subset[] Subsets { get; init; } = [];

    public IEnumerable<Summary> Summaries => Subsets.Select(subset => subset.Data).Append(Scores).OfType<Summary>();

    /// <summary>Changes the summary, or each subset's.</summary>
    public Contents Map(Func<Summary, Summary> change) =>
        new(Scores is null ? null : change(Scores), Population) { Subsets = Array.ConvertAll(Subsets, subset => subset.Map(change)) };
}
