namespace Wilks.Tables;

internal static class Sinks
{
    /// <summary>What reduces the rows of a table with this plan.</summary>
    public static IRowSink For(Plan plan) => plan.Options.By is null ? ForOne(plan) : new Partition(plan, () => ForOne(plan));

    private static IRowSink ForOne(Plan plan)
    {
        ReadOptions options = plan.Options;
        if (options.Layout is not null)
        {
            return new Pivot(plan);
        }

        // The last rows may be statistics, so only the first half of the head speaks for the scores.
        const int FewestToJudge = 5;
        Record[] people = plan.Head.Rows[..((plan.Head.Rows.Length + 1) / 2)];
        bool areWhole =
            people.Length >= FewestToJudge
            && Array.TrueForAll(people, row => Array.TrueForAll(plan.Scores, j => !row[j].AsSpan().ContainsAny('.', ',')));
        bool mayHaveStatistics = !options.HasOnlyPeople && plan.Answers is null;
        return new Tally(plan.Variables, options.Group is not null, options, plan.Source)
        {
            Required = options.Listwise
                ? Array.ConvertAll(Array.FindAll(plan.Scores, j => plan.Roles[j] == Role.Score), j => plan.Slots[j])
                : [],
            Statistics = mayHaveStatistics ? new StatisticRows(plan.Scores.Length, areWhole, options.AllRows, plan.Source) : null,
            Independence = plan.Identifiers is [int first, ..] ? new Independence(plan.Names[first]) : null,
            Clustering =
                plan.Named.Cluster >= 0 ? new Clustering(plan.Names[plan.Named.Cluster], SpansGroups: true)
                : plan.HasClusters ? new Clustering(plan.Names[plan.Identifiers[0]], SpansGroups: false)
                : null,
        };
    }
}
