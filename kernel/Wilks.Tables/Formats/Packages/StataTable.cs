namespace Wilks.Tables;

/// <summary>Stata's dta files of formats 110 to 121, by its "help dta". The 27 missing values are missing, and value labels go with their numbers.</summary>
internal sealed class StataTable
{
    // The types of format 117 on. Those up to 2045 are strings of that width.
    private const int WidestString = 2045,
        LongString = 32768,
        Alias = 65525,
        Real = 65526,
        ShortReal = 65527,
        Whole = 65528,
        ShortWhole = 65529,
        TinyWhole = 65530;

    private readonly ByteReader bytes;
    private readonly OpenFile file;
    private readonly Func<ReadOnlySpan<byte>, string> decode;
    private readonly int release;
    private readonly Dictionary<string, ValueLabels<double>> labelSets = [];
    private readonly Dictionary<(long Variable, long Row), string> longStrings = [];
    private Variable[] variables = [];
    private long rows,
        dataStart;

    private StataTable(OpenFile file)
    {
        (this.file, bytes) = (file, new ByteReader(file.Stream));
        release = (int)bytes.Unsigned(1);
        if (release == '<')
        {
            bytes.Expect("stata_dta><header><release>"u8);
            release = ByteReader.Parse<int>(System.Text.Encoding.ASCII.GetString(bytes.Bytes(3)));
            ByteReader.Require(release is >= 117 and <= 121, $"its format {release} is not known");
        }

        decode = file.Decoder(release >= 118 ? System.Text.Encoding.UTF8 : null);
    }

    private int NameLength => release >= 118 ? 129 : 33;

    private bool HasManyVariables => release is 119 or 121;

    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start.StartsWith("<stata_dta>"u8) || start is [110 or 111 or 113 or 114 or 115, 1 or 2, 1, 0, ..];

    public static CellTable Read(OpenFile file)
    {
        var table = new StataTable(file);
        if (table.release < 117)
        {
            table.ReadOldLayout();
        }
        else
        {
            table.ReadTaggedLayout();
        }

        ColumnHead Head(Variable variable) =>
            new(variable.Name, variable.Type == ShortReal ? Storage.Single : Storage.Double, variable.Type == Alias ? "an alias" : null)
            {
                ValueLabels = table.labelSets.GetValueOrDefault(variable.LabelSet)?.All ?? [],
            };
        return new CellTable(Array.ConvertAll(table.variables, Head), table.Rows());
    }

    private static int Width(int type) =>
        type switch
        {
            >= 1 and <= WidestString => type,
            LongString or Real => 8,
            ShortReal or Whole => 4,
            ShortWhole => 2,
            TinyWhole => 1,
            Alias => 0,
            _ => throw ByteReader.Damage($"a variable has the unknown type {type}"),
        };

    private string Text(int length) => decode(ByteReader.Terminated(bytes.Bytes(length)));

    private string[] Texts(int count, int length) => Kernel.Vectors.Tabulate(bytes.Counted(count, length), _ => Text(length));

    private int VariableCount(int digits)
    {
        int count = bytes.Counted(bytes.Unsigned(digits), NameLength);
        Limits.Check(count, Limits.Columns, "columns", file.Name, "Save fewer variables.");
        return count;
    }

    /// <summary>Format 110 names a type by a letter, and counts the widths of strings from 127.</summary>
    private int OldType(byte type) =>
        release > 110 ? (type > 250 ? TinyWhole - (type - 251) : type)
        : "bilfd"u8.IndexOf(type) is >= 0 and int place ? TinyWhole - place
        : type - 127;

    private void ReadOldLayout()
    {
        bytes.IsBigEndian = bytes.Unsigned(1) == 1;
        bytes.Skip(2);
        int count = VariableCount(2);
        rows = bytes.Unsigned(4);
        bytes.Skip(81 + 18);
        int[] types = Array.ConvertAll(bytes.Bytes(count), OldType);
        string[] names = Texts(count, NameLength);
        bytes.Skip(2 * (count + 1));
        Describe(types, names, Texts(count, release < 114 ? 12 : 49), Texts(count, NameLength));
        bytes.Skip(81L * count);
        for (long kind = 1; kind != 0;)
        {
            kind = bytes.Unsigned(1);
            bytes.Skip(bytes.Int32());
        }

        SkipData();
        while (bytes.Remaining > 0)
        {
            ReadLabelSet();
        }
    }

    private void ReadTaggedLayout()
    {
        bytes.Expect("</release><byteorder>"u8);
        bytes.IsBigEndian = bytes.Bytes(3) is [(byte)'M', ..];
        bytes.Expect("</byteorder><K>"u8);
        int count = VariableCount(HasManyVariables ? 4 : 2);
        bytes.Expect("</K><N>"u8);
        rows = bytes.Unsigned(release == 117 ? 4 : 8);
        bytes.Expect("</N><label>"u8);
        bytes.Skip(bytes.Unsigned(release == 117 ? 1 : 2));
        bytes.Expect("</label><timestamp>"u8);
        bytes.Skip(bytes.Unsigned(1));
        bytes.Expect("</timestamp></header><map>"u8);
        long[] map = Kernel.Vectors.Tabulate(14, _ => bytes.Unsigned(8));
        bytes.Expect("</map><variable_types>"u8);
        int[] types = Kernel.Vectors.Tabulate(count, _ => (int)bytes.Unsigned(2));
        bytes.Expect("</variable_types><varnames>"u8);
        string[] names = Texts(count, NameLength);
        bytes.Expect("</varnames><sortlist>"u8);
        bytes.Skip((HasManyVariables ? 4 : 2) * (count + 1));
        bytes.Expect("</sortlist><formats>"u8);
        string[] formats = Texts(count, release == 117 ? 49 : 57);
        bytes.Expect("</formats><value_label_names>"u8);
        Describe(types, names, formats, Texts(count, NameLength));
        bytes.Position = map[9];
        bytes.Expect("<data>"u8);
        SkipData();
        bytes.Expect("</data><strls>"u8);
        while (StartsWith("GSO"u8))
        {
            (long variable, long row) = (bytes.Unsigned(4), bytes.Unsigned(release == 117 ? 4 : 8));
            bytes.Skip(1);
            longStrings[(variable, row)] = Text(bytes.Int32());
        }

        bytes.Expect("</strls><value_labels>"u8);
        while (StartsWith("<lbl>"u8))
        {
            ReadLabelSet();
            bytes.Expect("</lbl>"u8);
        }

        bytes.Expect("</value_labels></stata_dta>"u8);
    }

    /// <summary>Takes a tag if it comes next.</summary>
    private bool StartsWith(ReadOnlySpan<byte> tag)
    {
        bool isNext = tag.SequenceEqual(bytes.Bytes(tag.Length));
        bytes.Position -= isNext ? 0 : tag.Length;
        return isNext;
    }

    private void Describe(int[] types, string[] names, string[] formats, string[] labelSetNames) =>
        variables = Kernel.Vectors.Tabulate(types.Length, j => new Variable(
            names[j],
            types[j],
            formats[j].Replace("-", ""),
            labelSetNames[j]
        ));

    private void SkipData()
    {
        int width = variables.Sum(variable => Width(variable.Type));
        ByteReader.Require(width > 0, "it has no variables");
        ByteReader.Require(rows >= 0 && rows <= bytes.Remaining / width, "it ends too early");
        dataStart = bytes.Position;
        bytes.Position += rows * width;
    }

    private void ReadLabelSet()
    {
        const int LongestLabel = 256;
        bytes.Skip(4);
        string name = Text(NameLength);
        bytes.Skip(3);
        (int count, int textLength) = (bytes.Counted(bytes.Int32(), 8), bytes.Int32());
        int[] offsets = Kernel.Vectors.Tabulate(count, _ => bytes.Int32()),
            values = Kernel.Vectors.Tabulate(count, _ => bytes.Int32());
        byte[] text = bytes.Bytes(textLength);
        Dictionary<double, string> labels = [];
        for (int k = 0; k < count; k++)
        {
            ByteReader.Require(offsets[k] >= 0 && offsets[k] < text.Length, "a value label is faulty");
            labels[values[k]] = decode(ByteReader.Terminated(text.AsSpan(offsets[k], Math.Min(LongestLabel, text.Length - offsets[k]))));
        }

        labelSets[name] = new(labels, Phrases.Number);
    }

    private IEnumerable<CellRow> Rows()
    {
        bytes.Position = dataStart;
        var stored = new byte[rows > 0 ? variables.Sum(variable => Width(variable.Type)) : 0];
        for (long line = 1; line <= rows; line++)
        {
            bytes.Fill(stored);
            var cells = new Cell[variables.Length];
            for (int j = 0, start = 0; j < cells.Length; start += Width(variables[j++].Type))
            {
                cells[j] = ReadCell(variables[j], stored.AsSpan(start, Width(variables[j].Type)));
            }

            yield return new CellRow(line, cells);
        }
    }

    private Cell ReadCell(Variable variable, ReadOnlySpan<byte> stored)
    {
        if (variable.Type is <= WidestString or Alias)
        {
            return Cell.Of(decode(ByteReader.Terminated(stored)));
        }

        if (variable.Type == LongString)
        {
            return Cell.Of(stored.ContainsAnyExcept((byte)0) ? LongStringAt(stored) : null);
        }

        // The values above each type's largest are . and .a to .z. Before format 113 there was only the first.
        int lettered = release < 113 ? 0 : 26;
        long bits = bytes.Unsigned(stored);
        (double value, double firstMissing) = variable.Type switch
        {
            TinyWhole => ((sbyte)bits, sbyte.MaxValue - lettered),
            ShortWhole => ((short)bits, short.MaxValue - lettered),
            Whole => ((int)bits, int.MaxValue - lettered),
            ShortReal => (BitConverter.Int32BitsToSingle((int)bits), Math.ScaleB(1, 127)),
            _ => (BitConverter.Int64BitsToDouble(bits), Math.ScaleB(1, 1023)),
        };
        return !(value < firstMissing) ? default
            : variable.Format is ['%', 't', 'c' or 'C', ..] ? Cell.OfTime(1960, value / 1000).StoredAs(value)
            : variable.Format is ['%', 't', 'd', ..] or ['%', 'd', ..] ? Cell.OfTime(1960, value * 86_400).StoredAs(value)
            : variable.Format is ['%', 't', ..] ? new Cell(CellKind.Date, value, $"period {Phrases.Number(value)}")
            : Cell.Of(value, labelSets.GetValueOrDefault(variable.LabelSet)?.Of(value));
    }

    /// <summary>The 8 bytes hold a variable and a row. ReadStat splits them in format 119 as in 118.</summary>
    private string LongStringAt(ReadOnlySpan<byte> stored)
    {
        int[] splits =
            release == 117 ? [4]
            : HasManyVariables ? [3, 2]
            : [2];
        foreach (int split in splits)
        {
            if (longStrings.TryGetValue((bytes.Unsigned(stored[..split]), bytes.Unsigned(stored[split..])), out string? text))
            {
                return text;
            }
        }

        throw ByteReader.Damage("a long string is missing");
    }

    private sealed record Variable(string Name, int Type, string Format, string LabelSet);
}
