/// Checks of the product against itself by independent routes, on random designs.
module internal Wilks.SelfCheck

open System
open System.Text.Json.Serialization
open MathNet.Numerics.Distributions
open Wilks.Kernel

/// Three nested hypotheses, and rows for them.
[<NoComparison>]
type private Case =
    {
        Chain: Hypothesis list
        Names: string list
        Rows: (string * float array) array
    }

/// A property, its largest error in one case, and the error that it may have.
[<JsonConverter(typeof<TextConverter>)>]
type Outcome = { Property: string; Error: float; Tolerance: float }

/// How one property fared over all the cases.
type Tally = { Worst: Outcome; Cases: int; Held: int }

[<Literal>]
let private Draws = 500

let private design (random: Random) =
    let names p = List.concat (Layouts.consecutive [ p ])
    let pick (options: 'T list) = options[random.Next options.Length]

    let forms =
        if random.Next 2 = 0 then
            Sets(Layouts.consecutive (random.Next(2, 5) :: List.init (random.Next 3) (fun _ -> random.Next(1, 4))))
        else
            Crossed(Layouts.consecutive (List.replicate (random.Next(2, 4)) (random.Next(2, 4))))

    let columns, p = Option.get (Compile.columnsOf [ Parallel forms ]), random.Next(4, 7)
    let anchor = names (random.Next(1, 3))
    let subtest = { Columns = [ "x3" ]; Groups = [ "1"; "2" ] }

    let replicates =
        pick [ Sets; Crossed ] (Layouts.consecutive (List.replicate (random.Next(2, 4)) (random.Next(2, 4))))

    let readings = Option.get (Layouts.columns replicates)
    let means = pick [ Means.Equal; Means.Zero ]

    pick
        [
            [ Parallel forms; EqualCovariances forms; Unrestricted ], columns, 1
            [ ParallelAndAlike forms; ParallelWithCommonCovariance forms; Parallel forms ], columns, random.Next(2, 4)
            [ GroupsAlike; CommonCovarianceAndAnchorMean anchor; AnchorAlike anchor ], names p, random.Next(2, 5)
            [ CommonCovariance; CommonAnchorCovariance anchor; Unrestricted ], names p, random.Next(2, 5)
            [ Interchangeable replicates; SameSpread replicates; SamePrecision replicates ], readings, 1
            [ SameSpread replicates; SamePrecision replicates; Replicated replicates ], readings, 1
            List.map Counterbalanced [ OrderModel.Parallel; OrderModel.Additive; OrderModel.Unrestricted ],
            names p,
            random.Next(2, p + 1)
            [
                Patterned(Means.Common(pick [ Means.Equal; Means.Free ]), Covariances.Common Covariances.Compound)
                Patterned(Means.Free, Covariances.Common Covariances.HuynhFeldt)
                Patterned(Means.Free, pick [ Covariances.Common Covariances.Free; Covariances.Free ])
            ],
            names p,
            random.Next(2, 4)
            [ GroupsAlike; SubtestsAlike(anchor, [ subtest ]); Unrestricted ], names p, random.Next(3, 5)
            [
                Patterned(means, Covariances.Spherical)
                Patterned(Means.Equal, Covariances.Circular)
                Patterned(Means.Linear, Covariances.Free)
            ],
            names p,
            1
        ]

let private randomCase (random: Random) =
    let chain, names, groups = design random

    let row () =
        let ability = Normal.Sample(random, 0.0, 1.0)
        Array.init names.Length (fun _ -> ability + Normal.Sample(random, 0.0, 1.0))

    // Each order is a rotation of the forms.
    let groupName (g: int) =
        if chain.Head.IsCounterbalanced then
            String.concat "-" (names[g - 1 ..] @ names[.. g - 2])
        else
            string g

    let rows =
        [|
            for g in 1..groups do
                for _ in 1 .. names.Length + random.Next(2, 30) -> groupName g, row ()
        |]

    { Chain = chain; Names = names; Rows = rows }

/// Fits a curved model to the moments of one of its own members, and gives the worst error in its parameters.
let private recovery (random: Random) : float =
    let p = random.Next(3, 8)
    let times = Array.init p (fun j -> float j + float (random.Next 2) * 0.4)
    let some count low = Array.init count (fun _ -> low + random.NextDouble())
    let rho = 0.1 + 0.8 * random.NextDouble()

    let covariances, (curve: Curve), theta =
        match random.Next 3 with
        | 0 -> Covariances.Congeneric, Congeneric p, some (2 * p) 0.3
        | 1 -> Covariances.Ar1, Autoregression(times, false), Array.append (some 1 0.5) [| rho |]
        | _ -> Covariances.Ar1Heterogeneous, Autoregression(times, true), Array.append (some p 0.5) [| rho |]

    let names, covariance = List.concat (Layouts.consecutive [ p ]), toMatrix (curve.Covariance theta)
    let data = Summary.FromCovariance(names, 50L, null, covariance, Divisor.N).AtTimes times

    let fit =
        MaximumLikelihood.ofHypothesis (Call.Of(Settings(Threads = 1))) (Patterned(Means.Free, covariances)) data

    Seq.map2
        (fun (found: NamedParameter) (truth: Reported) -> abs (found.Estimate / truth.Value - 1.0))
        fit.NamedParameters
        (curve.Report theta)
    |> Seq.max

/// Kolmogorov's distance from the uniform law, times √n.
let kolmogorov (pValues: float array) : float =
    let n = float pValues.Length

    sqrt n
    * (Array.sort pValues
       |> Array.mapi (fun i p -> max (p - float i / n) (float (i + 1) / n - p))
       |> Array.max)

/// By the Dvoretzky-Kiefer-Wolfowitz inequality, uniform p-values exceed this in one run in a million.
let kolmogorovBound (comparisons: int) : float = sqrt (log (2e6 * float comparisons) / 2.0)

/// The outcomes of one case, and its simulated p-values under the given reading of a law.
let run (pValue: NullLaw -> float -> float) (cases: int) (call: Call) (random: Random) : Outcome list * float array =
    let case = randomCase random

    let summarise (rows: (string * float array) array) =
        Summary.FromRows(Array.map snd rows, case.Names, Array.map fst rows)

    let data, plain = summarise case.Rows, { call with Settings = Settings(Calibrate = false) }
    let a, b, c = case.Chain[0], case.Chain[1], case.Chain[2]

    let first, second, whole =
        Studies.test plain a b data, Studies.test plain b c data, Studies.test plain a c data

    let law, fits = Option.get whole.Law, [ first.Null; second.Null; second.Alternative ]
    let gap (x: float) (y: float) = abs (x - y) / max 1.0 (abs y)
    let statisticOf other = gap (Studies.test plain a c other).Statistic whole.Statistic

    // Only a model with zero means changes with a common shift.
    let shift = if first.Null.Compiled.Model.Pattern.Mean.Parameters = 0 then 0.0 else 1000.0

    let half = case.Rows.Length / 2

    let atEstimates (fit: Fit) =
        match Likelihood(data.Sample).At fit.Point with
        | Null -> infinity
        | NonNull evaluation -> gap evaluation.Deviance fit.Solution.Deviance

    let iterated (fit: Fit) =
        let method = [| FitMethod.Scoring; FitMethod.Newton |][random.Next 2]

        gap
            (MaximumLikelihood.ofHypothesis { call with Settings = Settings(Method = method) } fit.Hypothesis data)
                .LogLikelihood
            fit.LogLikelihood

    let alpha = 10.0 ** (-12.0 * random.NextDouble() - 0.01)
    let draws = NormalDraws(data.Sample, whole.Null.Point)
    let models = Nesting.pair whole.Null.Compiled whole.Alternative.Compiled data.Sample.Counts

    let pValues =
        Array.init Draws (fun _ ->
            Option.ofObj (models.OnSample(draws.Next random, whole.Null.Solution.Estimate, call.Work))
            |> Option.map (fun w -> if isNull whole.Bartlett then w.Plain else w.Modified)
            |> Option.defaultValue infinity
            |> pValue (nonNull (defaultIfNull whole.Unmodified whole.Bartlett).Law))

    let exact = 1e-9

    [
        "λ(a,c) = λ(a,b) λ(b,c)", gap (first.Statistic + second.Statistic) whole.Statistic, exact
        "Moments of λ multiply",
        gap (first.Law.Value.Moment 0.1 * second.Law.Value.Moment 0.1 / law.Moment 0.1) 1.0,
        exact
        "0 ≤ λ ≤ 1",
        fits
        |> List.pairwise
        |> List.map (fun (x, y) -> max 0.0 (x.LogLikelihood - y.LogLikelihood) / float data.Count)
        |> List.max,
        exact
        "The law's df counts parameters", abs (float (law.DegreesOfFreedom - whole.DegreesOfFreedom)), 0.0
        "Common shift and scale",
        statisticOf (summarise [| for g, row in case.Rows -> g, Array.map (fun x -> 1e-6 * (x + shift)) row |]),
        exact
        "Merged summaries",
        statisticOf (Summary.Merge [ summarise case.Rows[half..]; summarise case.Rows[.. half - 1] ]),
        exact
        "Blocks equal the likelihood", fits |> List.map atEstimates |> List.max, exact
        "Closed form equals iteration", fits |> List.map iterated |> List.max, exact
        "Curved fits find their members", recovery random, 1e-7
        "Quantile inverts the tail", gap (law.UpperTail(law.CriticalValue alpha) / alpha) 1.0, exact
        "Uniform p-values in each case", kolmogorov pValues, kolmogorovBound cases
    ]
    |> List.map (fun (property, error, tolerance) -> { Property = property; Error = error; Tolerance = tolerance }),
    pValues
