using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace Wilks.Tables;

/// <summary>Opens and writes the JSON formats. Comments and trailing commas are allowed; a repeated key is not.</summary>
internal static class JsonFile
{
    public static bool IsJson(ReadOnlySpan<byte> start) =>
        start.TrimStart(" \t\r\n"u8) is var text
        && (
            text is [(byte)'{', ..] or [(byte)'[', (byte)'{' or (byte)'[' or Fields.Feed or Fields.Return, ..]
            || (text is [(byte)'/', (byte)'/' or (byte)'*', ..] or [(byte)'`', ..] && text.IndexOf("\"format\""u8) >= 0)
        );

    public static T Read<T>(Source text, string source, Func<Node, T> read, long length = 0) =>
        Limits.Holding("its JSON, which is held whole", source, "Merge its samples, or choose fewer variables.", () =>
            Parse(text.ReadAll(Limits.JsonBytes, "JSON", source, length), source, read)
        );

    private static T Parse<T>(MemoryStream bytes, string source, Func<Node, T> read)
    {
        ReadOnlyMemory<byte> json = bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
        if (!Utf8.IsValid(json.Span))
        {
            throw new InputException(source, $"the JSON is not UTF-8 text. Save it as UTF-8, or name its encoding with {Remedy.Encoding}.");
        }

        try
        {
            var options = new JsonDocumentOptions
            {
                MaxDepth = Limits.JsonDepth,
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                AllowDuplicateProperties = false,
            };
            using JsonDocument document = JsonDocument.Parse(json, options);
            return read(new Node(document.RootElement, "", source));
        }
        catch (JsonException fault)
        {
            string cause = Phrases.Printable(Phrases.Shorten(fault.Message.Split(" LineNumber")[0], 200));
            string message = cause.Contains("maximum configured depth", StringComparison.Ordinal)
                ? $"this is past the limit of {Limits.JsonDepth} levels of JSON. Check its brackets."
                : $"this is not valid JSON. {cause}";
            throw new InputException(source, message, fault.LineNumber + 1, cause: fault);
        }
        catch (InvalidOperationException fault) when (fault.Source is "System.Text.Json" or "System.Text.Json.Rethrowable")
        {
            throw new InputException(source, "a text in it has a broken \\u escape. Correct it.", cause: fault);
        }
    }

    /// <summary>Markup characters are escaped, so the text is safe inside a page; other scripts stay readable.</summary>
    public static string Write(Action<Utf8JsonWriter> write)
    {
        using var text = new StringWriter();
        Write(text, write);
        return text.ToString();
    }

    /// <summary>Passes the text on as it is written, so that no more than one matrix of it is held.</summary>
    public static void Write(TextWriter output, Action<Utf8JsonWriter> write)
    {
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = Encoder(),
        };
        using (var writer = new Utf8JsonWriter(new TextSink(output), options))
        {
            write(writer);
        }

        output.Write('\n');
    }

    /// <summary>An array on one line, in full precision, with null for what is not finite.</summary>
    public static void WriteNumbers(Utf8JsonWriter writer, ReadOnlySpan<double> values)
    {
        using var text = new NumberText();
        text.Add(values);
        writer.WriteRawValue(text.Written, skipInputValidation: true);
    }

    /// <summary>A matrix with one row on each line.</summary>
    public static void WriteMatrix(Utf8JsonWriter writer, Kernel.Dense matrix)
    {
        using var text = new NumberText();
        string margin = "\n" + new string(' ', 2 * writer.CurrentDepth);
        text.Add("[");
        for (int i = 0; i < matrix.Rows; i++)
        {
            text.Add($"{(i > 0 ? "," : "")}{margin}  ");
            text.Add(matrix.Row(i));
        }

        text.Add(margin + "]");
        writer.WriteRawValue(text.Written, skipInputValidation: true);
    }

    public static void WriteTexts(Utf8JsonWriter writer, string name, IEnumerable<string> texts)
    {
        writer.WriteStartArray(name);
        foreach (string text in texts)
        {
            writer.WriteStringValue(text);
        }

        writer.WriteEndArray();
    }

    private static JavaScriptEncoder Encoder()
    {
        var allowed = new TextEncoderSettings(UnicodeRanges.All);
        allowed.ForbidCharacters(Phrases.Overrides.ToCharArray());
        return JavaScriptEncoder.Create(allowed);
    }
}
