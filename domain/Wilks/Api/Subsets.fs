namespace Wilks

open System
open System.Collections.Generic

/// One analysis for each subset of a table. Its report leads with a line for each.
[<Sealed>]
type SubsetsAnalysis internal (column: string, results: SubsetResult list) =
    inherit Report(lazy (SubsetsPage.content column results))

    /// The column that tells the subsets apart.
    member _.Column: string = column

    /// Each subset's report, or why it has none.
    member _.Results: IReadOnlyList<SubsetResult> = List.toArray results

    member internal _.Verdict: string = SubsetsPage.verdict column results

/// One analysis for each site, subgroup or outcome, from the subsets that Summary.FromFileBy or Summary.FromFileEach reads.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Subsets =
    /// <summary>Analyses each subset. One that is refused gets its reason, and does not stop the rest.</summary>
    /// <param name="analysis">Any analysis of a summary.</param>
    /// <param name="subsets">The subsets.</param>
    /// <exception cref="T:Wilks.WilksException">No subset could be analysed; this is the first one's refusal.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    let analyse (analysis: Summary -> #Report) (subsets: Subset seq) : SubsetsAnalysis =
        let all, run = Guard.each "subsets" subsets, Guard.present "analysis" analysis
        require (not all.IsEmpty) "There are no subsets to analyse."

        let resultOf (subset: Subset) =
            match subset.Data with
            | NonNull data -> SubsetResult(subset.Name, attempt (fun () -> run data :> Report))
            | Null -> SubsetResult(subset.Name, Error(nonNull subset.Refusal))

        let results = List.map resultOf all

        match results.Head.Result with
        | Error refusal when results |> List.forall _.Result.IsError -> raise refusal
        | _ -> SubsetsAnalysis(all.Head.Column, results)

/// One analysis for each site, subgroup or outcome, from the subsets that Summary.FromFileBy or Summary.FromFileEach reads.
[<AbstractClass; Sealed>]
type Subsets =
    /// <summary>Analyses each subset. One that is refused gets its reason, and does not stop the rest.</summary>
    /// <param name="subsets">The subsets.</param>
    /// <param name="analysis">Any analysis of a summary.</param>
    /// <exception cref="T:Wilks.WilksException">No subset could be analysed; this is the first one's refusal.</exception>
    /// <exception cref="T:System.ArgumentNullException">An argument is null.</exception>
    static member Analyse(subsets: IEnumerable<Subset>, analysis: Func<Summary, Report>) : SubsetsAnalysis =
        Subsets.analyse (Guard.present "analysis" analysis).Invoke subsets
