using System.Text;

namespace Wilks.Tables;

/// <summary>What a column's name says that it identifies.</summary>
internal enum Identifies
{
    Nothing,
    Person,

    /// <summary>A person by name, which several may share.</summary>
    PersonByName,

    /// <summary>A class, a site or the like, within which people may be numbered.</summary>
    Cluster,

    /// <summary>A row, a rater or anything else.</summary>
    Other,
}

/// <summary>Reads the names of columns.</summary>
internal static class ColumnNames
{
    private static readonly string[] People =
        "subject subj person participant respondent student patient examinee candidate case pupil".Split(' ');
    private static readonly string[] Clusters = "class school site centre center household family cohort study clinic hospital".Split(' ');
    private static readonly string[] Rows = ["obs", "row", "record"];

    // Rater1 holds scores, and RaterID1 or rater_no does not.
    private static readonly string[] Agents =
        "rater marker judge observer scorer examiner reader teacher user device form session response".Split(' ');
    private static readonly string[] Numberings = ["id", "no", "nr", "num", "number", "code"];
    private static readonly string[] PersonKeys = ["id", "identifier", "pid", "sid", "uid", "seqn", "userid"];
    private static readonly string[] RowKeys =
    [
        "index",
        "idx",
        "rownames",
        "unnamed0",
        "unnamed01",
        "level0",
        "indexlevel0",
        "indexlevel1",
        "nulldaskindex",
    ];
    private static readonly string[] Dates = ["date", "dob", "timestamp", "datetime", "birthdate"];

    private static readonly string[] Occasions = (
        "occasion visit time timepoint session trial rep repl replicate repeat repetition run wave round epoch pair "
        + "reading measurement day week month date timestamp datetime"
    ).Split(' ');
    private static readonly string[] Statistics = "mean average avg total sum diff difference delta bias".Split(' ');

    /// <summary>Visit and visit_no name the occasion. Visit1 holds scores.</summary>
    public static bool IsOccasion(string name) =>
        Words(name) is [string noun, .. var rest] && Occasions.Contains(noun) && Array.TrueForAll(rest, Numberings.Contains);

    public static bool SuggestsStatistic(string name) => Words(name).Any(Statistics.Contains);

    public static bool IsIdentifier(string name) => Meaning(name) != Identifies.Nothing;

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

        if (whole == "name" || Numbers(["name"]))
        {
            return Identifies.PersonByName;
        }

        bool isOther =
            Rows.Contains(whole) || RowKeys.Contains(whole) || Numbers(Rows) || Numbers(Agents) || unnumbered is [.., "id"] or ["id", ..];
        return Numbers(Clusters) ? Identifies.Cluster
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
