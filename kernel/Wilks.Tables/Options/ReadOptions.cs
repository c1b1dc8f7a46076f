namespace Wilks;

/// <summary>What the sums of squares were divided by to give a covariance matrix. It is never guessed.</summary>
public enum Divisor
{
    /// <summary>N, as in maximum likelihood and in older papers.</summary>
    N,

    /// <summary>N - 1, as in most software.</summary>
    NMinusOne,
}

/// <summary>The three columns of a table with one row for each score.</summary>
/// <param name="Id">Who was measured. Here and for the form, join columns with + where it takes several to say so.</param>
/// <param name="Form">With which form.</param>
/// <param name="Score">The score.</param>
public sealed record LongLayout(string Id, string Form, string Score);

/// <summary>A condition that a row must meet to be read.</summary>
/// <param name="Column">The column to look at.</param>
/// <param name="Values">The values that it may have. They match as labels do: whatever their case, and numbers and dates by value.</param>
public sealed record RowCondition(string Column, IReadOnlyList<string> Values);

/// <summary>The ends of a scale, whether or not anybody chose them.</summary>
/// <param name="Lowest">The lowest possible score.</param>
/// <param name="Highest">The highest possible score.</param>
public sealed record ScaleEnds(double Lowest, double Highest);

/// <summary>Columns that are analysed together, and apart from the others: a subscale, or one outcome's readings.</summary>
/// <param name="Name">What to call them.</param>
/// <param name="Columns">Their names, ranges or positions.</param>
public sealed record ColumnSet(string Name, IReadOnlyList<string> Columns);

/// <summary>How to read data. Whatever is left unset is worked out from the file, and a source refuses what it cannot honour.</summary>
public sealed record ReadOptions
{
    /// <summary>The score columns, in order; A1:A5 is a range, and #7 a position. By default, all that hold scores.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The column that names each row's group. Here, and for a cluster or an occasion, + joins several columns.</summary>
    public string? Group { get; init; }

    /// <summary>A column of frequency weights: each row stands for that many people.</summary>
    public string? Weight { get; init; }

    /// <summary>Set if the table has one row for each score.</summary>
    public LongLayout? Layout { get; init; }

    /// <summary>Texts or numbers that mean missing, beside the usual marks.</summary>
    public IReadOnlyList<string> MissingCodes { get; init; } = [];

    /// <summary>Whether to leave out incomplete rows.</summary>
    public bool Listwise { get; init; }

    /// <summary>Whether to keep every row, as permutation and the bootstrap need. A bounded sample is kept in any case.</summary>
    public bool KeepRows { get; init; }

    /// <summary>A workbook's sheet, by name or by number from 1. By default, the first that holds a table.</summary>
    public string? Sheet { get; init; }

    /// <summary>The character between cells. A space means runs of spaces and tabs.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The decimal mark: a point or a comma. The other may then separate thousands.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Whether the table's first row holds the names of its columns.</summary>
    public bool? Header { get; init; }

    /// <summary>The number of lines to pass over before the table.</summary>
    public int Skip { get; init; }

    /// <summary>The name of a text file's encoding, such as windows-1251.</summary>
    public string? Encoding { get; init; }

    /// <summary>Set if the table is a covariance or correlation matrix: the number of people behind it.</summary>
    public long? MatrixCount { get; init; }

    /// <summary>That matrix's divisor.</summary>
    public Divisor? MatrixDivisor { get; init; }

    /// <summary>Whether the table's rows are the forms, and its columns the people.</summary>
    public bool Transpose { get; init; }

    /// <summary>
    /// The column with the order in which each person took the forms: their names in turn, or for two forms the first alone.
    /// In the long layout it may give each score's place. The orders become the groups, as with <see cref="Summary.InOrders"/>.
    /// </summary>
    public string? Order { get; init; }

    /// <summary>Whether the first column holds the possible scores, and each other one counts a group's people with that score.</summary>
    public bool Frequencies { get; init; }

    /// <summary>For agreement: whether the rows are one rater's categories, the columns another's, and a cell counts cases.</summary>
    public bool Crosstab { get; init; }

    /// <summary>For agreement: whether each row is a case, each column a category, and a cell counts raters.</summary>
    public bool Tallies { get; init; }

    /// <summary>Whether every row is a different person, though it may look like maximum marks or averages, or repeat an identifier.</summary>
    public bool AllRows { get; init; }

    /// <summary>Whether, in the long layout, a person's several rows for one form are replicates. The second of J is the column "J #2".</summary>
    public bool Replicates { get; init; }

    /// <summary>Whether to take the natural logarithm of every score.</summary>
    public bool Logarithms { get; init; }

    /// <summary>A column whose rows with one value belong together: a person, a class or a site. By default, an identifier that repeats.</summary>
    public string? Cluster { get; init; }

    /// <summary>With <see cref="Replicates"/>: a person's readings with one value in this column were taken together.</summary>
    public string? Occasion { get; init; }

    /// <summary>Only rows that meet all of these are read.</summary>
    public IReadOnlyList<RowCondition> Where { get; init; } = [];

    /// <summary>Columns that are keyed the other way: x becomes lowest + highest - x, for the <see cref="Ends"/> of the scale.</summary>
    public IReadOnlyList<string> Reverse { get; init; } = [];

    /// <summary>For <see cref="Reverse"/>. By default they are those of the levels or the value labels, or else the lowest and the highest score.</summary>
    public ScaleEnds? Ends { get; init; }

    /// <summary>The answers of a scale in words, from the lowest. They are scored 1, 2, 3 and so on.</summary>
    public IReadOnlyList<string> Levels { get; init; } = [];

    /// <summary>Whether the scores may be ratings in categories, for an analysis of agreement. Words then need no <see cref="Levels"/>, and every row is kept, up to two million scores.</summary>
    public bool Categories { get; init; }

    /// <summary>The most threads that read. The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Receives the share of the file that has been read.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the read.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Further missing codes as typed at a shell, each list split at its commas.</summary>
    internal IReadOnlyList<string[]> TypedCodes { get; init; } = [];

    /// <summary>Whether the options serve several files, so that each need not suit every one.</summary>
    internal bool IsForSeveralFiles { get; init; }

    /// <summary>Whether a program or an engine wrote the table, so that no row holds maximum marks or statistics.</summary>
    internal bool HasOnlyPeople { get; init; }

    /// <summary>Whether <see cref="AllRows"/> was set for plain numbers, and not by the caller.</summary>
    internal bool IsAllRowsOurs { get; init; }

    /// <summary>Whether an earlier reading found that an identifier repeats past the end of the table.</summary>
    internal bool PeopleRepeat { get; init; }

    /// <summary>Whether the columns are one of several sets, so that items to reverse may lie in the others.</summary>
    internal bool IsOneOfSeveralSets { get; init; }

    /// <summary>The column whose values each get a summary of their own.</summary>
    internal string? By { get; init; }

    /// <summary>Is shown the table's first rows before they are judged, and again afterwards.</summary>
    internal Action<Tables.Preview>? Previewer { get; init; }

    /// <summary>Is told the names of a workbook's sheets.</summary>
    internal Action<string[]>? SheetLister { get; init; }

    internal bool IsMatrix => MatrixCount is not null || MatrixDivisor is not null;
}
