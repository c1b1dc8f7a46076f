namespace Wilks

open Wilks.Guard
open Wilks.Tables

/// Populations for power analysis. The type's own methods build them from moments.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Population =
    /// <summary>Takes pilot data's estimates for the truth, with settings for their fit.</summary>
    /// <param name="settings">The level, the methods, the seed, and any progress and cancellation.</param>
    /// <param name="pilot">The pilot data.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofPilotWith (settings: Settings) (pilot: Summary) : Population =
        let call = Guard.call "the fit of a pilot" [ Guard.ChosenFit; Guard.ChosenLevel ] settings

        let fit = on (present "pilot" pilot) (MaximumLikelihood.ofHypothesis call Unrestricted)

        let means = if pilot.HasMeans then [] else [ "The pilot gives no means, so they are taken as zero." ]
        Population.OfPilot(pilot, fit.Point, means @ Cautions.ofOrders pilot)

    /// <summary>Takes pilot data's estimates for the truth, and their groups and patterns of missing values for the design.</summary>
    /// <param name="pilot">The pilot data.</param>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or group.</exception>
    /// <exception cref="T:Wilks.DesignException">The data cannot answer this question, or a setting cannot apply.</exception>
    /// <exception cref="T:Wilks.TooFewRowsException">A sample is too small for the model.</exception>
    /// <exception cref="T:Wilks.SingularDataException">A column is constant, or a combination of others.</exception>
    /// <exception cref="T:Wilks.ConvergenceException">The likelihood has no maximum, or the fit did not reach it.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofPilot (pilot: Summary) : Population = ofPilotWith (Settings()) pilot

    /// <summary>Reads a population file; or pilot data in any format, with these options.</summary>
    /// <param name="options">How to read the data.</param>
    /// <param name="path">The path of the file.</param>
    /// <exception cref="T:Wilks.InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="T:System.OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofFileWith (options: ReadOptions) (path: string) : Population =
        let contents = DataFile.Read(path, Applicability.OrDefault(Guard.present "options" options))

        match contents.Population with
        | NonNull population -> population
        | Null -> ofPilotWith (Settings(Cancellation = options.Cancellation)) (nonNull contents.Scores)

    /// <summary>Reads a population file, or pilot data in any format.</summary>
    /// <param name="path">The path of the file.</param>
    /// <exception cref="T:Wilks.InputException">The data cannot be read as they are, or an option cannot apply.</exception>
    /// <exception cref="T:Wilks.UnknownNameException">The data have no such column or sheet.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let ofFile (path: string) : Population = ofFileWith (ReadOptions()) path

/// Power and sample size, for any nested pair.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Power =
    let private plan
        (settings: Settings)
        (inner: Hypothesis)
        (outer: Hypothesis)
        (population: Population)
        : Call * (Planning * Pilot.Range option) =
        let call = call "a power analysis" [ ChosenLaw; ChosenLevel ] settings
        let inner, outer = hypothesis "hypothesis" inner, hypothesis "alternative" outer
        call, Pilot.plan call inner outer (present "population" population)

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
