using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using Wilks.Kernel;

namespace Wilks;

/// <summary>
/// One group's plain statistics. With missing scores, each mean is over the rows that have the column, and each covariance
/// over those that have the pair; a fit gives the maximum-likelihood ones. What no rows show is NaN.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class GroupSummary
{
    private readonly Lazy<Estimate> moments;
    private readonly bool hasMeans;

    internal GroupSummary(Summary summary, int group)
    {
        (Name, Count, hasMeans) = (summary.Groups[group], (long)Math.Round(summary.Sample.Counts[group]), summary.HasMeans);
        moments = new(() => AvailableCases.Of(summary.Sample, group));
    }

    /// <summary>The group's name; empty for a single sample.</summary>
    public string Name { get; }

    /// <summary>The number of its rows.</summary>
    public long Count { get; }

    /// <summary>The means, in the order of the summary's variables.</summary>
    public Vector<double> Mean => Vector<double>.Build.Dense(Array.ConvertAll(moments.Value.Mean, mean => hasMeans ? mean : double.NaN));

    /// <summary>The covariance matrix, with divisor N - 1.</summary>
    [JsonConverter(typeof(MatrixConverter))]
    public Matrix<double> Covariance =>
        Matrix<double>.Build.DenseOfRowMajor(moments.Value.Variables, moments.Value.Variables, moments.Value.Covariance);

    /// <summary>The name, the size and the means.</summary>
    public override string ToString() =>
        $"{(Name.Length > 0 ? $"{Phrases.Printable(Name)}: " : "")}{Phrases.Count(Count, "row")}, with means "
        + Phrases.List(Mean.Select(mean => mean.ToString("G5", System.Globalization.CultureInfo.InvariantCulture)));
}
