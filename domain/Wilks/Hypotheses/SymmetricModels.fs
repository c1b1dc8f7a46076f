/// Wilks's and Votaw's models. Helmert's rotation splits each set into its total and its contrasts. The totals
/// are one Wishart block; the contrasts of a set, or of all crossed sets together, are replicas of another.
module internal Wilks.SymmetricModels

open Wilks.Kernel

type FormMeans =
    | EqualInSets
    | EachItsOwn

type Across =
    | EachGroupApart
    | OneCovariance
    | OneDistribution

let sets (frame: Frame) (forms: Forms) : int array array =
    match forms with
    | AllColumns -> [| frame.AllColumns |]
    | Sets named
    | Crossed named -> [| for set in named -> frame.Columns set |]

let checkedSets (frame: Frame) (forms: Forms) : int array array =
    let sets = sets frame forms
    require (sets |> Array.forall (Array.isEmpty >> not)) "A set of forms is empty. Name at least one column in each."

    // A column in two sets is refused by name.
    let named = frame.Columns [ for j in Array.concat sets -> frame.Variables[j] ]

    if named.Length <> frame.P then
        refuse
            $"The sets must hold each of {Phrases.List frame.Variables} once. Give an outside criterion a set of its own."

    if sets |> Array.forall (fun set -> set.Length = 1) then
        refuse (
            $"There is nothing to compare: no set has two forms (the columns are {Phrases.List frame.Variables}). "
            + $"Name two or more in one set; if each row holds one score, use {Remedy.Layout}."
        )

    if forms.IsCrossed && sets |> Array.exists (fun set -> set.Length <> sets[0].Length) then
        let sizes = Phrases.List(sets |> Seq.map (fun set -> string set.Length))
        refuse $"Crossed sets need one column for each occasion, so they must be of one size, not {sizes}."

    sets

let build (frame: Frame) (forms: Forms) (formMeans: FormMeans) (across: Across) : Model =
    let sets, equalMeans = checkedSets frame forms, formMeans = EqualInSets
    let setOf, occasionOf = Array.zeroCreate frame.P, Array.zeroCreate frame.P

    for a, set in Array.indexed sets do
        for i, column in Array.indexed set do
            setOf[column] <- a
            occasionOf[column] <- if forms.IsCrossed then i else column

    let mean group i =
        label (if across = OneDistribution then 0 else group) 0 (if equalMeans then setOf[i] else i)

    let covariance group i j =
        let cell = if across = EachGroupApart then group else 0
        let sameOccasion = if occasionOf[i] = occasionOf[j] then 1 else 0
        label (2 * cell + sameOccasion) (min setOf[i] setOf[j]) (max setOf[i] setOf[j])

    let totals =
        Replica(Array.map Array.head sets, if across = OneDistribution then Intercept.Common else Intercept.Own)

    let contrasts (together: int array array) =
        [|
            for columns in together |> Array.transpose |> Array.tail ->
                Replica(columns, if equalMeans then Intercept.Zero else Intercept.Own)
        |]

    let blocks = if forms.IsCrossed then [| sets |] else Array.chunkBySize 1 sets

    let cells =
        if across = EachGroupApart then
            Array.chunkBySize 1 frame.AllGroups
        else
            [| frame.AllGroups |]

    let stages =
        [|
            for cell in cells do
                for replicas in Array.append [| [| totals |] |] (Array.map contrasts blocks) do
                    if replicas.Length > 0 then
                        Stage(cell, [||], replicas)
        |]

    let means = LinearPattern.MeanLabels(frame.P, frame.K, mean)
    let covariances = LinearPattern.CovarianceLabels(frame.P, frame.K, covariance)
    Model(LinearPattern(frame.P, frame.K, means, covariances), ClosedForm(Helmert(frame.P, sets), stages))
