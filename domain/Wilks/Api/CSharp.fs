// The C# facade. It only forwards, and shows no F# list, option, function or result.
namespace Wilks

open System.Collections.Generic
open System.Runtime.InteropServices

[<AutoOpen>]
module internal Forwarding =
    let orDefault (settings: Settings | null) : Settings = settings |> Option.ofObj |> Option.defaultWith Settings

    let listOf (items: IEnumerable<'T> | null) : 'T list =
        match items with
        | Null -> []
        | NonNull some -> Guard.each "items" some

    let formsOf (sets: IEnumerable<string array> | null) (crossed: bool) : Forms =
        match listOf sets |> List.map List.ofArray with
        | [] -> AllColumns
        | named -> if crossed then Crossed named else Sets named

    let subtestsOf (shared: IEnumerable<struct (string array * string array)> | null) : Subtest list =
        [
            for struct (columns, groups) in listOf shared ->
                { Columns = Guard.each "shared" columns; Groups = Guard.each "shared" groups }
        ]

    let designOf (anchor: IEnumerable<string> | null) shared : Design =
        Layouts.design (listOf anchor) (subtestsOf shared)

/// The same people take every form. Without sets, all columns are one set; crossed sets are Votaw's type II.
[<AbstractClass; Sealed>]
type Symmetry =
    /// <summary>Are the forms parallel?</summary>
    /// <param name="data">The summary of the scores.</param>
    /// <param name="sets">The sets of interchangeable columns; with none, all columns are one set.</param>
    /// <param name="crossed">Whether the i-th columns of the sets belong to the same occasion.</param>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Test
        (
            data: Summary,
            [<Optional>] sets: IEnumerable<string array> | null,
            [<Optional>] crossed: bool,
            [<Optional>] settings: Settings | null
        ) : SymmetryAnalysis =
        Symmetry.testWith (orDefault settings) (formsOf sets crossed) data

    /// <summary>Exact critical values for one sample size, or for one in each group.</summary>
    /// <param name="alpha">The level of the tests, such as 0.05.</param>
    /// <param name="sets">The sets of interchangeable columns; with none, all columns are one set.</param>
    /// <param name="sizes">The number of people in each sample.</param>
    /// <param name="crossed">Whether the i-th columns of the sets belong to the same occasion.</param>
    /// <exception cref="T:Wilks.DesignException">The design is faulty, or alpha is out of range.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Critical
        (alpha: float, sets: IEnumerable<string array>, sizes: IEnumerable<int64>, [<Optional>] crossed: bool)
        : CriticalValues =
        Symmetry.critical alpha (formsOf (Guard.present "sets" sets) crossed) (Guard.each "sizes" sizes)

/// Each group takes its own form. Each shared subtest is a pair of its columns and its groups.
[<AbstractClass; Sealed>]
type Groups =
    /// <summary>Are the groups' forms interchangeable?</summary>
    /// <param name="data">The summary of the scores.</param>
    /// <param name="anchor">The columns that all groups take in the same form.</param>
    /// <param name="shared">Each subtest that only some groups share: its columns, and those groups.</param>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Test
        (
            data: Summary,
            [<Optional>] anchor: IEnumerable<string> | null,
            [<Optional>] shared: IEnumerable<struct (string array * string array)> | null,
            [<Optional>] settings: Settings | null
        ) : Analysis =
        Groups.testWith (orDefault settings) (designOf anchor shared) data

    /// <summary>Exact critical values for groups of these sizes, which are named 1, 2 and so on.</summary>
    /// <param name="alpha">The level of the tests, such as 0.05.</param>
    /// <param name="variables">The names of the columns.</param>
    /// <param name="sizes">The number of people in each sample.</param>
    /// <param name="anchor">The columns that all groups take in the same form.</param>
    /// <param name="shared">Each subtest that only some groups share: its columns, and those groups.</param>
    /// <exception cref="T:Wilks.DesignException">The design is faulty, or alpha is out of range.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Critical
        (
            alpha: float,
            variables: IEnumerable<string>,
            sizes: IEnumerable<int64>,
            [<Optional>] anchor: IEnumerable<string> | null,
            [<Optional>] shared: IEnumerable<struct (string array * string array)> | null
        ) : CriticalValues =
        Groups.critical alpha (Guard.each "variables" variables) (designOf anchor shared) (Guard.each "sizes" sizes)

/// How far apart raters or devices read. Each set is one method's replicates; without sets, each column or form is a method.
[<AbstractClass; Sealed>]
type Agreement =
    /// <summary>How well do the methods agree?</summary>
    /// <param name="data">The summary of the scores.</param>
    /// <param name="sets">The sets of interchangeable columns; with none, all columns are one set.</param>
    /// <param name="crossed">Whether the i-th columns of the sets belong to the same occasion.</param>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Test
        (
            data: Summary,
            [<Optional>] sets: IEnumerable<string array> | null,
            [<Optional>] crossed: bool,
            [<Optional>] settings: Settings | null
        ) : AgreementAnalysis =
        let methods = formsOf sets crossed
        Agreement.testWith (orDefault settings) (if crossed && methods.IsAllColumns then Crossed [] else methods) data

/// The ladder from equal covariances, through tau-equivalent and congeneric forms, to free ones.
[<AbstractClass; Sealed>]
type Ladder =
    /// <summary>Are the forms tau-equivalent or congeneric, and how reliable is their sum?</summary>
    /// <param name="data">The summary of the scores.</param>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Test(data: Summary, [<Optional>] settings: Settings | null) : LadderAnalysis =
        Ladder.testWith (orDefault settings) data

/// Any hypothesis, and any nested pair.
[<AbstractClass; Sealed>]
type Models =
    /// <summary>Fits a model by maximum likelihood.</summary>
    /// <param name="data">The summary of the scores.</param>
    /// <param name="model">The model of the means and covariances.</param>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Fit(data: Summary, model: Hypothesis, [<Optional>] settings: Settings | null) : FitReport =
        Models.fitWith (orDefault settings) model data

    /// <summary>Ranks several models by AIC, and tests each pair that is nested.</summary>
    /// <param name="data">The summary of the scores.</param>
    /// <param name="models">From 2 to 12 models.</param>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.WilksException">A model cannot be fitted to these data, or a setting cannot apply.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Rank
        (data: Summary, models: IEnumerable<Hypothesis>, [<Optional>] settings: Settings | null)
        : ModelRanking =
        Models.rankWith (orDefault settings) models data

    /// <summary>Compares two nested models. The result's Headline is their likelihood ratio.</summary>
    /// <param name="data">The summary of the scores.</param>
    /// <param name="hypothesis">The smaller model, which is tested.</param>
    /// <param name="alternative">A model that contains it.</param>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Compare
        (data: Summary, hypothesis: Hypothesis, alternative: Hypothesis, [<Optional>] settings: Settings | null)
        : Analysis =
        Models.compareWith (orDefault settings) hypothesis alternative data

/// Power and sample size, for any nested pair.
[<AbstractClass; Sealed>]
type Power =
    /// <summary>The chance that a study of agreement with so many people concludes "the same" within the margin of the settings.</summary>
    /// <param name="population">The true means and covariances of the methods.</param>
    /// <param name="n">The number of people.</param>
    /// <param name="settings">The margin, and any level and reference.</param>
    /// <exception cref="T:Wilks.DesignException">The margin is not set, the population cannot meet it, or a setting cannot apply.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member OfAgreement(population: Population, n: int64, settings: Settings) : MarginPlan =
        Power.ofAgreement settings n population

    /// <summary>The fewest people with whom a study of agreement has this chance of concluding "the same".</summary>
    /// <param name="population">The true means and covariances of the methods.</param>
    /// <param name="target">The chance that is wanted, such as 0.8.</param>
    /// <param name="settings">The margin, and any level and reference.</param>
    /// <exception cref="T:Wilks.DesignException">The margin is not set, the population cannot meet it, or a setting cannot apply.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member SampleSizeForAgreement(population: Population, target: float, settings: Settings) : MarginPlan =
        Power.sampleSizeForAgreement settings target population

    /// <summary>Reads a population file, or pilot data in any format.</summary>
    /// <param name="path">The path of the file.</param>
    /// <param name="options">How to read the data.</param>
    /// <exception cref="T:Wilks.InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member ReadPopulation(path: string, [<Optional>] options: ReadOptions | null) : Population =
        Population.ofFileWith (options |> Option.ofObj |> Option.defaultWith (fun () -> ReadOptions())) path

    /// <summary>Takes pilot data's estimates for the truth.</summary>
    /// <param name="pilot">The pilot data.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member PopulationFromPilot(pilot: Summary) : Population = Population.ofPilot pilot

    /// <summary>Takes pilot data's estimates for the truth, with settings for their fit.</summary>
    /// <param name="pilot">The pilot data.</param>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member PopulationFromPilot(pilot: Summary, settings: Settings) : Population =
        Population.ofPilotWith settings pilot

    /// <summary>The power with n people in all.</summary>
    /// <param name="population">The assumed truth, and how it will be sampled.</param>
    /// <param name="hypothesis">The smaller model, which is tested.</param>
    /// <param name="alternative">A model that contains it.</param>
    /// <param name="n">The number of people in all.</param>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The models are not nested, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member At
        (
            population: Population,
            hypothesis: Hypothesis,
            alternative: Hypothesis,
            n: int64,
            [<Optional>] settings: Settings | null
        ) : PowerAnalysis =
        Power.atWith (orDefault settings) n hypothesis alternative population

    /// <summary>The number of people for a target power.</summary>
    /// <param name="population">The assumed truth, and how it will be sampled.</param>
    /// <param name="hypothesis">The smaller model, which is tested.</param>
    /// <param name="alternative">A model that contains it.</param>
    /// <param name="target">The power to reach, such as 0.8.</param>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The models are not nested, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member SampleSize
        (
            population: Population,
            hypothesis: Hypothesis,
            alternative: Hypothesis,
            target: float,
            [<Optional>] settings: Settings | null
        ) : PowerAnalysis =
        Power.sampleSizeWith (orDefault settings) target hypothesis alternative population

/// Linear conversions between forms. Several columns mean their sum.
[<AbstractClass; Sealed>]
type Equate =
    /// <summary>From one score to another in one sample; by default under the unrestricted model.</summary>
    /// <param name="data">The summary of the scores.</param>
    /// <param name="source">The score to convert.</param>
    /// <param name="target">The score whose scale it is put on.</param>
    /// <param name="model">The model of the means and covariances.</param>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Columns
        (
            data: Summary,
            source: IEnumerable<string>,
            target: IEnumerable<string>,
            [<Optional>] model: Hypothesis | null,
            [<Optional>] settings: Settings | null
        ) : Equating =
        Equate.columnsWith
            (orDefault settings)
            (defaultIfNull Unrestricted model)
            (Guard.each "source" source)
            (Guard.each "target" target)
            data

    /// <summary>From one group's form to another's, through an anchor.</summary>
    /// <param name="data">The summary of the scores.</param>
    /// <param name="anchor">The columns that all groups take in the same form.</param>
    /// <param name="score">The columns whose sum is the score.</param>
    /// <param name="source">The group whose form is converted.</param>
    /// <param name="target">The group whose scale it is put on.</param>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Groups
        (
            data: Summary,
            anchor: IEnumerable<string>,
            score: IEnumerable<string>,
            source: string,
            target: string,
            [<Optional>] settings: Settings | null
        ) : Equating =
        Equate.groupsWith
            (orDefault settings)
            (Guard.each "anchor" anchor)
            (Guard.each "score" score)
            source
            target
            data

/// Checks this installation on random designs.
[<AbstractClass; Sealed>]
type Verification =
    /// <summary>Runs so many cases, with the seed of the settings.</summary>
    /// <param name="cases">The number of random designs, from 1 to 100,000.</param>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.DesignException">The number is out of range, or a setting cannot apply.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Run(cases: int, [<Optional>] settings: Settings | null) : VerificationReport =
        Verification.run (orDefault settings) cases

    /// <summary>Audits the default verdict on so many whole studies, drawn at random with a known truth.</summary>
    /// <param name="studies">The number of studies, from 1 to 100,000.</param>
    /// <param name="folder">Where a failed audit writes the scores that show its faults.</param>
    /// <param name="settings">The seed of the first study, the threads, and any progress and cancellation.</param>
    /// <exception cref="T:Wilks.DesignException">The number is out of range, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.InputException">A file cannot be written.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Audit(studies: int, folder: string, [<Optional>] settings: Settings | null) : VerificationReport =
        Verification.audit (orDefault settings) studies folder
