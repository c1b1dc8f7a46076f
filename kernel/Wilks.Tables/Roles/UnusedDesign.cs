using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Looks among the columns that were left out for one that a test of the forms should not ignore.</summary>
internal sealed class UnusedDesign(Roles roles)
{
    // Labels with more values than these are no orders, or no arms. The scores past these add little.
    private const int MostOrders = 120,
        MostArms = 8,
        MostScores = 10;

    // Our own bound on the share of a score's variance that the groups must explain.
    private const double PlainShare = 0.05;

    private readonly Table table = roles.Table;
    private readonly bool isLong = roles.Options.Layout is not null;

    private string[] Forms => field ??= table.Named.Forms is [int only] ? [.. table[only].Shown] : table.NamesOf(roles.Scores);

    public LeftOutColumn? Find()
    {
        int[] unused =
        [
            .. table
                .Named.Others.Except([.. roles.Scores, .. roles.Cluster, .. roles.People?.Columns ?? []])
                .Where(j => table[j].Present > 0 && table[j].Entries.Length <= MostOrders && table[j].HasAtMost(MostArms))
                .Where(j => !ColumnNames.AreOfOneSeries(table.Names[j], table.Names[roles.Scores[0]])),
        ];
        bool hasDesign = table.Named.Group.Length > 0 || table.Options.Order is not null || table.Options.Replicates;
        LeftOutColumn? First(Divides what, Func<int, bool> isSo) =>
            unused.Where(isSo).Select(j => new LeftOutColumn(table.Names[j], what)).FirstOrDefault();
        return hasDesign || unused.Length == 0 || Forms.Length < 2
            ? null
            : First(Divides.Orders, j => SpellsOrders(j) || (HoldsPlaces(j) && ColumnNames.IsOrder(table.Names[j])))
                ?? First(Divides.PerhapsOrders, j => HoldsPlaces(j) || MayBeOrders(j))
                ?? First(Divides.Groups, j => IsOfPeople(j) && Differ(j, roles.Scores.Select(score => table[score].Numbers)));
    }

    /// <summary>One label alone, such as "A against B", may be a title.</summary>
    private bool SpellsOrders(int j) =>
        table[j].Shown.All(label => FormOrders.Spelt(label, Forms) is not null)
        && (table[j].ByLabel.Count > 1 || ColumnNames.IsOrder(table.Names[j]));

    /// <summary>In a long table, whether each of a person's scores has a label of its own, which the form does not fix.</summary>
    private bool HoldsPlaces(int j) =>
        isLong
        && table[j].ByLabel.Count > 1
        && table[j].ByLabel.Count <= Forms.Length
        && table.Split(roles.People!.Rows, j).RepeatedShare == 0
        && table.Split(table.ByLabels(table.Named.Forms), j).Count > Forms.Length;

    /// <summary>Its name or its labels say so, or the gaps between the forms depend on it.</summary>
    private bool MayBeOrders(int j)
    {
        IEnumerable<double[]> gaps = roles
            .Scores.Skip(1)
            .Select(score => Vectors.Plus(table[score].Numbers, -1, table[roles.Scores[0]].Numbers));
        bool namesForms = table[j].Numeric == 0 && table[j].Shown.All(label => FormOrders.Places(label, Forms) is not null);
        return table[j].ByLabel.Count > 1
            && IsOfPeople(j)
            && (namesForms || ColumnNames.IsOrder(table.Names[j]) || (Forms.Length == 2 && Differ(j, gaps)));
    }

    private bool IsOfPeople(int j) => isLong ? roles.People!.Rows.LiesWithin(table[j].ByLabel) : !roles.HasClusters;

    private bool Differ(int j, IEnumerable<double[]> values) =>
        table[j].ByLabel.Count <= MostArms
        && values
            .Take(MostScores)
            .Select(own => Likeness.Of(table[j].ByLabel, own))
            .Any(found => found.LogP < Math.Log(0.001 / MostScores) && found.Explained > PlainShare);
}
