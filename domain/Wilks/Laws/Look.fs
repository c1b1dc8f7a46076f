namespace Wilks

open Wilks.Tables

/// A valid p-value for a hypothesis, with its share of alpha.
[<NoComparison>]
type internal Look =
    {
        /// What it looks at: in JSON, and in a table.
        Name: string
        Label: string
        /// What it shows if it rejects, as a clause.
        Shows: string
        LogP: float
        /// The standard error of a simulated p-value.
        Error: float
        Share: float
        /// Whether it only backs up the likelihood ratio, as single forms do.
        IsAside: bool
        /// The far rows that it leaves out.
        Without: KeptRow list
    }

    /// ln(p/share). The least of these is Bonferroni's weighted p-value.
    member look.Weighed: float = min 0.0 (look.LogP - log look.Share)

    static member Clearest(looks: Look list) : Look option = looks |> List.sortBy _.Weighed |> List.tryHead
