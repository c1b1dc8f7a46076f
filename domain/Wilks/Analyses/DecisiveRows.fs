namespace Wilks

open Wilks.Tables

/// One or two outlying rows that decide the verdict or dominate the estimates, and the headline without them.
[<NoComparison>]
type internal DecisiveRows = { Rows: KeptRow list; Without: LikelihoodRatio; ChangeVerdict: bool }

module internal Decisive =
    let private judge (study: Study) (call: Call) (outliers: FarRow list) : DecisiveRows option =
        let pair, whole, rows = study.Headline.Pair, study.Headline.Ratio, List.map _.Row outliers
        let dominate = outliers |> List.forall (fun far -> far.Leverage >= 0.25)
        let rest () = rows |> List.fold (fun data row -> Reshaping.Without(data, row)) study.Data

        // The rest may be too few to fit, or singular.
        match attempt (rest >> Studies.test call pair.Inner pair.Outer) with
        | Ok without when dominate || study.Rejects without <> study.Rejects whole ->
            Some { Rows = rows; Without = without; ChangeVerdict = study.Rejects without <> study.Rejects whole }
        | Ok _
        | Error _ -> None

    /// The fewest rows that change the verdict; or else those that dominate.
    let find (study: Study) (call: Call) : DecisiveRows option =
        let outliers = study.Shape.Outliers
        let candidates = [ for count in 1 .. outliers.Length -> List.take count outliers ]
        let found = call.InTurn(candidates, judge study) |> List.choose id
        found |> List.tryFind _.ChangeVerdict |> Option.orElse (List.tryLast found)
