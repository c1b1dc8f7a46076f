namespace Wilks

open Wilks.Tables

/// One or two outlying rows that decide the verdict or dominate the estimates, and the headline without them.
[<NoComparison>]
type internal DecisiveRows = { Rows: KeptRow list; Without: LikelihoodRatio; ChangeVerdict: bool }

module internal Decisive =
    /// A reader can look up this many; more are a matter of the scores' law.
    [<Literal>]
    let private MostRows = 2

    /// A row that gives this share of the scatter in its direction raises a standard deviation by 15%.
    [<Literal>]
    let private DominantLeverage = 0.25

    let private judge (study: Study) (call: Call) (outliers: FarRow list) : DecisiveRows option =
        let pair, rows = study.Headline.Pair, List.map _.Row outliers
        let dominate = outliers |> List.forall (fun far -> far.Leverage >= DominantLeverage)

        let finding (without: LikelihoodRatio) =
            {
                Rows = rows
                Without = without
                ChangeVerdict = study.Rejects without <> study.Rejects study.Headline.Ratio
            }

        // The rest may be too few to fit, or singular.
        Option.ofObj (Reshaping.Without(study.Data, rows))
        |> Option.bind (fun rest -> attempt (fun () -> Studies.test call pair.Inner pair.Outer rest) |> Result.toOption)
        |> Option.map finding
        |> Option.filter (fun found -> found.ChangeVerdict || dominate)

    /// The fewest rows that change the verdict; or else those that dominate.
    let find (study: Study) (call: Call) : DecisiveRows option =
        let outliers = List.truncate MostRows study.Shape.Outliers
        let candidates = [ for count in 1 .. outliers.Length -> List.take count outliers ]
        let found = call.InTurn(candidates, judge study) |> List.choose id
        found |> List.tryFind _.ChangeVerdict |> Option.orElse (List.tryLast found)
