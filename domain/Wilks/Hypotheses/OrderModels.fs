/// Forms in counterbalanced orders. The orders are blocks: each has a level of its own, and all share their covariances.
module internal Wilks.OrderModels

open Wilks.Kernel

/// The order that each group's name spells.
let design (frame: Frame) : Counterbalancing =
    let forms = Option.ofObj frame.Traits.OrderedForms |> Option.defaultValue (Seq.toArray frame.Variables)

    let places (group: string) =
        match Tables.FormOrders.Places(group, forms) with
        | NonNull found -> [| for name in frame.Variables -> found[System.Array.IndexOf(forms, name)] |]
        | Null when group = "" ->
            refuse $"The data say nothing of orders. Name the column that does with {Remedy.Order}."
        | Null ->
            let example = String.concat "-" (Seq.truncate 6 frame.Variables)

            refuse (
                $"{Phrases.Printable frame.Source}: the order {Phrases.Quote group} does not name each of {Phrases.List(frame.Variables, 8)} once. "
                + $"Write the forms in turn, as in {Phrases.Printable example}, or choose the forms with {Remedy.Columns}. The columns must be forms, and not periods."
            )

    require
        (not (Seq.forall Tables.ColumnNames.IsPeriod forms))
        $"{Phrases.Printable frame.Source}: {Phrases.List(forms, 4)} are named as periods, but each column must be one form, or practice passes for a difference between forms. Give each form a column, and its own name; or give each score a row, with {Remedy.Layout}."

    SymmetricModels.checkedSets frame AllColumns |> ignore
    Counterbalancing [| for group in frame.Groups -> places group |]

/// The degrees of freedom that the orders' own means leave to the covariances.
let spare (data: Summary) : float = data.Sample.Count - float data.Groups.Count

/// One group for each order, however it was spelt.
let merged (data: Summary) : Summary =
    require
        (spare data > 0.0)
        $"{Phrases.Printable data.Provenance.Name}: no two people took the forms in the same order, so the orders leave no error to test against. If each form came equally often in each place, delete the column of orders: practice then adds only noise."

    let orders =
        [| for group in data.Groups -> Option.ofObj (Tables.FormOrders.Places(group, data.Variables)) |]

    let distinct = Array.distinct orders

    if distinct.Length < orders.Length && Array.forall Option.isSome orders then
        let names = distinct |> Array.map (fun order -> data.Groups[Array.findIndex ((=) order) orders])
        Tables.Reshaping.Regroup(data, names, orders |> Array.map (fun order -> Array.findIndex ((=) order) distinct))
    else
        data

let build (frame: Frame) (model: OrderModel) : Model =
    let orders = design frame
    let vc = SymmetricModels.build frame AllColumns SymmetricModels.EachItsOwn SymmetricModels.OneCovariance

    match model with
    | OrderModel.Parallel -> orders.Within(vc, false)
    | OrderModel.Additive -> orders.Within(vc, true)
    | OrderModel.EqualCovariances -> vc
    | OrderModel.Unrestricted -> GroupModels.build frame [ GroupModels.forAll frame frame.AllColumns Intercept.Own ]
