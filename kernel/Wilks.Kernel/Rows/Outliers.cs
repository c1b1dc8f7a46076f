namespace Wilks.Kernel;

/// <summary>A row's position, and the share d²/(N - 1) of the scatter in its direction that it alone gives.</summary>
internal sealed record Outlier(int Row, double Leverage);

/// <summary>Rows that lie farther from a fit than any of N normal rows is likely to.</summary>
internal static class Outliers
{
    // That a normal sample has any such row.
    private const double Chance = 0.01;

    /// <summary>
    /// At most so many, farthest first. Under normality u = d²/(N - 1) is beta, so that
    /// u/(1 - u) is a multiple of F(p, N - p - 1); Bonferroni's bound covers the search.
    /// </summary>
    public static Outlier[] Farthest(Row[] rows, double[] distances, double[] counts, int most)
    {
        List<Outlier> farthest = [];
        double[] left = [.. distances];
        while (farthest.Count < Math.Min(most, rows.Length))
        {
            int i = Vectors.IndexOfLargest(left);
            double n = counts[rows[i].Group],
                p = rows[i].Observed,
                share = left[i] / (n - 1);
            bool isFar =
                n > p + 1
                && (
                    share >= 1
                    || FRatio.LogUpperTail(p, n - p - 1, share / (1 - share) * (n - p - 1) / p) < Math.Log(Chance / Vectors.Sum(counts))
                );
            if (!isFar)
            {
                break;
            }

            farthest.Add(new Outlier(i, share));
            left[i] = 0;
        }

        return [.. farthest];
    }
}
