namespace Wilks

open System.Collections.Generic

/// The names that a hypothesis meets. Past this point, columns and groups are positions.
[<NoComparison>]
type internal Frame =
    {
        Variables: IReadOnlyList<string>
        Groups: IReadOnlyList<string>
        Source: string
    }

    member frame.P: int = frame.Variables.Count
    member frame.K: int = frame.Groups.Count
    member frame.AllColumns: int array = Array.init frame.P id
    member frame.AllGroups: int array = Array.init frame.K id

    member frame.Columns(names: string seq) : int array = Names.Find(frame.Variables, names, "column", frame.Source)

    static member Of(data: Summary) : Frame =
        {
            Variables = data.Variables
            Groups = data.Groups
            Source = data.Provenance.Name
        }

[<AutoOpen>]
module internal Refusals =
    let refuse (message: string) : 'T = raise (DesignException message)

    let require (condition: bool) (message: string) : unit =
        if not condition then
            refuse message

    /// One label for a tuple of small numbers: a cell of groups, and then two columns or sets.
    let label (cell: int) (first: int) (second: int) : int64 =
        (int64 cell <<< 32) ||| (int64 first <<< 16) ||| int64 second
