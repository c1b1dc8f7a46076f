using System.Text.Json;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>A JSON value that knows its place, so that every complaint can name it.</summary>
internal sealed class Node(JsonElement element, string path, string source)
{
    private static readonly string[] Remarks = ["description", "source", "comment", "$schema"];

    public bool IsText => element.ValueKind == JsonValueKind.String;

    public string Text =>
        element.ValueKind switch
        {
            JsonValueKind.String => element.GetString()!.Trim(),
            JsonValueKind.Number => element.GetRawText(),
            _ => throw Fault("this must be text in quotes."),
        };

    public double Number =>
        IsFinite(element, out double value)
            ? value
            : throw Fault($"this must be a finite number, without quotes, not {Phrases.Quote(element.GetRawText())}.");

    public Node[] Items => [.. Array().Select((item, i) => new Node(item, $"{path}[{i}]", source))];

    public string[] Texts => System.Array.ConvertAll(Items, item => item.Text);

    public double[] Numbers =>
        [.. Array().Select((item, i) => IsFinite(item, out double value) ? value : new Node(item, $"{path}[{i}]", source).Number)];

    public double[][] Rows => System.Array.ConvertAll(Items, row => row.Numbers);

    /// <summary>A field that must be there.</summary>
    public Node this[string name] => Optional(name) ?? throw Fault($"the field \"{name}\" is missing. Add it.");

    public Node? Optional(string name) =>
        element.ValueKind != JsonValueKind.Object ? throw Fault("this must be an object in braces: a summary, a model or a population.")
        : element.TryGetProperty(name, out JsonElement field) && field.ValueKind != JsonValueKind.Null
            ? new Node(field, path.Length > 0 ? $"{path}.{name}" : name, source)
        : null;

    /// <summary>Refuses other fields: a misspelt one would otherwise be passed over in silence.</summary>
    public Node Allow(params string[] names)
    {
        _ = Optional(names[0]);
        return element.EnumerateObject().Select(field => field.Name).Except(names).Except(Remarks).FirstOrDefault() is { } stray
            ? throw Fault($"the field {Phrases.Quote(stray)} is not known here. The fields are {Phrases.List(names)}.")
            : this;
    }

    /// <summary>Checks the format's name, and that this release can read its version.</summary>
    public void Expect(string format, int latest = 1)
    {
        if (this["format"].Text != format)
        {
            throw Fault($"the format must be \"{format}\", not {Phrases.Quote(this["format"].Text)}.");
        }

        if (!Enumerable.Range(1, latest).Any(version => version == this["version"].Number))
        {
            throw Fault(
                $"this release reads the format up to version {latest}, not {Phrases.Number(this["version"].Number)}. Use a newer release of Wilks."
            );
        }
    }

    /// <summary>The E of a sample or a design, from "observed" or "combinations": its columns in the order given, or its rows.</summary>
    public (int[] Columns, Dense? Combinations) Observation(string[] variables)
    {
        if (Optional("combinations") is not { } combinations)
        {
            int[] named = Optional("observed") is { } observed
                ? Names.Find(variables, observed.Texts, "variable", source)
                : Vectors.Indices(variables.Length);
            return named.Length > 0 ? (named, null) : throw Fault("\"observed\" must name at least one variable.");
        }

        double[][] rows = combinations.Rows;
        if (
            Optional("observed") is not null
            || rows.Length == 0
            || rows.Length > variables.Length
            || rows.Any(row => row.Length != variables.Length)
        )
        {
            throw combinations.Fault(
                $"this stands in place of \"observed\", and must be 1 to {variables.Length} rows of {variables.Length} numbers."
            );
        }

        Dense e = Dense.OfRows(rows, variables.Length);
        return Factor.Of(e.Times(e.Transpose()), out int dependent) is null
                ? throw combinations.Fault($"row {dependent + 1} is zero or a combination of those before it. Leave it out.")
            : rows.All(row => row.Count(x => x != 0) == 1 && row.Contains(1))
                ? (System.Array.ConvertAll(rows, row => System.Array.IndexOf(row, 1)), null)
            : ([.. Enumerable.Range(0, variables.Length).Where(j => rows.Any(row => row[j] != 0))], e);
    }

    public InputException Fault(string message) => new(source, path.Length > 0 ? $"at {path}, {message}" : message);

    private static bool IsFinite(JsonElement element, out double value)
    {
        value = 0;
        return element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out value) && double.IsFinite(value);
    }

    private JsonElement.ArrayEnumerator Array() =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : throw Fault("this must be a list in square brackets.");
}
