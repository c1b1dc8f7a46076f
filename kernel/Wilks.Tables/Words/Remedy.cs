namespace Wilks;

/// <summary>
/// An option or a command that a message advises, with any value to give it. It stays in the message as data until a
/// front end words it: a program sees <paramref name="Member"/>, and a user of the tool sees a flag.
/// </summary>
internal sealed record Remedy(string Member, string Value = "")
{
    // Unicode reserves these for a program's own use, so no text from a file should hold them.
    private const char Boundary = '\uFDD0',
        BeforeValue = '\uFDD1';

    public static readonly Remedy Columns = new("ReadOptions.Columns");
    public static readonly Remedy Group = new("ReadOptions.Group");
    public static readonly Remedy Weight = new("ReadOptions.Weight");
    public static readonly Remedy Layout = new("ReadOptions.Layout");
    public static readonly Remedy MissingCodes = new("ReadOptions.MissingCodes");
    public static readonly Remedy Listwise = new("ReadOptions.Listwise");
    public static readonly Remedy Sheet = new("ReadOptions.Sheet");
    public static readonly Remedy Delimiter = new("ReadOptions.Delimiter");
    public static readonly Remedy DecimalMark = new("ReadOptions.DecimalMark");
    public static readonly Remedy Header = new("ReadOptions.Header");
    public static readonly Remedy Skip = new("ReadOptions.Skip");
    public static readonly Remedy Encoding = new("ReadOptions.Encoding");
    public static readonly Remedy Transpose = new("ReadOptions.Transpose");
    public static readonly Remedy AllRows = new("ReadOptions.AllRows");
    public static readonly Remedy Logarithms = new("ReadOptions.Logarithms");
    public static readonly Remedy Cluster = new("ReadOptions.Cluster");
    public static readonly Remedy Frequencies = new("ReadOptions.Frequencies");
    public static readonly Remedy Crosstab = new("ReadOptions.Crosstab");
    public static readonly Remedy Tallies = new("ReadOptions.Tallies");
    public static readonly Remedy Score = new("the argument score");
    public static readonly Remedy Order = new("ReadOptions.Order");
    public static readonly Remedy Occasion = new("ReadOptions.Occasion");
    public static readonly Remedy Where = new("ReadOptions.Where");
    public static readonly Remedy By = new("Summary.FromFileBy");
    public static readonly Remedy Reverse = new("ReadOptions.Reverse");
    public static readonly Remedy Ends = new("ReadOptions.Ends");
    public static readonly Remedy Each = new("Summary.FromFileEach");
    public static readonly Remedy Levels = new("ReadOptions.Levels");
    public static readonly Remedy MatrixCount = new("ReadOptions.MatrixCount");
    public static readonly Remedy MatrixDivisor = new("ReadOptions.MatrixDivisor");
    public static readonly Remedy RepeatedReadings = new("ReadOptions.Replicates");
    public static readonly Remedy Times = new("Summary.AtTimes");
    public static readonly Remedy Alpha = new("Settings.Alpha");
    public static readonly Remedy Method = new("Settings.Method");
    public static readonly Remedy Information = new("Settings.Information");
    public static readonly Remedy Resample = new("Settings.PMethod");
    public static readonly Remedy Parametric = new("PMethod.Parametric");
    public static readonly Remedy Replicates = new("Settings.Replicates");
    public static readonly Remedy MarginMean = new("Settings.MarginMean");
    public static readonly Remedy MarginSd = new("Settings.MarginSd");
    public static readonly Remedy Margin = new("Settings.Margin");
    public static readonly Remedy Reference = new("Settings.Reference");
    public static readonly Remedy Scale = new("Settings.Scale");
    public static readonly Remedy Weights = new("Settings.Weights");
    public static readonly Remedy ErrorRatio = new("Settings.ErrorRatio");
    public static readonly Remedy AtLevels = new("Settings.AtLevels");
    public static readonly Remedy LeaveOneOut = new("Settings.AlwaysLeaveOneOut");
    public static readonly Remedy NoScores = new("Settings.ShowScores = false");
    public static readonly Remedy Details = new("ToDetailedText");
    public static readonly Remedy Agreement = new("Agreement.Test");
    public static readonly Remedy Groups = new("Groups.Test");

    public static implicit operator string(Remedy remedy) => remedy.ToString();

    /// <summary>How a program knows a remedy.</summary>
    public static string ForProgram(Remedy remedy) => remedy.Value == "" ? remedy.Member : $"{remedy.Member} = {remedy.Value}";

    /// <summary>A message with each of its remedies in a front end's words.</summary>
    public static string Word(string message, Func<Remedy, string> wording)
    {
        string[] parts = message.Split(Boundary);
        for (int i = 1; i < parts.Length; i += 2)
        {
            parts[i] = parts[i].Split(BeforeValue) is [string member, string value] ? wording(new Remedy(member, value)) : parts[i];
        }

        return string.Concat(parts);
    }

    public static string WordForProgram(string message) => Word(message, ForProgram);

    public Remedy With(string value) => this with { Value = Phrases.Printable(value) };

    /// <summary>The form in which it stands in a message.</summary>
    public override string ToString() => $"{Boundary}{Member}{BeforeValue}{Value}{Boundary}";
}
