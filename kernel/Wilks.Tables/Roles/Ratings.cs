namespace Wilks.Tables;

/// <summary>Judges whether a table's scores are words, in which columns, and whether two of the words may be one.</summary>
internal static class Ratings
{
    /// <summary>The few words that fill a column, as the answers to a rating scale do; null if it is not like that.</summary>
    public static string[]? WordsOf(Column column) =>
        column.Entries.Length <= 4 * Limits.Categories
        && AreWords(column)
        && column.ByLabel.Count <= Limits.Categories
        && column.ByLabel.Count < column.Present
            ? [.. column.Shown.Where(cell => !CellText.ResemblesNumber(cell))]
            : null;

    /// <summary>The largest set of columns that share their words, as raters and items do; empty if no two columns do.</summary>
    public static int[] Sharing(Table table, IEnumerable<int> columns)
    {
        Dictionary<int, HashSet<string>> vocabularies = [];
        foreach (int j in columns.Where(j => !ColumnNames.IsIdentifier(table.Names[j])))
        {
            if (WordsOf(table[j]) is { } words)
            {
                vocabularies[j] = [.. words.Select(Labels.Key)];
            }
        }

        int[] Alike(HashSet<string> own) =>
            [.. vocabularies.Where(other => 2 * other.Value.Count(own.Contains) >= other.Value.Count).Select(other => other.Key)];
        return vocabularies.Values.Select(Alike).MaxBy(alike => alike.Length) is { Length: > 1 } most ? most : [];
    }

    /// <summary>Whether enough of a column's cells are levels, by their text or by their value labels.</summary>
    public static bool HoldLevels(Column column, Answers levels)
    {
        int listed = column.Shown.Zip(column.ByLabel.Sizes).Sum(each => levels.ScoreOf(each.First) is null ? 0 : each.Second);
        return listed > 0 && listed >= ScoreColumns.ScoreShare * column.Present;
    }

    /// <summary>How to score these columns if they hold words, or value labels whose codes differ between them; otherwise null.</summary>
    public static Answers? AnswersOf(Table table, int[] scores)
    {
        if (table.Options.Levels.Count > 0)
        {
            return new Answers(table.Options.Levels, areOrdered: true);
        }

        Column[] columns = [.. scores.Select(j => table[j]).Where(column => column.Present > 0)];
        bool LabelsDisagree() =>
            columns.All(column => column.Count(cell => cell.Kind == CellKind.Number) == column.Present)
            && columns
                .SelectMany(column => column.Head.ValueLabels)
                .GroupBy(pair => Labels.Key(pair.Value), pair => pair.Key)
                .Any(codes => codes.Distinct().Count() > 1);
        return table.Options.Categories && columns.Length > 0 && (columns.All(AreWords) || LabelsDisagree())
            ? new Answers(columns.SelectMany(column => column.Shown).DistinctBy(Labels.Key).Take(Limits.Categories), areOrdered: false)
            : null;
    }

    /// <summary>Warnings about labels that are kept apart, but may mean the same, or nothing.</summary>
    public static IEnumerable<string> Doubts(IEnumerable<Column> columns, string kind)
    {
        (string Text, int Count)[] labels =
        [
            .. columns
                .SelectMany(column => column.Shown.Zip(column.ByLabel.Sizes).Take(Limits.Categories))
                .GroupBy(label => Labels.Key(label.First), (_, alike) => (alike.First().First, alike.Sum(label => label.Second)))
                .OrderBy(label => label.Item2),
        ];
        bool IsMark(string text) => text.All(c => c is '-' or '–' or '—' or '?' or '_' or '.' or '*');

        // Beside a plus, a minus is a rating.
        bool areWords = labels.Any(label => label.Text.Any(char.IsLetter)) && !labels.Any(label => label.Text == "+");
        for (int i = 0; i < labels.Length; i++)
        {
            string text = labels[i].Text;
            if (areWords && IsMark(text))
            {
                yield return $"Warning: {Phrases.Quote(text)} was taken for a {kind}. If it means missing, add {Remedy.MissingCodes.With(text)}";
            }
            else if (labels.Skip(i + 1).FirstOrDefault(other => MayBeOne(labels[i], other)) is { Text: { } commoner })
            {
                yield return $"Warning: {Phrases.Quote(text)} was taken for a {kind} of its own, beside {Phrases.Quote(commoner)}. If they are one, spell them alike.";
            }
        }
    }

    private static bool AreWords(Column column) =>
        2 * column.Count(cell => cell.Kind == CellKind.Text && !CellText.ResemblesNumber(cell.Text!) && Unit.In(cell.Text!) is null)
        > column.Present;

    /// <summary>The same words with other punctuation or in another order; a word and its start; or a rare word that is one slip from a common one.</summary>
    private static bool MayBeOne((string Text, int Count) rarer, (string Text, int Count) commoner)
    {
        const int Rare = 3,
            ShortestStart = 3,
            ShortestWithSlip = 5;
        static string[] Words(string text) =>
            Names.Key(text).Split([' ', ',', ';', '.', '/', '|', '_', '!', '\''], StringSplitOptions.RemoveEmptyEntries);
        (string[] first, string[] second) = (Words(rarer.Text), Words(commoner.Text));
        if (first.Any(word => word.Any(char.IsLetter)) && first.Order().SequenceEqual(second.Order()))
        {
            return true;
        }

        if (first is not [string a] || second is not [string b] || !(a + b).All(char.IsLetter))
        {
            return false;
        }

        // Stage III is not the start of IIIA, and FormA is no slip for FormB.
        int shorter = Math.Min(a.Length, b.Length);
        bool isStart =
                shorter >= ShortestStart && a.AsSpan().CommonPrefixLength(b) == shorter && a[..shorter].AsSpan().ContainsAnyExcept("IVX"),
            isSlip = shorter >= ShortestWithSlip && Names.Distance(a, b) == 1 && a[..^1] != b[..^1];
        return isStart || (isSlip && Rare * rarer.Count <= commoner.Count);
    }
}
