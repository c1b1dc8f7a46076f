using System.Text;

namespace Wilks.Tables;

/// <summary>A variable of an SPSS file. It takes <paramref name="Slots"/> units of 8 bytes in a case, from <paramref name="FirstSlot"/> on.</summary>
internal sealed record SpssVariable(byte[] ShortName, int FirstSlot, int Slots, int Width, int Format)
{
    public string Name { get; set; } = "";

    /// <summary>Up to three declared missing values, as they are stored.</summary>
    public List<byte[]> Missing { get; } = [];

    public (double Low, double High) MissingRange { get; set; } = (double.NaN, double.NaN);

    /// <summary>Each stored value with its label. Variables may share a list.</summary>
    public List<(byte[] Value, byte[] Label)> Labels { get; set; } = [];

    /// <summary>The further parts of a string of more than 255 bytes.</summary>
    public List<SpssVariable> Segments { get; } = [];

    public bool IsDate => Format is 20 or 22 or 23 or 24 or 28 or 29 or 30 or 38 or 39 or 41;

    public bool IsDuration => Format is 21 or 25 or 40;
}

/// <summary>All that comes before the cases of an SPSS system file, by the description in GNU PSPP's developers' guide.</summary>
internal sealed class SpssDictionary
{
    private readonly ByteReader bytes;
    private readonly Dictionary<int, byte[]> extensions = [];
    private readonly Dictionary<int, SpssVariable> bySlot = [];

    public SpssDictionary(ByteReader bytes, OpenFile file)
    {
        this.bytes = bytes;
        bytes.Position = 64;
        bytes.IsBigEndian = bytes.Int32() is not (2 or 3);
        _ = bytes.Int32();
        (Compression, int weight, Cases, Bias) = (bytes.Int32(), bytes.Int32(), bytes.Int32(), bytes.Double());
        bytes.Skip(84);
        ReadRecords(file.Name);
        ByteReader.Require(Variables.Count > 0 && Variables[^1].FirstSlot + Variables[^1].Slots == Slots, "its variables do not add up");
        if (Cases < 0 && extensions.TryGetValue(16, out byte[]? count) && count.Length == 16)
        {
            Cases = bytes.Unsigned(count.AsSpan(8));
        }

        Decode = file.Decoder(OwnEncoding());
        Variables.ForEach(variable => variable.Name = Decode(variable.ShortName));
        JoinSegments();
        GiveLongNames();
        ReadLongStringValues();
        Weight = bySlot.GetValueOrDefault(weight - 1)?.Name;
    }

    public List<SpssVariable> Variables { get; } = [];

    public int Slots { get; private set; }

    /// <summary>0 for none, 1 for byte codes, and 2 for those within zlib.</summary>
    public int Compression { get; }

    /// <summary>Negative if the writer did not know.</summary>
    public long Cases { get; }

    public double Bias { get; }

    public string? Weight { get; }

    public Func<ReadOnlySpan<byte>, string> Decode { get; }

    private void ReadRecords(string source)
    {
        for (int type = bytes.Int32(); type != 999; type = bytes.Int32())
        {
            switch (type)
            {
                case 2:
                    ReadVariable();
                    Limits.Check(Variables.Count, Limits.Columns, "columns", source, "Save fewer variables.");
                    break;
                case 3:
                    ReadValueLabels();
                    break;
                case 6:
                    bytes.Skip(80L * bytes.Int32());
                    break;
                case 7:
                    (int subtype, long size, long count) = (bytes.Int32(), bytes.Int32(), bytes.Int32());
                    extensions[subtype] = bytes.Bytes(size * count);
                    break;
                default:
                    throw ByteReader.Damage($"it has a record of the unknown type {type}");
            }
        }

        bytes.Skip(4);
    }

    private void ReadVariable()
    {
        (int width, int hasLabel, int missing, int format, _) = (bytes.Int32(), bytes.Int32(), bytes.Int32(), bytes.Int32(), bytes.Int32());
        ByteReader.Require(width is >= -1 and <= 255 && hasLabel is 0 or 1 && missing is >= -3 and <= 3 and not -1, "a variable is faulty");
        var variable = new SpssVariable(bytes.Bytes(8), Slots, Math.Max(1, (width + 7) / 8), width, (format >> 16) & 0xFF);
        bytes.Skip(hasLabel == 1 ? (bytes.Int32() + 3L) / 4 * 4 : 0);
        if (missing < 0)
        {
            variable.MissingRange = (bytes.Double(), bytes.Double());
        }

        for (int k = 0; k < (missing < 0 ? -missing - 2 : missing); k++)
        {
            variable.Missing.Add(bytes.Bytes(8));
        }

        // A width of -1 marks the next 8 bytes of a string.
        bool continues = Variables.Count > 0 && Slots < Variables[^1].FirstSlot + Variables[^1].Slots;
        ByteReader.Require(continues == (width == -1), "its variables do not add up");
        if (!continues)
        {
            Variables.Add(bySlot[Slots] = variable);
        }

        Slots++;
    }

    private void ReadValueLabels()
    {
        List<(byte[], byte[])> labels = [];
        for (int left = bytes.Counted(bytes.Int32(), 16); left > 0; left--)
        {
            (byte[] value, long length) = (bytes.Bytes(8), bytes.Unsigned(1));
            labels.Add((value, bytes.Bytes(length)));
            bytes.Skip(7 - (length % 8));
        }

        ByteReader.Require(bytes.Int32() == 4, "some value labels belong to no variable");
        for (int left = bytes.Counted(bytes.Int32(), 4); left > 0; left--)
        {
            bySlot.GetValueOrDefault(bytes.Int32() - 1)?.Labels = labels;
        }
    }

    /// <summary>By name; or in older files by code page, of which the small numbers say nothing.</summary>
    private Encoding? OwnEncoding()
    {
        Encoding? named = extensions.TryGetValue(20, out byte[]? name) ? Encodings.Find(Encoding.ASCII.GetString(name)) : null;
        int page = extensions.TryGetValue(3, out byte[]? machine) && machine.Length == 32 ? (int)bytes.Unsigned(machine.AsSpan(28)) : 0;
        return named ?? (page > 4 ? Encodings.Find(page) : null);
    }

    /// <summary>An extension's pairs SHORT=value, by the variables that they name.</summary>
    private List<(SpssVariable Variable, string Value)> Pairs(int extension)
    {
        ILookup<string, SpssVariable> byName = Variables.ToLookup(variable => variable.Name, StringComparer.OrdinalIgnoreCase);
        ReadOnlySpan<byte> text = extensions.GetValueOrDefault(extension);
        List<(SpssVariable, string)> pairs = [];
        foreach (Range range in text.Split((byte)'\t'))
        {
            int equals = text[range].IndexOf((byte)'=');
            if (equals > 0 && byName[Decode(text[range][..equals])].FirstOrDefault() is { } variable)
            {
                pairs.Add((variable, Decode(ByteReader.Terminated(text[range][(equals + 1)..]))));
            }
        }

        return pairs;
    }

    /// <summary>A very long string is stored as one variable for each 252 bytes of its width.</summary>
    private void JoinSegments()
    {
        foreach ((SpssVariable first, string width) in Pairs(14))
        {
            SpssVariable last = first;
            for (int left = (ByteReader.Parse<int>(width) - 1) / 252; left > 0; left--)
            {
                ByteReader.Require(first.Width > 0 && bySlot.Remove(last.FirstSlot + last.Slots, out last!), "a long string lacks a part");
                first.Segments.Add(last);
            }
        }

        _ = Variables.RemoveAll(variable => !bySlot.ContainsKey(variable.FirstSlot));
    }

    private void GiveLongNames()
    {
        foreach ((SpssVariable variable, string name) in Pairs(13))
        {
            variable.Name = name;
        }
    }

    /// <summary>Strings wider than 8 bytes have their labels and their missing values in extensions.</summary>
    private void ReadLongStringValues()
    {
        ILookup<string, SpssVariable> byName = Variables.ToLookup(variable => variable.Name, StringComparer.OrdinalIgnoreCase);
        ByteReader Open(int extension) =>
            new(new MemoryStream(extensions.GetValueOrDefault(extension) ?? [])) { IsBigEndian = bytes.IsBigEndian };
        for (ByteReader labels = Open(21); labels.Remaining > 0;)
        {
            SpssVariable? variable = byName[Decode(labels.Bytes(labels.Int32()))].FirstOrDefault(named => named.Width > 0);
            labels.Skip(4);
            (byte[], byte[]) Next(int _) => (labels.Bytes(labels.Int32()), labels.Bytes(labels.Int32()));
            List<(byte[], byte[])> pairs = [.. Enumerable.Range(0, labels.Counted(labels.Int32(), 8)).Select(Next)];
            variable?.Labels = pairs;
        }

        for (ByteReader missing = Open(22); missing.Remaining > 0;)
        {
            SpssVariable? variable = byName[Decode(missing.Bytes(missing.Int32()))].FirstOrDefault(named => named.Width > 0);
            (long count, int length) = (missing.Unsigned(1), missing.Int32());
            byte[][] values = Kernel.Vectors.Tabulate((int)count, _ => missing.Bytes(length));
            variable?.Missing.AddRange(values);
        }
    }
}
