/// What the correlations of forms say. Margins on means and standard deviations cannot see them.
module internal Wilks.Associations

open Wilks.Kernel

type NamedCorrelation = { First: string; Second: string; Value: float }

/// Each set of forms in each group, with that group's free covariances.
let private setsOf (study: Study) =
    match study.Subject, study.Bench.Bulk.TryFit Unrestricted with
    | (OfForms forms | OfFormsInGroups forms), Some free ->
        [
            for g in 0 .. study.Data.Groups.Count - 1 do
                let covariance = free.Known.CovarianceOf g

                for set in SymmetricModels.sets (Frame.Of study.Data) forms do
                    if set.Length > 1 then
                        g, covariance, set
        ]
    | OfOrders, _ ->
        [
            for free in Option.toList (study.Bench.Bulk.TryFit(Counterbalanced OrderModel.Unrestricted)) ->
                0, free.Known.CovarianceOf 0, (Frame.Of study.Data).AllColumns
        ]
    | (OfForms _ | OfFormsInGroups _ | OfGroups _ | OfModels), _ -> []

let lowest (study: Study) : NamedCorrelation option =
    let names = study.Data.Variables

    let lower (a: Correlation) (b: Correlation) = if b.Value < a.Value then b else a

    match
        setsOf study
        |> List.choose (fun (_, covariance, set) -> Option.ofObj (Correlations.Lowest(covariance, set)))
    with
    | [] -> None
    | each ->
        let found = List.reduce lower each

        Some
            {
                First = names[found.First]
                Second = names[found.Second]
                Value = found.Value
            }

/// The forms that correlate negatively with the rest of their set.
let reversed (study: Study) : string list =
    [
        for g, covariance, set in setsOf study do
            for j in Correlations.Reversed(covariance, set, study.Data.Sample.RowsPerPair g) -> study.Data.Variables[j]
    ]
    |> List.distinct
