using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Turns items that are keyed the other way: x becomes lowest + highest - x. The ends are known only once all is read.</summary>
internal static class Reversal
{
    public static Summary Of(Summary summary, IReadOnlyList<string> names, (double Lowest, double Highest) range)
    {
        int[] columns = summary.Provenance.Find(summary.Variables, names);
        double[] signs = Vectors.Tabulate(summary.Variables.Count, j => columns.Contains(j) ? -1.0 : 1);
        double[] Turn(ReadOnlySpan<double> scores, double[] own)
        {
            double[] turned = scores.ToArray();
            for (int j = 0; j < turned.Length; j++)
            {
                turned[j] = own[j] < 0 ? range.Lowest + range.Highest - turned[j] : turned[j];
            }

            return turned;
        }

        Stratum TurnStratum(Stratum stratum)
        {
            (Moments moments, double[] own) = (stratum.Moments, Vectors.Pick(signs, stratum.Observed));
            Dense? scatter = moments.HasScatter ? Dense.Diagonal(own).Around(moments.ScatterMatrix) : null;
            return stratum with { Moments = new Moments(moments.Count, Turn(moments.Mean, own), scatter) };
        }

        string note =
            $"Reversed {Phrases.List(columns.Select(j => summary.Variables[j]))}, on a scale from {Phrases.Number(range.Lowest)} to {Phrases.Number(range.Highest)}.";
        Provenance provenance = summary.Provenance.MapRows(rows => rows.MapScores(scores => Turn(scores, signs))).Noting(note) with
        {
            Reversed = [.. columns.Select(j => summary.Variables[j])],
        };
        return new Summary(summary.Variables, summary.Groups, summary.Sample.Strata.Select(TurnStratum), provenance);
    }
}
