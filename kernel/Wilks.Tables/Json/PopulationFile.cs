namespace Wilks.Tables;

/// <summary>The format wilks-population, version 1.</summary>
internal static class PopulationFile
{
    private const string Format = "wilks-population";

    public static bool Claims(Node root) => root.Optional("format")?.Text == Format;

    public static Population Read(Node root, Provenance provenance, ReadOptions options)
    {
        root.Expect(Format);
        Honours honoured = Honours.Encoding | (root.Optional("groups") is null ? Honours.None : Honours.Group);
        _ = Applicability.Check(options, honoured, "this population", provenance.Name);
        if (options.Listwise && root.Optional("design") is not null)
        {
            throw root.Fault($"{Remedy.Listwise} cannot apply to a population. Leave out its design instead.");
        }

        string[] variables = Names.OfVariables(root["variables"].Texts, provenance.Name);
        Population One(Node node) => Population.Create(variables, node["mean"].Numbers, node["covariance"].Rows, provenance);
        Population population = root.Optional("groups") is null
            ? One(root.Allow("format", "version", "variables", "mean", "covariance", "design"))
            : Population.FromGroups(
                Shared(root.Allow("format", "version", "variables", "groups", "design")["groups"])
                    .Select(group => (group.Allow("name", "share", "mean", "covariance")["name"].Text, group["share"].Number, One(group)))
            );
        if (root.Optional("design") is { } design)
        {
            population = population.WithDesign(Array.ConvertAll(Shared(design), part =>
                {
                    (int[] columns, Kernel.Dense? combinations) = part.Allow("observed", "combinations", "share").Observation(variables);
                    return (columns, combinations, part["share"].Number);
                }));
        }

        return options.Columns is { } chosen ? population.Select(chosen) : population;
    }

    /// <summary>Parts whose shares sum to 1, to the rounding of thirds written as 0.33.</summary>
    private static Node[] Shared(Node list)
    {
        Node[] parts = list.Items;
        double total = parts.Sum(part => part["share"].Number);
        const double TypedThirds = 0.011; // lets three shares of 0.33 pass
        return Math.Abs(total - 1) <= TypedThirds && parts.All(part => part["share"].Number > 0)
            ? parts
            : throw list.Fault($"the shares must be positive and sum to 1, but their sum is {Phrases.Number(total)}.");
    }
}
