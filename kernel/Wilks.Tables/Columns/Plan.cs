using System.Collections.Concurrent;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>What each column of a table is for. It is fixed before the first row is read, and shared by all threads.</summary>
internal sealed class Plan
{
    public Plan(Head head, char? delimiter, Provenance provenance, ReadOptions options)
    {
        (Head, Options, Source, Cells) = (head, options, provenance.Name, new CellText(MissingCodes.Listed(options)));
        Names = Vectors.Tabulate(head.Columns.Length, j => head.Columns[j].Name.Length > 0 ? head.Columns[j].Name : $"V{j + 1}");
        (Roles, Slots, Reasons) = (new Role[Names.Length], new int[Names.Length], new string?[Names.Length]);
        (Units, Conditions) = (new Unit?[Names.Length], new Condition?[Names.Length]);
        Show(null);
        if (head.Rows.Length == 0)
        {
            throw new InputException(Source, "there are no rows of data below the names of the columns.");
        }

        Named = new NamedColumns(Names, options, Source);
        AssignRoles();
        string? imputed = SetConditions();
        FindUnits();
        Answers = options.Levels.Count > 0 ? new Answers(options.Levels, areOrdered: true) : null;
        var choice = new ScoreColumns(this, Named.Others);
        Scores = Named.Scores ?? choice.Choose(Answers);
        Answers ??= CategoriesInWords();
        Style = DecimalMarks.Judge(Answers is null ? TextsOfScores() : [], delimiter, options.DecimalMark, Source);
        Cells = new CellText(MissingCodes.For(options, Style.DecimalMark, delimiter, Source));

        Identifiers = options is { Layout: null, Weight: null, AllRows: false, Cluster: null }
            ? People.Identifiers(this, Array.FindAll(Named.Others, j => Roles[j] is not (Role.Score or Role.Undecided)))
            : [];
        int[] person = Named.Cluster >= 0 ? [Named.Cluster] : Identifiers;
        HasClusters = Named.Cluster >= 0 || People.RepeatedShare(head.Rows, person) >= Limits.RepeatedSlips;
        Scores = Named.Scores is null && Answers is null ? choice.Prune(HasClusters ? person : []) : Scores;
        if (Scores.Length == 0)
        {
            throw Complaints.NoScores(this, Named.Others);
        }

        Number(Scores);
        NameApart();
        Variables = Wilks.Names.OfVariables(Array.ConvertAll(Scores, j => Names[j]), Source);
        Occasion = FindOccasion();
        Labels = Array.FindAll([Named.Group, .. Named.Forms, Occasion, Named.By], j => j >= 0);
        Array.ForEach(Labels, j => Roles[j] = Role.Label);
        Number(Labels);
        Provenance = provenance
            .Noting([.. head.Notes, imputed, .. PassOverMaximumMarks(), .. ColumnNotes.OfUnits(this)])
            .Noting(Bookkeeping.Notes(head.Columns, j => !Named.Others.Contains(j)))
            .Noting(Named.Scores is null && Answers is null ? ColumnNotes.OfCodes(this) : []) with
        {
            Header = options.Layout is null ? Names : null,
        };
    }

    /// <summary>The first rows of data.</summary>
    public Head Head { get; private set; }

    public ReadOptions Options { get; }

    public Provenance Provenance { get; }

    public string Source { get; }

    public string[] Names { get; }

    public NamedColumns Named { get; }

    public Role[] Roles { get; }

    /// <summary>Each column's place among the scores or the labels of a row.</summary>
    public int[] Slots { get; }

    /// <summary>Why a column was left out of the default set.</summary>
    public string?[] Reasons { get; }

    public Unit?[] Units { get; }

    public Condition?[] Conditions { get; }

    public int[] Scores { get; }

    /// <summary>Set if the scores are words.</summary>
    public Answers? Answers { get; }

    /// <summary>The columns that together say who a row of a wide table is about, if any do.</summary>
    public int[] Identifiers { get; }

    /// <summary>Whether rows belong together, as far as the options and the first rows show.</summary>
    public bool HasClusters { get; }

    /// <summary>The column that pairs the replicates of a long table; -1 if none does.</summary>
    public int Occasion { get; }

    public string[] Variables { get; }

    /// <summary>The columns of a row's labels. Any group comes first, and any subset last.</summary>
    public int[] Labels { get; }

    public CellText Cells { get; }

    public NumberStyle Style { get; }

    /// <summary>The code behind each value label that has been read, which gives labelled forms their order and their times.</summary>
    public ConcurrentDictionary<string, double> LabelCodes { get; } = new();

    /// <summary>The cells of a column's first rows that are not missing.</summary>
    public string[] Present(int column) => Array.FindAll(Array.ConvertAll(Head.Rows, row => row[column]), cell => !Cells.IsMissing(cell));

    /// <summary>A cell without its column's unit.</summary>
    public string Bare(int column, string cell) => Units[column]?.Strip(cell) ?? cell;

    /// <summary>The score in one of the first rows; NaN if it has none.</summary>
    public double ValueOf(Record row, int column)
    {
        NumberStyle style = row.KindOf(column) == CellKind.Number || Units[column] == Unit.Clock ? new('.', false) : Style;
        return !Cells.IsMissing(row[column]) && style.TryParse(Bare(column, row[column]), out double value) ? value : double.NaN;
    }

    /// <summary>Whether a column's cells are scores and nothing else, so that a reader may store its numbers as they are.</summary>
    public bool IsPlainScore(int column) =>
        Roles[column] == Role.Score && Units[column] is null && Conditions[column] is null && Answers is null;

    /// <summary>Whether a column's cells are needed at all.</summary>
    public bool IsWanted(int column) => Roles[column] != Role.Unused || Conditions[column] is not null || Identifiers.Contains(column);

    /// <summary>Shows the first rows to a front end that asked for them.</summary>
    public void Show(string[]? uses) =>
        Options.Previewer?.Invoke(
            new Preview([.. Names], Array.ConvertAll(Head.Rows, row => Vectors.Tabulate(Names.Length, row.Shown)), uses)
        );

    private void AssignRoles()
    {
        foreach (int j in Named.All)
        {
            Roles[j] =
                j == Named.Weight ? Role.Weight
                : j == Named.Person ? Role.Person
                : j == Named.Cluster ? Role.Cluster
                : Named.Scores?.Contains(j) == true ? Role.Score
                : Role.Label;
        }

        foreach (int j in Named.All.Concat(Named.Conditions).Where(j => Head.Columns[j].Omitted is not null))
        {
            throw new InputException(
                Source,
                $"it is {Head.Columns[j].Omitted}, and cannot be read. Export it as a plain column.",
                column: Names[j]
            );
        }
    }

    /// <summary>Stacked imputations are copies of the people, so only the observed data are read. Returns the note that says so.</summary>
    private string? SetConditions()
    {
        foreach ((int j, RowCondition given) in Named.Conditions.Zip(Options.Where))
        {
            Conditions[j] = Conditions[j] is null
                ? new Condition(Names[j], given.Values)
                : throw Wilks.Names.NamedTwice(Names[j], "column");
        }

        int imputation = Bookkeeping.ImputationIn(Names);
        if (!Named.Others.Contains(imputation))
        {
            return null;
        }

        Conditions[imputation] = new Condition(Names[imputation], ["0"])
        {
            Absence =
                $"the rows are stacked imputations, and the observed data are not among them. Give the data before imputation; or choose one, as in {Remedy.Where.With($"{Names[imputation]}=1")}.",
        };
        return $"The file holds imputations. Only the observed data were read, where {Phrases.Quote(Names[imputation])} is 0.";
    }

    private void Number(int[] columns)
    {
        for (int slot = 0; slot < columns.Length; slot++)
        {
            Slots[columns[slot]] = slot;
        }
    }

    /// <summary>Columns that were chosen by position may share a name, and then show their positions.</summary>
    private void NameApart()
    {
        foreach (
            int[] alike in (Named.Scores ?? [])
                .GroupBy(j => Names[j], (_, columns) => columns.ToArray())
                .Where(alike => alike.Length > 1)
                .ToArray()
        )
        {
            Array.ForEach(alike, j => Names[j] += $" (#{j + 1})");
        }
    }

    /// <summary>Letters count as a unit in a column that was asked for, or where two columns share them.</summary>
    private void FindUnits()
    {
        int[] candidates = Named.Scores ?? Named.Others;
        Unit?[] found = Array.ConvertAll(candidates, j => Unit.Of(Present(j)));
        for (int k = 0; k < found.Length; k++)
        {
            bool counts =
                found[k] is { } unit
                && (Named.Scores is not null || unit.IsSymbol || unit == Unit.Clock || Array.FindAll(found, unit.Equals).Length > 1);
            Units[candidates[k]] = counts ? found[k] : null;
        }
    }

    private Answers? CategoriesInWords()
    {
        bool areWords = Options.Categories && Scores.Length > 0 && Array.TrueForAll(Scores, j => Ratings.AreWords(Present(j)));
        return areWords && !Head.Rows.Any(row => Scores.Any(j => row.KindOf(j) is CellKind.Time or CellKind.Fault))
            ? new Answers(Scores.SelectMany(Present).DistinctBy(Wilks.Names.Key).Take(Limits.Categories), areOrdered: false)
            : null;
    }

    private int FindOccasion() =>
        Named.Occasion < 0 && Options is { Layout: not null, Replicates: true }
            ? People.PlainOccasion(
                this,
                [Named.Person],
                Array.FindAll([.. Named.Forms, Named.By, .. Named.Conditions], j => j >= 0),
                Named.Others
            )
            : Named.Occasion;

    private IEnumerable<PlacedText> TextsOfScores() =>
        Head.Rows.SelectMany(row =>
            Array.ConvertAll(Array.FindAll(Scores, j => row.KindOf(j) == CellKind.Text && Units[j] != Unit.Clock), j => new PlacedText(
                row.Line,
                Names[j],
                Bare(j, row[j])
            ))
        );

    private List<string> PassOverMaximumMarks()
    {
        const int Most = 3;
        List<string> notes = [];
        while (
            Options is { Layout: null, Weight: null, AllRows: false, HasOnlyPeople: false }
            && notes.Count < Most
            && MaximumMarks.Describe(Head.Rows, Scores, ValueOf) is { } what
        )
        {
            notes.Add($"Left out line {Head.Rows[0].Line}, which holds {what}. If it is a person, use {Remedy.AllRows}.");
            Head = Head with { Rows = Head.Rows[1..] };
        }

        return notes;
    }
}
