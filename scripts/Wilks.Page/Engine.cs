using System.Runtime.InteropServices.JavaScript;
using System.Text.Json;
using System.Text.Json.Nodes;
using Wilks.Tables;

[assembly: System.Runtime.Versioning.SupportedOSPlatform("browser")]

namespace Wilks.Page;

/// <summary>The worker's side of the page. It reads a file and runs one analysis, and posts what it finds as it goes.</summary>
internal static partial class Engine
{
    // The library runs on one thread here, and is interpreted. Past this, the tool is the better way.
    private const int MostMegabytes = 50;

    private const string UseTheTool = "Use the Wilks command-line tool for it, or save the scores that you need as CSV.";

    public static void Main() { }

    /// <summary>A file past the limit comes without its bytes.</summary>
    [JSExport]
    public static void Analyse(byte[] bytes, double size, string asked)
    {
        var request = new Request(JsonElement.Parse(asked));
        try
        {
            Post(
                size > MostMegabytes * 1e6 ? Refusal($"This file is past the page's limit of {MostMegabytes} MB. {UseTheTool}", [])
                : Formats.IsParquet(bytes) ? Refusal($"This is a Parquet file, which the page cannot read. {UseTheTool}", [])
                : Answer(bytes, request)
            );
        }
        catch (WilksException refusal)
        {
            Post(Refusal(refusal.Unworded, refusal.UnwordedNotes));
        }
    }

    [JSExport]
    public static double MostBytes() => MostMegabytes * 1e6;

    private static JsonObject Answer(byte[] bytes, Request request)
    {
        ReadOptions options = request.Reading with
        {
            Progress = new Stage("Reading the file"),
            Previewer = ShowFirstRows,
            SheetLister = names => Post(new() { ["kind"] = "sheets", ["names"] = Texts(names) }),
        };
        using var file = new MemoryStream(bytes);
        Summary data = Summary.FromStream(file, request.Name, options);
        (Report report, string verdict) = request.Answer(data, new Stage("Working out the answer"));
        Post(new() { ["kind"] = "verdict", ["verdict"] = Worded(verdict) });
        return new()
        {
            ["kind"] = "answer",
            ["verdict"] = Worded(verdict),
            ["notes"] = Texts(data.Provenance.Notes.Select(Worded)),
            ["variables"] = Texts(data.Variables),
            ["html"] = report.In(Controls.For).Html(),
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
