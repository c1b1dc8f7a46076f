using System.Globalization;

namespace Wilks.Tables;

/// <summary>What stands beside the number in every cell of a column: a currency before it, or %, kg and the like after.</summary>
internal sealed record Unit(string Text, bool Leads)
{
    // As long as mmol/L.
    private const int Longest = 6;

    // The rest may be bare zeros, or errors that are then named.
    private const double LeastShare = 0.75;

    /// <summary>That of <see cref="Durations"/>, which are read as minutes.</summary>
    public static readonly Unit Clock = new("h:mm", Leads: false);

    /// <summary>The same, where 59:39 stands beside 1:00:19.</summary>
    public static readonly Unit Stopwatch = new("m:ss", Leads: false);

    /// <summary>Times of day on both sides of midnight, which are read as minutes from it: 23:30 is -30.</summary>
    public static readonly Unit Night = new("hh:mm", Leads: false);

    public bool IsDuration => this == Clock || this == Stopwatch || this == Night;

    /// <summary>The score of a duration of so many minutes.</summary>
    public double OfMinutes(double minutes) => this == Night && minutes >= Durations.Day / 2 ? minutes - Durations.Day : minutes;

    /// <summary>A symbol is surely a unit. Letters may be part of a code, as in 3a.</summary>
    public bool IsSymbol => !Text.Any(char.IsLetter);

    /// <summary>The unit that most of these cells have, if most have one.</summary>
    public static Unit? Of(string[] cells)
    {
        Unit? first = cells.Length == 0 ? null : In(cells[0]) ?? In(cells[^1]);
        return first is not null && cells.Count(cell => In(cell) == first) >= LeastShare * cells.Length ? first : null;
    }

    public static Unit? In(string cell)
    {
        if (cell.Length < 2 || char.IsLetter(cell[0]))
        {
            return null;
        }

        if (Durations.Minutes(cell) is not null)
        {
            return Clock;
        }

        int end = cell.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        ReadOnlySpan<char> unsigned = cell.AsSpan().TrimStart('-');
        Unit unit = unsigned is [char sign, ..] && IsCurrency(sign) ? new($"{sign}", Leads: true) : new(cell[end..].Trim(), Leads: false);
        bool isUnit =
            unit.Text.Length is > 0 and <= Longest
            && unit.Text.All(c => char.IsLetter(c) || IsCurrency(c) || c is '%' or '‰' or '°' or '/' or '²' or '³');
        return isUnit && unit.Strip(cell) is { } number && CellText.IsNumber(number) ? unit : null;
    }

    /// <summary>The cell without the unit; null if it lacks it.</summary>
    public string? Strip(ReadOnlySpan<char> cell)
    {
        if (IsDuration)
        {
            return Durations.Minutes(cell, endsInSeconds: this == Stopwatch) is { } minutes ? Phrases.Number(OfMinutes(minutes)) : null;
        }

        int place = Leads ? cell.IndexOf(Text, StringComparison.Ordinal) : cell.LastIndexOf(Text, StringComparison.Ordinal);
        bool isInPlace = Leads ? place == 0 || (place == 1 && cell[0] == '-') : place > 0 && place + Text.Length == cell.Length;
        return isInPlace ? string.Concat(cell[..place].Trim(), cell[(place + Text.Length)..].Trim()) : null;
    }

    private static bool IsCurrency(char c) => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;
}
