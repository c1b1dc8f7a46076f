namespace Wilks.Tables;

/// <summary>A table's names and first rows, for a front end to show; and what each column was taken for, once that is known.</summary>
internal sealed record Preview(string[] Names, string[][] Rows, string[]? Uses)
{
    public const string Score = "a score";
}
