namespace Wilks.Tables;

/// <summary>A code is a value's identity, and its label only what is shown. So what is shown must tell the codes apart.</summary>
internal sealed class ValueLabels<TCode>
    where TCode : notnull
{
    private readonly Func<TCode, string> show;
    private readonly ILookup<string, TCode> codes;

    /// <summary>A blank label gives way to its code. One that is shared, or that reads as missing, shows its code too.</summary>
    public ValueLabels(Dictionary<TCode, string> stored, Func<TCode, string> show)
    {
        KeyValuePair<TCode, string>[] labels = [.. stored.Where(pair => !string.IsNullOrWhiteSpace(pair.Value))];
        (this.show, codes) = (show, labels.ToLookup(pair => Labels.Key(pair.Value), pair => pair.Key));
        bool IsAmbiguous(string label) => codes[Labels.Key(label)].Skip(1).Any() || CellText.IsUsualMark(label.Trim());
        All = labels.ToDictionary(
            pair => pair.Key,
            pair => IsAmbiguous(pair.Value) ? $"{pair.Value.Trim()} ({show(pair.Key)})" : pair.Value
        );
    }

    public Dictionary<TCode, string> All { get; }

    /// <summary>Null for a code with no label, unless it reads as the label of another.</summary>
    public string? Of(TCode code) =>
        All.TryGetValue(code, out string? label) ? label
        : All.Count > 0 && codes.Contains(Labels.Key(show(code))) ? $"{show(code)} (no label)"
        : null;
}
