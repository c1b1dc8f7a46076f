namespace Wilks

open System.Collections.Generic
open Wilks.Kernel

/// The exact critical value of one test on complete data.
[<Sealed; StructuredFormatDisplay("{Display}")>]
type CriticalValue
    internal (inner: string, outer: string, n: float, alpha: float, law: NullLaw, modified: NullLaw option) =
    let statistic = law.CriticalValue alpha
    let bartlett = modified |> Option.map _.CriticalValue(alpha)

    /// The null model's name.
    member _.Null: string = inner

    /// The alternative's name.
    member _.Alternative: string = outer

    /// The test rejects when -2 ln λ exceeds this.
    member _.Statistic: float = statistic

    /// The test rejects when λ^(2/N) falls below this.
    member _.Criterion: float = exp (-statistic / n)

    /// The critical value of Bartlett's modified statistic; NaN where it is not recommended.
    member _.BartlettStatistic: float = defaultArg bartlett nan

    /// The critical value that the chi-square approximation would use.
    member _.ChiSquare: float = ChiSquare.CriticalValue(float law.DegreesOfFreedom, alpha)

    /// The exact law.
    member _.Law: NullLaw = law

    member internal _.Modified: NullLaw option = modified

    /// The test and its critical value.
    override _.ToString() : string = $"{inner} / {outer}: {Show.decimals 4 statistic}"

    member internal this.Display: string = this.ToString()

module internal CriticalPage =
    let content (alpha: float) (counts: float array) (tests: CriticalValue list) : Content =
        let trueLevel (test: CriticalValue) = test.Law.LogUpperTail test.ChiSquare
        let withBartlett = tests |> List.exists _.Modified.IsSome

        let row (test: CriticalValue) =
            [
                $"{test.Null} / {test.Alternative}"
                string test.Law.DegreesOfFreedom
                Show.decimals 4 test.Statistic
                if test.Criterion >= 0.01 then
                    Show.decimals 4 test.Criterion
                else
                    Show.probability (-test.Statistic / Array.sum counts)
                if withBartlett then
                    if test.Modified.IsSome then Show.decimals 4 test.BartlettStatistic else ""
                Show.decimals 3 test.ChiSquare
                Show.probability (trueLevel test)
            ]

        let fields (test: CriticalValue) =
            [
                "null", Json.Text test.Null
                "alternative", Json.Text test.Alternative
                "df", Json.whole test.Law.DegreesOfFreedom
                "statistic", Json.Number test.Statistic
                "criterion", Json.Number test.Criterion
                "chiSquare", Json.Number test.ChiSquare
                "chiSquareLevel", Json.Number(exp (trueLevel test))
                "box", Json.Object(Fields.box test.Law)
                for law in Option.toList test.Modified do
                    "bartlett",
                    Json.Object [ "statistic", Json.Number test.BartlettStatistic; "box", Json.Object(Fields.box law) ]
            ]

        let blocks =
            [
                Verdict
                    $"Exact critical values at alpha = {Phrases.Number alpha}, for N = {Phrases.List(Seq.map Show.count counts)}."
                Table(
                    [
                        "Null / alternative"
                        "df"
                        "-2 ln λ"
                        "λ^(2/N)"
                        (if withBartlett then "Bartlett" else "")
                        "χ²"
                        "its level"
                    ]
                    |> List.filter ((<>) ""),
                    List.map row tests
                )
                Paragraph
                    "A test rejects above the statistic, or below λ^(2/N). The last column is how often the chi-square value would reject a true hypothesis."
            ]

        {
            Title = "Critical values"
            Notes = []
            Caveats = []
            Inputs = []
            Blocks = fun _ -> blocks
            Fields =
                fun () ->
                    [ "n", Json.Number(Array.sum counts); "alpha", Json.Number alpha; "tests", Json.each fields tests ]
        }

/// The exact critical values of every test of an analysis, for given sample sizes.
[<Sealed>]
type CriticalValues internal (alpha: float, counts: float array, tests: CriticalValue list) =
    inherit Report(CriticalPage.content alpha counts tests)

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
                Source = source
            }

        Limits.CheckShape(frame.P, frame.K, source)
        let question = ask frame

        let models =
            dict
                [
                    for id, hypothesis in Questions.hypotheses frame question ->
                        hypothesis, (id, Checked.Of(frame, hypothesis))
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
        match Compile.columnsOf [ Parallel forms ] with
        | Some columns -> CriticalValues.Of(alpha, columns, sizes, fun frame -> Questions.symmetry frame forms)
        | None -> refuse "There are no data to take the columns from. Name the forms in Sets or Crossed."
