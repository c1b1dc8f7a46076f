namespace Wilks.Tables;

/// <summary>A model file, version 1. A part given neither by labels nor by a basis is free. The label "0" is a fixed zero.</summary>
internal sealed record ModelFile(
    string[]? Variables,
    string[]? MeanLabels,
    double[][]? MeanBasis,
    string[][]? CovarianceLabels,
    double[][][]? CovarianceBasis
)
{
    public static ModelFile Read(string path) =>
        Files.Open(path, (stream, provenance) =>
            JsonFile.Read(Encodings.ToUtf8(new Source(stream), null, provenance.Name), provenance.Name, Read)
        );

    private static ModelFile Read(Node root)
    {
        if (root.Optional("format") is not null)
        {
            root.Expect("wilks-model");
        }

        _ = root.Allow("mean", "covariance", "meanBasis", "covarianceBasis", "variables", "format", "version");
        var model = new ModelFile(
            root.Optional("variables")?.Texts,
            root.Optional("mean") is { } mean ? Labels(mean) : null,
            root.Optional("meanBasis")?.Rows,
            root.Optional("covariance") is { } covariance ? Array.ConvertAll(covariance.Items, Labels) : null,
            root.Optional("covarianceBasis") is { } basis ? Array.ConvertAll(basis.Items, matrix => matrix.Rows) : null
        );
        return
            model
                is { MeanLabels: not null, MeanBasis: not null }
                    or { CovarianceLabels: not null, CovarianceBasis: not null }
                    or { MeanLabels: null, MeanBasis: null, CovarianceLabels: null, CovarianceBasis: null }
            ? throw root.Fault("a model needs \"mean\" or \"meanBasis\", \"covariance\" or \"covarianceBasis\", and never both of a pair.")
            : model;
    }

    private static string[] Labels(Node list) => Array.ConvertAll(list.Items, label => label.IsText ? label.Text
            : label.Number == 0 ? "0"
            : throw label.Fault("only 0 can be a fixed value. If this number is a label, put it in quotes."));
}
