using MathNet.Numerics.Distributions;

namespace Wilks.Kernel;

/// <summary>The chance that a study of N people concludes "the same": that the outer bounds b ± k s of both exact limits lie within a margin.</summary>
internal static class MarginPower
{
    private const int Nodes = 400;

    /// <summary>Given s, that is an interval for the normal b; it is averaged over equally likely values of s.</summary>
    public static double Of(double people, double bias, double sd, double margin, double alpha)
    {
        (_, double far) = NormalQuantileBounds.Of(people, PairFigures.Z, alpha);
        double error = sd / Math.Sqrt(people);
        double Given(int node)
        {
            double room = margin - (far * sd * Math.Sqrt(ChiSquare.CriticalValue(people - 1, (node + 0.5) / Nodes) / (people - 1)));
            return room > 0 ? Normal.CDF(bias, error, room) - Normal.CDF(bias, error, -room) : 0;
        }

        return Vectors.Sum(Vectors.Tabulate(Nodes, Given)) / Nodes;
    }
}
