namespace Wilks.Tables;

/// <summary>The values that a column must have for a row to be read. It notes which of them occur.</summary>
internal sealed class Condition(string column, IReadOnlyList<string> values)
{
    private readonly string[] keys = [.. values.Select(KeyOf)];

    // Threads only ever set these, so they need no lock.
    private readonly bool[] occurs = new bool[values.Count];

    /// <summary>What to say if no row meets it, where the user did not ask for it.</summary>
    public string? Absence { get; init; }

    public bool Admits(string text)
    {
        int place = Array.IndexOf(keys, KeyOf(text));
        if (place >= 0)
        {
            occurs[place] = true;
        }

        return place >= 0;
    }

    /// <summary>A value that no row has is most likely mistyped, and would silently leave rows out.</summary>
    public void RefuseIfAbsent(string source, IEnumerable<string> seen)
    {
        if (Array.IndexOf(occurs, false) is >= 0 and int absent)
        {
            string fault = $"no row has the value {Phrases.Quote(values[absent])}. The first rows have {Phrases.List(seen.Distinct())}.";
            throw new InputException(source, Absence ?? fault, column: column);
        }
    }

    private static string KeyOf(string text) =>
        default(NumberStyle).TryParse(text.Trim(), out double number) && Math.Abs(number) < Limits.People
            ? Phrases.Number(number + 0.0)
            : Names.Key(text);
}
