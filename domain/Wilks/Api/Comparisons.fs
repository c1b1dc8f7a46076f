namespace Wilks

open Wilks.Guard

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

    /// <summary>Ranks several models by AIC, and tests each pair that is nested.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="models">From 2 to 12 models.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.WilksException">A model cannot be fitted to these data, or a setting cannot apply.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let rankWith (settings: Settings) (models: Hypothesis seq) (data: Summary) : ModelRanking =
        let call, all = forComparison settings, each "models" models |> List.map (hypothesis "models")
        on data (fun data -> ModelRanking.Of(call, all, data))

    /// <summary>The same with the default settings.</summary>
    /// <param name="models">From 2 to 12 models.</param>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.WilksException">A model cannot be fitted to these data.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let rank (models: Hypothesis seq) (data: Summary) : ModelRanking = rankWith (Settings()) models data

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
