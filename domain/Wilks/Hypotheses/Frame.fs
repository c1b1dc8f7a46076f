namespace Wilks

open System.Collections.Generic

/// The names that a hypothesis meets. Past this point, columns and groups are positions.
[<NoComparison; NoEquality>]
type internal Frame =
    {
        Variables: IReadOnlyList<string>
        Groups: IReadOnlyList<string>
        /// What the reader knew beside the names: the table's header, and any times.
        Provenance: Tables.Provenance
        Traits: Tables.Traits
    }

    member frame.P: int = frame.Variables.Count
    member frame.K: int = frame.Groups.Count
    member frame.AllColumns: int array = Array.init frame.P id
    member frame.AllGroups: int array = Array.init frame.K id

    member frame.Source: string = frame.Provenance.Name

    member frame.Columns(names: string seq) : int array = frame.Provenance.Find(frame.Variables, names)

    /// The times that the caller gave, by the key of each column's name.
    member frame.GivenTimes: IReadOnlyDictionary<string, float> option = Option.ofObj frame.Traits.Times

    /// The codes behind the columns' names, if those are value labels.
    member frame.CodedTimes: float array option =
        Option.ofObj frame.Traits.CodedTimes
        |> Option.filter (fun codes -> frame.Variables |> Seq.forall (Names.Key >> codes.ContainsKey))
        |> Option.map (fun codes -> [| for name in frame.Variables -> codes[Names.Key name] |])

    /// The times that were given, or that the columns' names or their codes state.
    member frame.Times: float array option =
        match frame.GivenTimes with
        | None -> Option.ofObj (Tables.LabelOrder.Times frame.Variables) |> Option.orElse frame.CodedTimes
        | Some given ->
            let times =
                frame.Variables
                |> Seq.map Names.Key
                |> Seq.filter given.ContainsKey
                |> Seq.map (fun key -> given[key])

            match Seq.toArray (Seq.distinct times) with
            | all when all.Length = frame.P -> Some all
            | _ -> raise (DesignException "Some columns have no time of their own. Set the times after merging.")

    static member Of(data: Summary) : Frame =
        {
            Variables = data.Variables
            Groups = data.Groups
            Provenance = data.Provenance
            Traits = data.Traits
        }

[<AutoOpen>]
module internal Refusals =
    let refuse (message: string) : 'T = raise (DesignException message)

    let require (condition: bool) (message: string) : unit =
        if not condition then
            refuse message

    /// Work that the data may not allow, and that an analysis can do without.
    let attempt (work: unit -> 'T) : Result<'T, WilksException> =
        try
            Ok(work ())
        with :? WilksException as refusal ->
            Error refusal

    /// One label for a tuple of small numbers: a cell of groups, and then two columns or sets.
    let label (cell: int) (first: int) (second: int) : int64 =
        (int64 cell <<< 32) ||| (int64 first <<< 16) ||| int64 second
