/// Designs from their parts, and columns for designs that have no data.
module internal Wilks.Layouts

let design (anchor: string list) (subtests: Subtest list) : Design =
    match anchor, subtests with
    | [], [] -> NoAnchor
    | _, [] -> Anchor anchor
    | _, _ -> Shared(anchor, subtests)

/// The columns that some forms name; None for all the data's.
let columns (forms: Forms) : string list option =
    match forms with
    | AllColumns -> None
    | Sets sets
    | Crossed sets -> Some(List.concat sets)

/// Runs of columns named x1, x2 and so on, one for each size.
let consecutive (sizes: int list) : string list list =
    let starts = List.scan (+) 0 sizes
    [ for start, finish in List.pairwise starts -> [ for j in start + 1 .. finish -> $"x{j}" ] ]
