namespace Wilks

open Wilks.Guard

[<AutoOpen>]
module internal Calls =
    let forComparison: Settings -> Call =
        call "a comparison of two models" [ Resampling; ChosenLaw; ChosenFit; ChosenLevel ]

    /// Runs an analysis of data, whose refusal carries the notes of their reader.
    let on (data: Summary) (analyse: Summary -> 'T) : 'T =
        Diagnosis.withNotesOf (present "data" data) (fun () -> analyse data)

    let plan
        (settings: Settings)
        (inner: Hypothesis)
        (outer: Hypothesis)
        (population: Population)
        : Call * (Planning * Pilot.Range option) =
        let call = call "a power analysis" [ ChosenLaw; ChosenLevel ] settings
        let inner, outer = hypothesis "hypothesis" inner, hypothesis "alternative" outer
        call, Pilot.plan call inner outer (present "population" population)

/// One likelihood-ratio test, as a value that multiplies.
[<RequireQualifiedAccess>]
module Test =
    /// <summary>Tests a hypothesis against an alternative that contains it, with settings.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="hypothesis">The smaller model, which is tested.</param>
    /// <param name="alternative">A model that contains it.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let runWith
        (settings: Settings)
        (hypothesis: Hypothesis)
        (alternative: Hypothesis)
        (data: Summary)
        : LikelihoodRatio =
        let inner, outer = Guard.hypothesis "hypothesis" hypothesis, Guard.hypothesis "alternative" alternative
        on data (Studies.test (forComparison settings) inner outer)

    /// <summary>Tests a hypothesis against an alternative that contains it, on the columns that they name, or on all.</summary>
    /// <param name="hypothesis">The smaller model, which is tested.</param>
    /// <param name="alternative">A model that contains it.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let run (hypothesis: Hypothesis) (alternative: Hypothesis) (data: Summary) : LikelihoodRatio =
        runWith (Settings()) hypothesis alternative data

/// The same people take every form (Wilks 1946, Votaw 1948).
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Symmetry =
    /// <summary>Are the forms parallel? With settings.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="forms">Which columns should be interchangeable.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let testWith (settings: Settings) (forms: Forms) (data: Summary) : SymmetryAnalysis =
        on data (Analyses.symmetry (call "this test" ofSymmetryAndGroups settings) (Guard.forms forms))

    /// <summary>Are the forms parallel? If the data have groups: are the groups alike, given parallel forms in each?</summary>
    /// <param name="forms">Which columns should be interchangeable.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let test (forms: Forms) (data: Summary) : SymmetryAnalysis = testWith (Settings()) forms data

    /// <summary>Exact critical values for one sample size, or for one in each group.</summary>
    /// <param name="alpha">The level of the tests, such as 0.05.</param>
    /// <param name="forms">Which columns should be interchangeable.</param>
    /// <param name="sizes">The number of people in each sample.</param>
    /// <exception cref="T:Wilks.DesignException">The design is faulty, or alpha is out of range.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let critical (alpha: float) (forms: Forms) (sizes: int64 list) : CriticalValues =
        CriticalValues.OfSymmetry(alpha, Guard.forms forms, present "sizes" sizes)

/// Each group takes its own form (Gleser and Olkin 1972, 1973).
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Groups =
    /// <summary>Are the groups' forms interchangeable? With settings.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="design">What the groups take in common.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let testWith (settings: Settings) (design: Design) (data: Summary) : Analysis =
        on data (Analyses.groups (call "this test" ofSymmetryAndGroups settings) (Guard.design design))

    /// <summary>Are the groups' forms interchangeable?</summary>
    /// <param name="design">What the groups take in common.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let test (design: Design) (data: Summary) : Analysis = testWith (Settings()) design data

    /// <summary>Exact critical values for groups of these sizes, which are named 1, 2 and so on.</summary>
    /// <param name="alpha">The level of the tests, such as 0.05.</param>
    /// <param name="variables">The names of the columns.</param>
    /// <param name="design">What the groups take in common.</param>
    /// <param name="sizes">The number of people in each sample.</param>
    /// <exception cref="T:Wilks.DesignException">The design is faulty, or alpha is out of range.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let critical (alpha: float) (variables: string list) (design: Design) (sizes: int64 list) : CriticalValues =
        let design = Guard.design design

        CriticalValues.Of(
            alpha,
            each "variables" variables,
            present "sizes" sizes,
            fun frame -> Questions.groups frame design
        )

/// How far apart raters or devices read (Bland and Altman 1999, Shrout and Fleiss 1979, Roy 2009).
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Agreement =
    /// <summary>How well do the methods agree? With settings, such as a margin or a reference.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="methods">Each set is one method's replicates. With AllColumns, or Crossed with no sets, the methods are the columns or the forms of a long table.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let testWith (settings: Settings) (methods: Forms) (data: Summary) : AgreementAnalysis =
        let call = call "agreement" [ Pairing; Rating; Resampling; ChosenLaw; ChosenFit; ChosenLevel ] settings
        AgreementAnalysis(on data (AgreementStudies.run call (Guard.forms methods)))

    /// <summary>How well do the methods agree?</summary>
    /// <param name="methods">Each set is one method's replicates. With AllColumns, or Crossed with no sets, the methods are the columns or the forms of a long table.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let test (methods: Forms) (data: Summary) : AgreementAnalysis = testWith (Settings()) methods data

/// The ladder from equal covariances, through tau-equivalent and congeneric forms, to free ones (Jöreskog 1971).
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Ladder =
    /// <summary>Are the forms tau-equivalent or congeneric, and how reliable is their sum?</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let testWith (settings: Settings) (data: Summary) : LadderAnalysis =
        LadderAnalysis(
            on data (Ladders.run (call "reliability" [ Resampling; ChosenLaw; ChosenFit; ChosenLevel ] settings))
        )

    /// <summary>Are the forms tau-equivalent or congeneric, and how reliable is their sum?</summary>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let test (data: Summary) : LadderAnalysis = testWith (Settings()) data

/// Any hypothesis, and any nested pair (Szatrowski 1983).
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Models =
    /// <summary>Fits a model, with settings.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="model">The model of the means and covariances.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let fitWith (settings: Settings) (model: Hypothesis) (data: Summary) : FitReport =
        let call = call "a fit, which tests nothing" [ ChosenFit; ChosenLevel ] settings
        on data (fun data -> FitReport.Of(call, hypothesis "model" model, data))

    /// <summary>Fits a model by maximum likelihood.</summary>
    /// <param name="model">The model of the means and covariances.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let fit (model: Hypothesis) (data: Summary) : FitReport = fitWith (Settings()) model data

    /// <summary>Compares two nested models, with settings.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="hypothesis">The smaller model, which is tested.</param>
    /// <param name="alternative">A model that contains it.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let compareWith (settings: Settings) (hypothesis: Hypothesis) (alternative: Hypothesis) (data: Summary) : Analysis =
        let inner, outer = Guard.hypothesis "hypothesis" hypothesis, Guard.hypothesis "alternative" alternative
        on data (Analyses.comparison (forComparison settings) inner outer)

    /// <summary>Compares two nested models: one test, with a verdict and a report.</summary>
    /// <param name="hypothesis">The smaller model, which is tested.</param>
    /// <param name="alternative">A model that contains it.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let compare (hypothesis: Hypothesis) (alternative: Hypothesis) (data: Summary) : Analysis =
        compareWith (Settings()) hypothesis alternative data

/// Power and sample size, for any nested pair.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Power =
    let private forMargin (settings: Settings) (population: Population) : MarginPlanning =
        MarginPlanning(call "a plan for agreement" [ Pairing; ChosenLevel ] settings, present "population" population)

    /// <summary>The chance that a study of agreement with so many people concludes "the same" within the margin of the settings.</summary>
    /// <param name="settings">The margin, and any level and reference.</param>
    /// <param name="n">The number of people.</param>
    /// <param name="population">The true means and covariances of the methods.</param>
    /// <exception cref="T:Wilks.DesignException">The margin is not set, the population cannot meet it, or a setting cannot apply.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofAgreement (settings: Settings) (n: int64) (population: Population) : MarginPlan =
        MarginPlan.At(forMargin settings population, n)

    /// <summary>The fewest people with whom a study of agreement has this chance of concluding "the same".</summary>
    /// <param name="settings">The margin, and any level and reference.</param>
    /// <param name="target">The chance that is wanted, such as 0.8.</param>
    /// <param name="population">The true means and covariances of the methods.</param>
    /// <exception cref="T:Wilks.DesignException">The margin is not set, the population cannot meet it, or a setting cannot apply.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let sampleSizeForAgreement (settings: Settings) (target: float) (population: Population) : MarginPlan =
        MarginPlan.Reaching(forMargin settings population, target)

    /// <summary>The power with n people in all, with settings.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="n">The number of people in all.</param>
    /// <param name="hypothesis">The smaller model, which is tested.</param>
    /// <param name="alternative">A model that contains it.</param>
    /// <param name="population">The assumed truth, and how it will be sampled.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The models are not nested, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let atWith
        (settings: Settings)
        (n: int64)
        (hypothesis: Hypothesis)
        (alternative: Hypothesis)
        (population: Population)
        : PowerAnalysis =
        let call, (planning, range) = plan settings hypothesis alternative population
        PowerAnalysis.At(call, planning, range, n)

    /// <summary>The power with n people in all.</summary>
    /// <param name="n">The number of people in all.</param>
    /// <param name="hypothesis">The smaller model, which is tested.</param>
    /// <param name="alternative">A model that contains it.</param>
    /// <param name="population">The assumed truth, and how it will be sampled.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The models are not nested, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let at (n: int64) (hypothesis: Hypothesis) (alternative: Hypothesis) (population: Population) : PowerAnalysis =
        atWith (Settings()) n hypothesis alternative population

    /// <summary>The number of people for a target power, with settings.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="target">The power to reach, such as 0.8.</param>
    /// <param name="hypothesis">The smaller model, which is tested.</param>
    /// <param name="alternative">A model that contains it.</param>
    /// <param name="population">The assumed truth, and how it will be sampled.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The models are not nested, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let sampleSizeWith
        (settings: Settings)
        (target: float)
        (hypothesis: Hypothesis)
        (alternative: Hypothesis)
        (population: Population)
        : PowerAnalysis =
        let call, (planning, range) = plan settings hypothesis alternative population
        PowerAnalysis.For(call, planning, range, target)

    /// <summary>The smallest number of people whose simulated power reaches a target.</summary>
    /// <param name="target">The power to reach, such as 0.8.</param>
    /// <param name="hypothesis">The smaller model, which is tested.</param>
    /// <param name="alternative">A model that contains it.</param>
    /// <param name="population">The assumed truth, and how it will be sampled.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The models are not nested, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let sampleSize
        (target: float)
        (hypothesis: Hypothesis)
        (alternative: Hypothesis)
        (population: Population)
        : PowerAnalysis =
        sampleSizeWith (Settings()) target hypothesis alternative population

/// Linear conversions between forms that are not parallel. A list of columns means their sum.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Equate =
    /// <summary>From one score to another in one sample, with settings.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="model">The model of the means and covariances.</param>
    /// <param name="source">The score to convert.</param>
    /// <param name="target">The score whose scale it is put on.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let columnsWith
        (settings: Settings)
        (model: Hypothesis)
        (source: string list)
        (target: string list)
        (data: Summary)
        : Equating =
        let call = call "equating in one sample, which tests nothing" [ ChosenFit; ChosenLevel ] settings

        on data (fun data ->
            Equating.OfColumns(call, hypothesis "model" model, each "source" source, each "target" target, data))

    /// <summary>From one score to another in one sample, by the moments under a model.</summary>
    /// <param name="model">The model of the means and covariances.</param>
    /// <param name="source">The score to convert.</param>
    /// <param name="target">The score whose scale it is put on.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let columns (model: Hypothesis) (source: string list) (target: string list) (data: Summary) : Equating =
        columnsWith (Settings()) model source target data

    /// <summary>From one group's form to another's, with settings.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="anchor">The columns that all groups take in the same form.</param>
    /// <param name="score">The columns whose sum is the score.</param>
    /// <param name="source">The group whose form is converted.</param>
    /// <param name="target">The group whose scale it is put on.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let groupsWith
        (settings: Settings)
        (anchor: string list)
        (score: string list)
        (source: string)
        (target: string)
        (data: Summary)
        : Equating =
        let call = call "equating" [ Resampling; ChosenLaw; ChosenFit; ChosenLevel ] settings
        let anchor, score = each "anchor" anchor, each "score" score

        on data (fun data ->
            Equating.OfGroups(call, anchor, score, present "source" source, present "target" target, data))

    /// <summary>From one group's form to another's, by the moments under AnchorAlike.</summary>
    /// <param name="anchor">The columns that all groups take in the same form.</param>
    /// <param name="score">The columns whose sum is the score.</param>
    /// <param name="source">The group whose form is converted.</param>
    /// <param name="target">The group whose scale it is put on.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let groups (anchor: string list) (score: string list) (source: string) (target: string) (data: Summary) : Equating =
        groupsWith (Settings()) anchor score source target data

/// Checks this installation on random designs.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Verification =
    /// <summary>Runs so many cases, with the seed, threads, progress and cancellation of the settings.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="cases">The number of random designs, from 1 to 100,000.</param>
    /// <exception cref="T:Wilks.DesignException">The number is out of range, or a setting cannot apply.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let run (settings: Settings) (cases: int) : VerificationReport =
        VerificationReport.Of(call "verification" [] settings, cases, fun law -> law.UpperTail)

    /// <summary>Audits the default verdict on so many whole studies, drawn at random with a known truth.</summary>
    /// <param name="settings">The seed of the first study, the threads, and any progress and cancellation.</param>
    /// <param name="studies">The number of studies, from 1 to 100,000.</param>
    /// <param name="folder">Where a failed audit writes the scores that show its faults.</param>
    /// <exception cref="T:Wilks.DesignException">The number is out of range, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.InputException">A file cannot be written.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let audit (settings: Settings) (studies: int) (folder: string) : VerificationReport =
        VerificationReport.Audit(call "an audit" [] settings, studies, present "folder" folder)
