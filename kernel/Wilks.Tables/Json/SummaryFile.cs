using System.Text.Json;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>The format wilks-summary. Version 2 adds the field "cluster", and is written only where that is needed.</summary>
internal static class SummaryFile
{
    private const string Format = "wilks-summary";

    public static Summary Read(Node root, Provenance provenance, ReadOptions options)
    {
        root.Expect(Format, latest: 2);
        string[] variables = Names.OfVariables(
            root.Allow("format", "version", "variables", "cluster", "samples")["variables"].Texts,
            provenance.Name
        );
        Node[] samples = root["samples"].Items;
        Limits.Check(samples.Length, Limits.Patterns, "samples", provenance.Name, "Merge those of one group and pattern.");
        string[] labels = Array.ConvertAll(samples, sample => sample.Optional("group")?.Text ?? ""),
            groups = [.. labels.DistinctBy(Labels.Key)];
        int withMeans = samples.Count(sample => sample.Optional("mean") is not null);
        if (samples.Length == 0 || (groups.Length > 1 && groups.Contains("")) || (withMeans > 0 && withMeans < samples.Length))
        {
            throw root["samples"]
                .Fault("there must be one or more samples; and all or none must have a \"group\", and all or none a \"mean\".");
        }

        Honours honoured = Honours.Encoding | (groups is [""] ? Honours.None : Honours.Group);
        provenance = provenance.Noting(
            Applicability.Check(options, honoured, groups is [""] ? "a summary without groups" : "a summary", provenance.Name)
        );
        Dictionary<string, int> numbers = groups.Index().ToDictionary(group => Labels.Key(group.Item), group => group.Index);
        Stratum[] strata = [.. samples.Select((sample, s) => ReadSample(sample, numbers[Labels.Key(labels[s])], variables))];
        Clustering? clustering = root.Optional("cluster") is { } cluster
            ? new(cluster.Text, SpansGroups: true, ClusterLevel.Unknown)
            : null;
        provenance = provenance.Noting(clustering is null ? null : Loss(clustering));
        return Reshaping.Choose(
            new Summary(variables, groups, strata, provenance, new() { HasMeans = withMeans > 0, Clustering = clustering }),
            options
        );
    }

    /// <summary>What whoever writes or opens the summary of clustered rows must know.</summary>
    public static string Loss(Clustering clustering) =>
        $"Warning: rows with the same {Phrases.Quote(clustering.Name)} belong together, and a summary does not keep who is who. So it gives no verdict, and its intervals are too short. Analyse the rows themselves.";

    public static Action<Utf8JsonWriter> Writing(Summary summary) =>
        writer =>
        {
            writer.WriteStartObject();
            writer.WriteString("format", Format);
            writer.WriteNumber("version", summary.Traits.Clustering is null ? 1 : 2);
            JsonFile.WriteTexts(writer, "variables", summary.Variables);
            if (summary.Traits.Clustering is { } clustering)
            {
                writer.WriteString("cluster", clustering.Name);
            }

            writer.WriteStartArray("samples");
            foreach (Stratum stratum in summary.Sample.Strata)
            {
                WriteSample(writer, stratum, summary);
            }

            writer.WriteEndArray();
            writer.WriteEndObject();
        };

    private static Stratum ReadSample(Node sample, int group, string[] variables)
    {
        _ = sample.Allow(
            "group",
            "observed",
            "combinations",
            "n",
            "mean",
            "meanRemainder",
            "scatter",
            "covariance",
            "correlation",
            "sd",
            "divisor"
        );
        (int[] columns, Dense? combinations) = sample.Observation(variables);
        var given = new GivenMoments(
            combinations is null
                ? [.. columns.Select(j => variables[j])]
                : [.. Enumerable.Range(1, combinations.Rows).Select(i => $"combination {i}")],
            sample.Fault
        );
        (double count, double[]? mean) = (sample["n"].Number, sample.Optional("mean")?.Numbers);
        Divisor ReadDivisor() =>
            sample.Optional("divisor")?.Text.ToUpperInvariant().Replace(" ", "") switch
            {
                "N" => Divisor.N,
                "N-1" => Divisor.NMinusOne,
                _ => throw sample.Fault(
                    "a covariance or correlation matrix needs a \"divisor\", \"n\" or \"n-1\". Most software divides by n-1."
                ),
            };

        Moments moments = (sample.Optional("scatter"), sample.Optional("covariance"), sample.Optional("correlation")) switch
        {
            ({ } scatter, null, null) => given.FromScatter(count, mean, given.Symmetric(scatter.Rows)),
            (null, { } covariance, null) => given.FromCovariance(count, mean, given.Symmetric(covariance.Rows), ReadDivisor()),
            (null, null, { } correlation) => given.FromCovariance(
                count,
                mean,
                given.Covariance(given.Symmetric(correlation.Rows), sample["sd"].Numbers),
                ReadDivisor()
            ),
            (null, null, null) when count == 1 => given.FromScatter(count, mean, null),
            _ => throw sample.Fault("a sample needs just one of \"scatter\", \"covariance\" and \"correlation\"."),
        };
        if (sample.Optional("meanRemainder") is { } remainder)
        {
            moments = Moments.About(moments.Mean, given.Vector(remainder.Numbers, "remainders"), count, moments.ScatterMatrix);
        }

        return combinations is null
            ? new Stratum(group, [.. columns.Order()], null, moments.Pick([.. Vectors.Indices(columns.Length).OrderBy(k => columns[k])]))
            : new Stratum(group, columns, combinations, moments);
    }

    private static void WriteSample(Utf8JsonWriter writer, Stratum stratum, Summary summary)
    {
        Moments moments = stratum.Moments;
        writer.WriteStartObject();
        if (summary.Groups[stratum.Group].Length > 0)
        {
            writer.WriteString("group", summary.Groups[stratum.Group]);
        }

        if (stratum.Combinations is { } combinations)
        {
            writer.WritePropertyName("combinations");
            JsonFile.WriteMatrix(writer, combinations);
        }
        else if (!stratum.IsComplete(summary.Variables.Count))
        {
            JsonFile.WriteTexts(writer, "observed", stratum.Observed.Select(j => summary.Variables[j]));
        }

        writer.WriteNumber("n", moments.Count);
        if (summary.HasMeans)
        {
            writer.WritePropertyName("mean");
            JsonFile.WriteNumbers(writer, moments.Mean);
        }

        // Only under a large offset does the rounding of a mean reach the digits of a test.
        double[] remainder = moments.MeanLess(moments.Mean);
        if (
            moments.HasScatter
            && remainder.Index().Any(r => r.Item * r.Item * moments.Count > 1e-26 * moments.ScatterMatrix[r.Index, r.Index])
        )
        {
            writer.WritePropertyName("meanRemainder");
            JsonFile.WriteNumbers(writer, remainder);
        }

        if (moments.Count > 1)
        {
            writer.WritePropertyName("scatter");
            JsonFile.WriteMatrix(writer, moments.ScatterMatrix);
        }

        writer.WriteEndObject();
    }
}
