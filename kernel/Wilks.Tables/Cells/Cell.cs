using System.Globalization;
using System.Text;

namespace Wilks.Tables;

internal enum CellKind : byte
{
    Empty,

    /// <summary>A number, whose text is its value label if it has one.</summary>
    Number,
    Text,

    /// <summary>A date, whose number is what its file stores, or else its days since 1970; NaN if that is lost.</summary>
    Date,

    /// <summary>A duration or a time of day, whose number is its minutes.</summary>
    Duration,

    /// <summary>A value that cannot be used. Its text says why, and what to do.</summary>
    Fault,
}

/// <summary>One typed value of a table.</summary>
internal readonly record struct Cell(CellKind Kind, double Number, string? Text)
{
    /// <summary>Whether the cell only continues a merged one.</summary>
    public bool IsMerged { get; init; }

    /// <summary>Whether the cell is empty because it held NaN, and not because it held nothing.</summary>
    public bool WasNaN => Kind == CellKind.Empty && double.IsNaN(Number);

    /// <summary>The value as a text file would hold it.</summary>
    public string Plain => Kind == CellKind.Number ? Number.ToString(CultureInfo.InvariantCulture) : Text ?? "";

    /// <summary>The same, with all the digits of a whole number that a double cannot hold.</summary>
    public string Digits => Kind == CellKind.Number && Math.Abs(Number) > (1L << 53) ? Text ?? Plain : Plain;

    /// <summary>Its value label if it has one, and otherwise its text.</summary>
    public string Shown => Text ?? Plain;

    /// <summary>NaN is missing.</summary>
    public static Cell Of(double number, string? label = null) =>
        double.IsNaN(number) ? new(CellKind.Empty, number, null) : new(CellKind.Number, number, label);

    public static Cell Of(string? text) => string.IsNullOrWhiteSpace(text) ? default : new(CellKind.Text, 0, text.Trim());

    public static Cell Fault(string whyAndRemedy) => new(CellKind.Fault, 0, whyAndRemedy);

    /// <summary>The moment so many seconds after the start of a year.</summary>
    public static Cell OfTime(int epochYear, double seconds)
    {
        const double TwoThousandYears = 6.3e10;
        var epoch = new DateTime(epochYear, 1, 1, 0, 0, 0, DateTimeKind.Unspecified);
        bool inRange = seconds < TwoThousandYears && seconds > -(epoch - DateTime.MinValue).TotalSeconds;
        return double.IsNaN(seconds) ? default
            : inRange ? OfValue(epoch.AddSeconds(Math.Round(seconds)))
            : OfDuration(seconds) with { Kind = CellKind.Date };
    }

    public static Cell OfDuration(double seconds) =>
        double.IsNaN(seconds) ? default : new(CellKind.Duration, seconds / 60, Durations.Text(seconds));

    /// <summary>A date with the number that its file holds, which is its score if the user says that it is one.</summary>
    public Cell StoredAs(double number) => Kind == CellKind.Date ? this with { Number = number } : this;

    /// <summary>Text if the bytes are text, and otherwise their hexadecimal digits, so that different bytes stay different.</summary>
    public static Cell OfBytes(ReadOnlySpan<byte> bytes) =>
        Of(
            System.Text.Unicode.Utf8.IsValid(bytes) && !bytes.ContainsAnyInRange((byte)0, (byte)31)
                ? Encoding.UTF8.GetString(bytes)
                : $"0x{Convert.ToHexString(bytes)}"
        );

    /// <summary>A value of a database or of a program.</summary>
    public static Cell OfValue(object? value) =>
        value switch
        {
            null or DBNull => default,
            string text => Of(text),
            byte[] bytes => OfBytes(bytes),
            double or float or decimal or int or short or byte or sbyte or uint or ushort => Of(
                Convert.ToDouble(value, CultureInfo.InvariantCulture)
            ),
            long whole => OfWhole(whole),
            ulong whole => OfWhole(whole),
            System.Numerics.BigInteger whole => Of((double)whole, whole.ToString(CultureInfo.InvariantCulture)),
            Half half => Of((double)half),
            DateTime moment => new(
                CellKind.Date,
                (moment - DateTime.UnixEpoch).TotalDays,
                moment.ToString("s", CultureInfo.InvariantCulture)
            ),
            DateTimeOffset moment => OfValue(moment.UtcDateTime),
            DateOnly day => OfValue(day.ToDateTime(default)),
            TimeOnly time => OfValue(time.ToTimeSpan()),
            TimeSpan span => OfDuration(span.TotalSeconds),
            IFormattable formattable => Of(formattable.ToString(null, CultureInfo.InvariantCulture)),
            _ => Of(value.ToString()),
        };

    /// <summary>Past 2^53 a double would make neighbouring identifiers one, so those keep their digits as a label.</summary>
    public static Cell OfWhole(Int128 whole) =>
        Of((double)whole, Int128.Abs(whole) > (1L << 53) ? whole.ToString(CultureInfo.InvariantCulture) : null);
}
