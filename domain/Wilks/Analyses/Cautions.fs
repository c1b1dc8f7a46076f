/// What a reader should know before trusting a result.
module internal Wilks.Cautions

open Wilks.Kernel

let incomplete (data: Summary) : string list =
    [
        if not data.Sample.IsComplete then
            $"{Show.count (float data.IncompleteCount)} of {Show.count (float data.Count)} rows are incomplete. All are used, assuming that values are missing at random."
    ]

/// Mardia's test, on the rows that the reader kept. A large sample finds any departure, so it must also be 5% or more.
let private kurtosis (data: Summary) =
    [
        match Resampling.rowsOf data |> Option.bind (fun rows -> Kurtosis.Of rows.CompleteRows |> Option.ofObj) with
        | Some k when abs k.Z > 2.58 && abs (k.Relative - 1.0) > 0.05 ->
            let tails, effect = if k.Z > 0.0 then "heavier", "small" else "lighter", "large"

            $"The scores have {tails} tails than normal ones (Mardia's kurtosis is {Show.decimals 2 k.Relative} times its normal value, "
            + $"z = {Show.decimals 1 k.Z}), so p-values about covariances may be too {effect}. --resample permutation does not assume normality."
        | _ -> ()
    ]

let ofFits (fits: Fit list) : string list =
    let data = fits.Head.Data
    let p = float data.Variables.Count
    let unknown (fit: Fit) = fit.Checked.Model.Pattern.Parameters - fit.Parameters

    let scarce =
        data.Sample.Strata
        |> Seq.exists (fun stratum -> stratum.IsComplete data.Variables.Count && stratum.Moments.Count <= p)

    [
        if not data.HasMeans then
            "The data give no means, so only tests that need none were run."

        match fits |> List.filter (fun fit -> not (Precision.IsAvailable(data.Sample, fit.Checked.Model.Pattern))) with
        | [] -> ()
        | large ->
            $"Standard errors and intervals under {Phrases.List(large |> Seq.map _.Checked.Name)} are unknown: they are not computed past {Show.count Curvature.MostParameters} parameters."

        let widest = List.maxBy unknown fits

        if unknown widest > 0 then
            $"""The data cannot identify {Phrases.Count(float (unknown widest), "parameter")} of the model {widest.Checked.Name}, as when two columns """
            + "are never seen together. They are reported as unknown, and are left out of the degrees of freedom."

        if
            scarce
            && not data.Sample.IsComplete
            && fits |> List.exists _.Checked.Model.Pattern.HasFreeCovariances
        then
            "There are no more complete rows than columns, so the free likelihood has spikes at singular matrices. The fit is its regular, interior maximum."
    ]

let ofStudy (study: Study) : string list =
    let tests = List.map snd study.Tests
    let resampled = tests |> List.choose _.Resamples

    let failures =
        resampled
        |> List.map (fun r -> r.Values |> Array.filter Option.isNone |> Array.length)
        |> List.fold max 0

    [
        yield! study.Data.Notes
        yield! ofFits study.Fits

        if resampled |> List.forall _.Method.IsParametric then
            yield! kurtosis study.Data

        if study.Settings.PMethod.IsPermutation && resampled |> List.exists _.Method.IsBootstrap then
            "Tests whose null makes nothing exchangeable were given the bootstrap instead of permutations."

        if failures > 0 then
            $"{failures} of {study.Settings.Replicates} resamples could not be fitted. They count as exceeding the observed statistic, which can only raise p."

        if not resampled.IsEmpty && 1.0 / float (study.Settings.Replicates + 1) > study.Settings.Alpha then
            "With so few replicates no p-value can fall below alpha. Raise --replicates."
    ]
