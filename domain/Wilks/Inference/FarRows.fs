/// Rows, such as typos, that lie so far out that they alone can make a difference or hide one.
module internal Wilks.FarRows

open Wilks.Kernel
open Wilks.Tables

/// An outlier that gives less of the scatter in its direction adds under N/100 to -2 ln λ, which the robust law allows for.
/// Scores with a finite variance have none past it in a large sample, so the test remains one of all the scores.
[<Literal>]
let private LeastLeverage = 0.15

/// In standard deviations of the other rows. Skewed scores often lie nearer, and to trim those would itself make differences.
[<Literal>]
let private LeastDistance = 10.0

/// One far row can mask the next. A third pass finds little.
[<Literal>]
let private MostPasses = 3

/// Any more are no longer a few.
[<Literal>]
let private LargestShare = 0.1

/// So far out lie errors and missing codes, and hardly one lognormal score in 10,000.
[<Literal>]
let private GrossDistance = 30.0

/// A row with leverage h lies √(N h/(1 - h)) from the others.
let private isBeyond (distance: float) (data: Summary) (outlier: FarRow) : bool =
    let people = data.Sample.Counts[outlier.Row.Group]

    outlier.Leverage >= LeastLeverage
    && people * outlier.Leverage >= distance * distance * (1.0 - outlier.Leverage)

/// One more pass, if it finds far rows and the others can be fitted.
let private peel (call: Call) (whole: Summary) (current: Trimmed) : Trimmed option =
    let outliers = current.Shape.Outliers |> List.filter (isBeyond LeastDistance current.Rest)
    let far = List.map _.Row outliers
    let areFew = current.Far @ far |> List.sumBy _.Count <= LargestShare * whole.Sample.Count

    let judged (rest: Summary) =
        let free =
            Fitter.Fit(Compile.build (Frame.Of rest) Unrestricted, rest.Sample, Algorithm.Automatic, null, call.Work)

        if free.Succeeded then
            Some
                {
                    Far = current.Far @ far
                    AreGross = current.AreGross && List.forall (isBeyond GrossDistance current.Rest) outliers
                    Rest = rest
                    Shape = Normality.around call rest free.Estimate.Value
                }
        else
            None

    if current.Shape.Tails.IsNotNormal && not far.IsEmpty && areFew then
        Option.ofObj (Reshaping.Without(current.Rest, far)) |> Option.bind judged
    else
        None

/// The shape that a test needs: with the data less their far rows, where the law is ours to choose.
let check (call: Call) (fit: Fit) : Shape =
    let shape = Normality.check call fit
    let next = peel call fit.Data >> Option.map (fun trimmed -> trimmed, trimmed)
    let passes = Seq.unfold next { Far = []; AreGross = true; Rest = fit.Data; Shape = shape }

    if call.Settings.ChoosesLaw then
        { shape with Trimmed = passes |> Seq.truncate MostPasses |> Seq.tryLast }
    else
        shape
