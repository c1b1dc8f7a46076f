namespace Wilks

/// A rater or device, its place among the methods, and the columns of its replicates.
type internal Method = { Name: string; Number: int; Columns: int array }

module internal Methods =
    /// A rater with this share of the cases was not picking among them.
    [<Literal>]
    let private NearlyAll = 0.9

    /// The columns that nearly everybody has.
    let usual (data: Summary) : int array =
        Kernel.Vectors.Indices data.Variables.Count
        |> Array.filter (fun j -> data.Sample.RowsWith(0, j) >= NearlyAll * data.Sample.Count)

    /// The methods that mostly read the cases on which the usual ones lie far apart. Their differences are larger for that alone.
    let adjudicators (data: Summary) (methods: Method array) : Method array =
        let common = Set.ofArray (usual data)
        let others, further = methods |> Array.partition (_.Columns >> Array.exists common.Contains)

        match data.Rows with
        | NonNull rows when others.Length > 1 ->
            further
            |> Array.filter (fun own ->
                Kernel.Picking.SettlesDisputes(rows.Weighted, Array.map _.Columns others, own.Columns, further.Length))
        | _ -> [||]

    /// Replicates that a long table gave are the sets, unless others are named.
    let formsFor (data: Summary) (forms: Forms) : Forms =
        let read = [ for set in data.Replicates -> List.ofSeq set ]

        match forms with
        | AllColumns when not read.IsEmpty -> Sets read
        | Crossed [] when not read.IsEmpty -> Crossed read
        | Crossed [] when not (isNull data.Traits.Clustering) -> Crossed [ for name in data.Variables -> [ name ] ]
        | Crossed [] ->
            refuse
                "Only replicates can be crossed. Give each method's columns as a set, or read them from a long table."
        | AllColumns
        | Sets _
        | Crossed _ -> forms

    /// J1, J2 and J3 are the method J.
    let private stem (names: string array) =
        let isShared i = names |> Array.forall (fun name -> i < name.Length && name[i] = names[0][i])
        let length = Seq.initInfinite id |> Seq.find (isShared >> not)
        let common = names[0].Substring(0, length)

        if names.Length = 1 then names[0]
        elif common.EndsWith " #" then common[.. length - 3]
        else common.TrimEnd(' ', '_', '.', '-')

    let ofForms (frame: Frame) (forms: Forms) : Method array =
        let sets =
            if forms.IsAllColumns then
                Array.chunkBySize 1 frame.AllColumns
            else
                SymmetricModels.sets frame forms

        require
            (sets |> Array.forall (Array.isEmpty >> not))
            "A set of replicates is empty. Name at least one column in each."

        require
            (sets.Length > 1)
            $"Agreement needs two or more methods, and there is only {Phrases.List frame.Variables}. If each row holds one score, use {Remedy.Layout}."

        let names = sets |> Array.map (Array.map (fun j -> frame.Variables[j]))
        let stems = Array.map stem names
        let areTelling = not (Array.contains "" stems) && (Array.distinct stems).Length = stems.Length

        Array.mapi2
            (fun number name columns -> { Name = name; Number = number; Columns = columns })
            (if areTelling then stems else Array.map (String.concat "+") names)
            sets

    /// Every pair in the order of the columns; or each method and then the reference, which any of its columns may name.
    let pairs (frame: Frame) (reference: string | null) (methods: Method array) : (Method * Method) list =
        match reference with
        | Null ->
            [
                for i, first in Array.indexed methods do
                    for second in methods[i + 1 ..] -> first, second
            ]
        | NonNull typed ->
            let name =
                Spans.Expand(defaultIfNull frame.Variables frame.Provenance.Header, [ typed ], frame.Source)[0]

            let hasColumn (method: Method) =
                method.Columns |> Array.exists (fun j -> Names.Key frame.Variables[j] = Names.Key name)

            let byName () = methods[Names.Find(Array.map _.Name methods, name, "method", frame.Source)]
            let standard = methods |> Array.tryFind hasColumn |> Option.defaultWith byName
            [ for method in Array.except [ standard ] methods -> method, standard ]
