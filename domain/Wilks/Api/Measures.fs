namespace Wilks

open Wilks.Guard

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
            on data (SumStudies.run (call "reliability" [ Resampling; ChosenLaw; ChosenFit; ChosenLevel ] settings))
        )

    /// <summary>Are the forms tau-equivalent or congeneric, and how reliable is their sum?</summary>
    /// <param name="data">The summary of the scores.</param>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let test (data: Summary) : LadderAnalysis = testWith (Settings()) data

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
