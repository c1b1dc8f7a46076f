namespace Wilks.Tables;

/// <summary>A code is a value's identity, and its label only what is shown. So labels must tell the codes apart.</summary>
internal static class ValueLabels
{
    /// <summary>A blank label gives way to its code. One that is shared, or that reads as missing, shows its code too.</summary>
    public static Dictionary<TCode, string> Apart<TCode>(Dictionary<TCode, string> labels, Func<TCode, string> show)
        where TCode : notnull
    {
        ILookup<string, TCode> codes = labels.ToLookup(pair => Names.Key(pair.Value), pair => pair.Key);
        bool IsAmbiguous(string label) => codes[Names.Key(label)].Skip(1).Any() || CellText.IsUsualMark(label.Trim());
        return labels
            .Where(pair => !string.IsNullOrWhiteSpace(pair.Value))
            .ToDictionary(pair => pair.Key, pair => IsAmbiguous(pair.Value) ? $"{pair.Value.Trim()} ({show(pair.Key)})" : pair.Value);
    }
}
