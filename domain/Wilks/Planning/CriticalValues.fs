namespace Wilks

open System.Collections.Generic

/// The exact critical values of every test of an analysis, for given sample sizes.
[<Sealed>]
type CriticalValues internal (alpha: float, counts: float array, tests: CriticalValue list) =
    inherit Report(lazy (CriticalPage.content alpha counts tests))

    /// The tests, in the order of the analysis.
    member _.Tests: IReadOnlyList<CriticalValue> = List.toArray tests

    /// Groups are named 1, 2 and so on.
    static member internal Of
        (alpha: float, variables: string seq, sizes: int64 seq, ask: Frame -> Question)
        : CriticalValues =
        let alpha, counts, source =
            Settings(Alpha = alpha).Frozen().Alpha, [| for n in sizes -> float n |], "The design"

        require
            (counts.Length > 0 && Array.sum counts <= Limits.People)
            "Give the size of each sample, up to 1e15 in all."

        let groups = if counts.Length = 1 then [| "" |] else Array.init counts.Length (fun g -> string (g + 1))

        let frame =
            {
                Variables = Names.OfVariables(variables, source)
                Groups = groups
                Provenance = Tables.Provenance(source)
                Traits = Tables.Traits.Plain
            }

        Limits.CheckShape(frame.P, frame.K, source)
        let question = ask frame

        let models =
            dict
                [
                    for id, hypothesis in Questions.hypotheses frame question ->
                        hypothesis, (id, CompiledModel.Of(frame, hypothesis))
                ]

        for g, n in Array.indexed counts do
            if n <= float frame.P then
                Diagnosis.tooFewRows frame g n (int64 frame.P + 1L)

        let critical (pair: Pair) =
            let (innerId, inner), (outerId, outer) = models[pair.Inner], models[pair.Outer]
            let law = Nesting.law inner outer counts

            if inner.Model.Pattern.Parameters = outer.Model.Pattern.Parameters then
                None
            else
                law 0
                |> Option.map (fun exact ->
                    CriticalValue(
                        innerId,
                        outerId,
                        Array.sum counts,
                        alpha,
                        exact,
                        Nesting.bartlettReduction inner outer counts |> Option.bind law
                    ))

        CriticalValues(alpha, counts, List.distinct (question.Tests @ question.Factors) |> List.choose critical)

    static member internal OfSymmetry(alpha: float, forms: Forms, sizes: int64 seq) : CriticalValues =
        match Layouts.columns forms with
        | Some columns -> CriticalValues.Of(alpha, columns, sizes, fun frame -> Questions.symmetry frame forms)
        | None -> refuse "There are no data to take the columns from. Name the forms in Sets or Crossed."
