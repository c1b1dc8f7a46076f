namespace Wilks.Tables;

/// <summary>A cell as text, with its place.</summary>
internal sealed record PlacedText(long Line, string Column, string Text);

/// <summary>Works out the decimal mark from the first scores, and refuses to guess where 1,234 could be either number.</summary>
internal static class DecimalMarks
{
    public static NumberStyle Judge(IEnumerable<PlacedText> scores, char? delimiter, char? declared, string source)
    {
        if (declared is not null)
        {
            return declared is '.' or ','
                ? new NumberStyle(declared, HasThousands: true)
                : throw new DesignException("The decimal mark must be a point or a comma.");
        }

        PlacedText[] cells = [.. scores];
        IEnumerable<PlacedText> Proofs(char mark, char other) =>
            cells.Where(cell =>
                cell.Text.Contains(mark)
                && !CellText.IsGrouped(cell.Text, mark, other)
                && new NumberStyle(mark, true).TryParse(cell.Text, out _)
            );
        int commas = Proofs(',', '.').Count(),
            points = Proofs('.', ',').Take(commas + 1).Count();
        if (points + commas > 0)
        {
            return new NumberStyle(
                points >= commas ? '.' : ',',
                HasThousands: cells.Any(cell => cell.Text.Contains(',') && cell.Text.Contains('.') && CellText.IsNumber(cell.Text))
            );
        }

        // Every mark is followed by three digits. The delimiter's own convention settles that, and so does a mark in
        // every cell; but 987 beside 1.234 or 1,234 is how thousands look.
        PlacedText[] numbers = Array.FindAll(cells, cell => CellText.IsNumber(cell.Text));
        PlacedText? pointed = Array.Find(numbers, cell => cell.Text.Contains('.'));
        PlacedText? commaed = Array.Find(numbers, cell => cell.Text.Contains(','));
        PlacedText[] unmarked = Array.FindAll(numbers, cell => !cell.Text.AsSpan().ContainsAny('.', ',') && cell.Text != "0");
        bool inHundreds = 2 * unmarked.Count(cell => cell.Text.TrimStart('-').Length == 3) > unmarked.Length;
        PlacedText? doubtful =
            commaed is not null && (delimiter != ';' || pointed is not null || unmarked.Length > 0) ? commaed
            : (delimiter == ';' && unmarked.Length > 0) || (delimiter != ',' && inHundreds) ? pointed
            : null;
        return doubtful is null
            ? new NumberStyle(
                commaed is not null ? ','
                    : pointed is not null ? '.'
                    : null,
                HasThousands: false
            )
            : throw new InputException(
                source,
                $"{Phrases.Quote(doubtful.Text)} could have three decimals or a thousands separator. Name the decimal mark with {Remedy.DecimalMark}.",
                doubtful.Line,
                doubtful.Column
            );
    }
}
