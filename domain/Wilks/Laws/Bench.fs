namespace Wilks

open System.Collections.Concurrent
open Wilks.Kernel
open Wilks.Tables

/// Some models fitted to one set of rows, with what those rows show. Each test among them gets its law once.
[<Sealed>]
type internal Bench private (fits: Fit list, shape: Shape, far: FarRows option) =
    let laws = ConcurrentDictionary<Hypothesis * Hypothesis, Evidence>()

    member _.Fits: Fit list = fits
    member _.Data: Summary = fits.Head.Data
    member _.Shape: Shape = shape
    member _.Far: FarRows option = far

    /// The same without any far rows.
    member bench.Bulk: Bench = far |> Option.map _.Rest |> Option.defaultValue bench

    member _.TryFit(hypothesis: Hypothesis) : Fit option = fits |> List.tryFind (fun fit -> fit.Hypothesis = hypothesis)

    member bench.Fit(hypothesis: Hypothesis) : Fit = (bench.TryFit hypothesis).Value

    /// Whether both models are here, and the data tell them apart.
    member bench.CanTest(pair: Pair) : bool =
        match bench.TryFit pair.Inner, bench.TryFit pair.Outer with
        | Some inner, Some outer -> outer.Parameters > inner.Parameters
        | _ -> false

    member bench.Observed(pair: Pair) : Observed =
        let plain = Observed.Plain(bench.Fit pair.Inner, bench.Fit pair.Outer)
        defaultArg plain.Modified plain

    /// A test by its own law. A simulated one is settled at the call's alpha.
    member bench.Own(call: Call, pair: Pair) : Evidence =
        laws.GetOrAdd((pair.Inner, pair.Outer), (fun _ -> Calibration.best call shape (bench.Observed pair)))

    /// For rows of which none is to be set aside.
    static member Plain(fits: Fit list, shape: Shape) : Bench = Bench(fits, shape, None)

    /// With the far rows under a test's null, where the law is ours to choose and the other rows allow that test.
    static member Of(call: Call, test: Pair, fits: Fit list, shape: Shape) : Bench =
        let whole = Bench.Plain(fits, shape)
        let data, nullFit = whole.Data, whole.Fit test.Inner

        let without (rows: WeighedRows) (places: int array) : FarRows option =
            let far = [ for place in places -> rows[place] ]

            let judge (rest: Summary) =
                let refitted = MaximumLikelihood.again call fits rest

                if Bench.Plain(refitted, shape).CanTest test then
                    let others = Bench.Plain(refitted, Normality.check call (List.maxBy _.Parameters refitted))

                    Some
                        {
                            Rows = far
                            Scores = places |> Array.map (Array.get rows.Weighted)
                            Rest = others
                        }
                else
                    None

            Option.ofObj (Reshaping.Without(data, far)) |> Option.bind judge

        // So few people can look normal even with a gross typo.
        let isTiny = Array.min data.Sample.Counts < 20.0

        match data.Rows with
        | NonNull rows when call.Settings.ChoosesLaw && (shape.Tails.IsNotNormal || isTiny) ->
            match
                Outliers(rows.Weighted, rows.AreAll, data.Sample, nullFit.Compiled.Model, call.Work).Find nullFit.Point
            with
            | [||] -> whole
            | places -> Bench(fits, shape, without rows places)
        | _ -> whole

/// Rows that lie so far out that no law but a permutation's holds with them, and the same models without them.
and [<NoComparison; NoEquality>] internal FarRows = { Rows: KeptRow list; Scores: Row array; Rest: Bench }
