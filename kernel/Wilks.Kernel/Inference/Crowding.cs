using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

/// <summary>
/// The one form of one group on which far rows crowd. If the null gives some forms or groups one variance, each far score
/// falls on any of them by its share of their scores, so the count is binomial. The p-value is Bonferroni's, over all of them.
/// </summary>
internal sealed record Crowding(int Group, int Column, double LogP)
{
    /// <summary>
    /// Null if the null ties no variances that the alternative leaves apart. Both fits are of the other rows. Misleading gaps can
    /// hide one form's far scores and leave another's, so the columns that those have <paramref name="reached"/> do not count.
    /// </summary>
    public static Crowding? Of(Row[] far, Sample others, Estimate underNull, Estimate underAlternative, int[] reached)
    {
        int p = underNull.Variables;
        double Scores(int cell) => others.RowsWith(cell / p, cell % p);
        int[] PeersOf(int cell) => Array.FindAll(underNull.SharingVariance(cell), peer => !reached.Contains(peer % p));
        bool IsCompared(int cell) =>
            !reached.Contains(cell % p) && PeersOf(cell).Length > 1 && underAlternative.SharingVariance(cell).Length == 1;

        // Rows of one cluster may well fail together, so each cluster counts once.
        Row[] units = far[0].Cluster < 0 ? far : [.. far.DistinctBy(row => row.Cluster).Select(row => row with { Count = 1 })];
        int[] cells = Array.ConvertAll(units, row => (row.Group * p) + FarthestColumn(row, underNull));
        int CountIn(int[] among) => (int)units.Where((_, i) => among.Contains(cells[i])).Sum(row => row.Count);
        Crowding At(int cell)
        {
            int[] peers = PeersOf(cell);
            int all = CountIn(peers);
            double tail = Binomial.CDF(1 - (Scores(cell) / peers.Sum(Scores)), all, all - CountIn([cell]));
            return new(cell / p, cell % p, Math.Min(0, Math.Log(tail * underNull.Mean.Length)));
        }

        return cells.Distinct().Where(IsCompared).Select(At).MinBy(crowding => crowding.LogP);
    }

    private static int FarthestColumn(Row row, Estimate fit) =>
        Vectors
            .Indices(fit.Variables)
            .Where(j => !double.IsNaN(row.Values[j]))
            .MaxBy(j => Math.Abs(row.Values[j] - fit.MeanOf(row.Group)[j]) / Math.Sqrt(fit.CovarianceOf(row.Group, j, j)));
}
