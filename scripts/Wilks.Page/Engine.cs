using System.Runtime.InteropServices.JavaScript;
using System.Text.Json;
using System.Text.Json.Nodes;
using Wilks.Tables;

[assembly: System.Runtime.Versioning.SupportedOSPlatform("browser")]

namespace Wilks.Page;

/// <summary>The worker's side of the page. It reads a file and runs one analysis, and posts what it finds as it goes.</summary>
internal static partial class Engine
{
    // The library runs on one thread here, and is interpreted. Past so many columns it can take over ten seconds, so the page asks first.
    private const int MostUnasked = 15,
        MostUnaskedWithGaps = 8;

    private const string Parquet =
        "This is a Parquet file, which the page cannot read. Use the Wilks command-line tool for it, or save the scores that you need as CSV.";

    public static void Main() { }

    [JSExport]
    public static void Analyse(byte[] bytes, string asked)
    {
        try
        {
            Post(Formats.IsParquet(bytes) ? Refusal(Parquet, []) : Answer(bytes, new Request(JsonElement.Parse(asked))));
        }
        catch (WilksException refusal)
        {
            Post(Refusal(refusal.Unworded, refusal.UnwordedNotes));
        }
    }

    private static JsonObject Answer(byte[] bytes, Request request)
    {
        ReadOptions options = request.Reading with
        {
            Progress = new Stage("Reading the file"),
            Previewer = ShowFirstRows,
            SheetLister = names => Post(new() { ["kind"] = "sheets", ["names"] = Texts(names) }),
        };
        Summary Read(ReadOptions own) => Summary.FromStream(new MemoryStream(bytes), request.Name, own);
        var stage = new Stage("Working out the answer");
        Subset[] sets = request.ColumnSets.Length > 0 ? ColumnSets.Read(request.ColumnSets, options with { Previewer = null }, Read) : [];
        Summary data = sets.Select(set => set.Data).FirstOrDefault(own => own is not null)
            ?? (request.FindsOrders ? FoundOrders.Read(options, Read) : Read(options));
        JsonArray notes = Texts(data.Provenance.Notes.Select(Worded));
        int columns = data.Variables.Count;
        if (columns > Math.Max(request.ColumnsAskedFor, data.IncompleteCount > 0 ? MostUnaskedWithGaps : MostUnasked))
        {
            return new()
            {
                ["kind"] = "question",
                ["columns"] = columns,
                ["notes"] = notes,
            };
        }

        SubsetsAnalysis? each = sets.Length > 0 ? Subsets.Analyse(sets, own => request.Answer(own, stage).Report) : null;
        (Report report, string verdict) = each is null ? request.Answer(data, stage) : (each, each.Verdict);
        Post(new() { ["kind"] = "verdict", ["verdict"] = Worded(verdict) });

        // A saved report has no controls, so it names the tool's options.
        Rendering saved = report.ForTool(request.Command);
        return new()
        {
            ["kind"] = "answer",
            ["notes"] = notes,
            ["variables"] = Texts(data.Variables),
            ["html"] = saved.Html(),
            ["reworded"] = new JsonArray([.. saved.Otherwise(Controls.For).Select(Texts)]),
            ["paper"] = Texts([saved.Paragraph, .. saved.References]),
        };
    }

    private static void ShowFirstRows(Preview preview)
    {
        const int Rows = 5;
        Post(
            new()
            {
                ["kind"] = "preview",
                ["names"] = Texts(preview.Names),
                ["rows"] = new JsonArray([.. preview.Rows.Take(Rows).Select(Texts)]),
                ["uses"] = preview.Uses is null ? null : Texts(preview.Uses),
            }
        );
    }

    private static JsonObject Refusal(string message, IEnumerable<string> notes) =>
        new()
        {
            ["kind"] = "refusal",
            ["message"] = Worded(message),
            ["notes"] = Texts(notes.Select(Worded)),
        };

    private static string Worded(string message) => Remedy.Word(message, Controls.For);

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);

    private static void Post(JsonObject message) => PostJson(message.ToJsonString());

    [JSImport("globalThis.postJson")]
    private static partial void PostJson(string message);

    private sealed class Stage(string name) : IProgress<double>
    {
        public void Report(double value) =>
            Post(
                new()
                {
                    ["kind"] = "progress",
                    ["stage"] = name,
                    ["share"] = value,
                }
            );
    }
}
