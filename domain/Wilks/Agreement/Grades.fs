/// The order that the names of categories suggest.
module internal Wilks.Grades

/// Words that grade, each from its low end. They only hint; confusions that run in a chain show grades in any language.
let private grades: string list list =
    [
        [ "none"; "absent"; "normal"; "minimal"; "mild"; "moderate"; "marked"; "severe" ]
        [ "very low"; "low"; "medium"; "moderate"; "intermediate"; "high"; "very high" ]
        [ "very poor"; "poor"; "fair"; "average"; "good"; "very good"; "excellent" ]
        [ "never"; "rarely"; "sometimes"; "often"; "always" ]
        [ "strongly disagree"; "disagree"; "neutral"; "agree"; "strongly agree" ]
        [ "0"; "i"; "ii"; "iii"; "iv"; "v"; "vi" ]
        [ "negative"; "neg"; "neutral"; "neu"; "equivocal"; "positive"; "pos" ]
    ]

/// The places of the names, from the lowest.
let orderOf (names: string array) : int array option =
    let byWords (scale: string list) =
        let places = names |> Array.map (fun name -> List.tryFindIndex ((=) (name.ToLowerInvariant())) scale)

        if Array.contains None places then
            None
        else
            Some(Array.sortBy (Array.get places) (Kernel.Vectors.Indices names.Length))

    match List.tryPick byWords grades with
    | None when Array.forall (String.exists System.Char.IsDigit) names -> Option.ofObj (Tables.LabelOrder.Of names)
    | found -> found
