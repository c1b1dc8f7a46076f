using System.Text;

namespace Wilks.Tables;

/// <summary>What a column's name says that it identifies.</summary>
internal enum Identifies
{
    Nothing,
    Person,

    /// <summary>A class, a site or the like, within which people may be numbered.</summary>
    Cluster,

    Row,

    /// <summary>A rater, or anything else.</summary>
    Other,
}

/// <summary>Reads the names of columns. A name is only a hint, which the column's numbers may overrule.</summary>
internal static class ColumnNames
{
    private static readonly string[] People =
        "subject subj person participant respondent student patient examinee candidate case pupil".Split(' ');
    private static readonly string[] Clusters = "class school site centre center household family cohort study clinic hospital".Split(' ');
    private static readonly string[] Rows = ["obs", "row", "record", "index", "idx", "rownames"];
    private static readonly string[] PandasRows = ["unnamed0", "unnamed01", "level0", "indexlevel0", "indexlevel1", "nulldaskindex"];

    // Rater1 holds scores, and RaterID1 or rater_no does not.
    private static readonly string[] Agents =
        "rater marker judge observer scorer examiner reader teacher user device form session response".Split(' ');
    private static readonly string[] Numberings = ["id", "no", "nr", "num", "number", "code"];
    private static readonly string[] PersonKeys = ["id", "identifier", "pid", "sid", "uid", "seqn", "userid"];
    private static readonly string[] Dates = ["date", "dob", "timestamp", "datetime", "birthdate"];

    private static readonly string[] Occasions = (
        "occasion visit time timepoint session trial rep repl replicate repeat repetition run wave round epoch pair "
        + "reading measurement day week month date timestamp datetime"
    ).Split(' ');
    private static readonly string[] Statistics =
        "mean average avg total sum diff difference delta bias max min best median consensus majority".Split(' ');
    private static readonly string[] Seconds = ["sec", "secs", "seconds", "ss"];
    private static readonly string[] Demographics = ["age", "sex", "gender"];

    /// <summary>Whether the name is that of the scores themselves, and not of one form.</summary>
    public static bool IsScore(string name) =>
        string.Concat(Names.Key(name).Where(char.IsLetter)) is "SCORE" or "SCORES" or "RAW" or "RAWSCORE" or "TOTALSCORE" or "POINTS";

    public static bool IsOrder(string name) => Names.Key(name) is "ORDER" or "SEQUENCE" or "SEQ" or "PERIOD" or "POSITION";

    /// <summary>Whether the name is a word for time and a number, as period1 is.</summary>
    public static bool IsPeriod(string name) =>
        Words(name) is ["period" or "day" or "week" or "time" or "visit" or "session" or "occasion", [<= '9', ..]];

    /// <summary>Visit and visit_no name the occasion. Visit1 holds scores.</summary>
    public static bool IsOccasion(string name) =>
        Words(name) is [string noun, .. var rest] && Occasions.Contains(noun) && Array.TrueForAll(rest, Numberings.Contains);

    public static bool SuggestsStatistic(string name) => Words(name).Any(Statistics.Contains);

    public static bool SaysSeconds(string name) => Words(name).Any(Seconds.Contains);

    public static bool IsDemographic(string name) => Words(name) is [string word, ..] && Demographics.Contains(word);

    /// <summary>Whether two names differ only in their numbers, as q1 and q2 do.</summary>
    public static bool AreOfOneSeries(string first, string second)
    {
        static string? Stem(string name) => Words(name) is [_, .., [<= '9', ..]] words ? string.Concat(words[..^1]) : null;
        return Stem(first) is { } stem && stem == Stem(second);
    }

    /// <summary>The number that a name ends in, if any.</summary>
    public static int? NumberOf(string name) => Words(name) is [.., string last] && int.TryParse(last, out int number) ? number : null;

    public static bool IsIdentifier(string name) => Meaning(name) != Identifies.Nothing;

    public static bool IsPlace(string name) => Clusters.Contains(string.Concat(Words(name))) || Meaning(name) == Identifies.Cluster;

    /// <summary>"Patient" says that it names people, where "id" may only number the rows.</summary>
    public static bool SaysPerson(string name) => Meaning(name) == Identifies.Person && !PersonKeys.Contains(string.Concat(Words(name)));

    public static bool IsDate(string name) => Words(name).Any(Dates.Contains);

    public static Identifies Meaning(string name)
    {
        string[] words = Words(name),
            unnumbered = Array.FindAll(words, word => !char.IsDigit(word[0]));
        string whole = string.Concat(words),
            stem = string.Concat(unnumbered);
        bool Numbers(string[] nouns) =>
            nouns.Any(noun => stem.StartsWith(noun, StringComparison.Ordinal) && Numberings.Contains(stem[noun.Length..]));
        if (People.Contains(whole) || PersonKeys.Contains(whole) || Numbers(People))
        {
            return Identifies.Person;
        }

        bool isRow = Rows.Contains(whole) || Numbers(Rows) || PandasRows.Contains(whole),
            isOther = whole == "name" || Numbers(Agents) || unnumbered is [.., "id"] or ["id", ..];
        return Numbers(Clusters) ? Identifies.Cluster
            : isRow ? Identifies.Row
            : isOther ? Identifies.Other
            : Identifies.Nothing;
    }

    /// <summary>"RaterID1", "rater_id_1" and "Rater ID 1" all give rater, id, 1.</summary>
    private static string[] Words(string name)
    {
        var spaced = new StringBuilder();
        for (int i = 0; i < name.Length; i++)
        {
            bool startsWord =
                i > 0 && ((char.IsUpper(name[i]) && char.IsLower(name[i - 1])) || char.IsDigit(name[i]) != char.IsDigit(name[i - 1]));
            spaced.Append(startsWord ? " " : "").Append(char.IsLetterOrDigit(name[i]) ? char.ToLowerInvariant(name[i]) : ' ');
        }

        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }
}
