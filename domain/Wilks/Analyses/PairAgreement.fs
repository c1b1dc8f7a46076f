namespace Wilks

open System.Text.Json.Serialization
open Wilks.Kernel

[<AutoOpen>]
module internal Bounds =
    let toInterval (bounded: Bounded) : Interval =
        { Estimate = bounded.Estimate; Lower = bounded.Lower; Upper = bounded.Upper }

/// How far apart single readings of two methods lie. A difference is First less Second; for logarithms, it is the log of their ratio.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type PairAgreement
    internal
    (
        first: Method,
        second: Method,
        people: float,
        figures: PairFigures,
        isExact: bool,
        robust: PairFigures option,
        isInner: bool
    ) =
    /// One method.
    member _.First: string = first.Name

    /// The other, which is the reference if there is one.
    member _.Second: string = second.Name

    /// The number of people who have both.
    member _.Count: int64 = int64 people

    /// The mean difference.
    member _.Bias: Interval = toInterval figures.Bias

    /// The standard deviation of the differences.
    member _.Sd: float = figures.Sd

    /// Bland and Altman's lower limit of agreement: the bias less 1.96 standard deviations.
    member _.LowerLimit: Interval = toInterval figures.LowerLimit

    /// Their upper limit.
    member _.UpperLimit: Interval = toInterval figures.UpperLimit

    /// Lin's concordance correlation.
    member _.Concordance: Interval = toInterval figures.Concordance

    /// How much the difference grows for each unit of the two methods' mean.
    member _.Slope: float = figures.Slope

    /// The p-value of that slope.
    member _.SlopePValue: float = exp figures.SlopeLogP

    /// Whether the intervals of the bias and the limits are exact for normal differences.
    member _.IsExact: bool = isExact

    /// What the report and the verdict use: the same with sandwich intervals where the scores are not normal, and otherwise this.
    [<JsonIgnore>]
    member _.Recommended: PairAgreement =
        match robust with
        | Some sandwiched -> PairAgreement(first, second, people, sandwiched.Holding figures, false, None, true)
        | None -> PairAgreement(first, second, people, figures, isExact, None, true)

    /// In JSON, the recommended figures have none of their own.
    [<JsonInclude; JsonPropertyName("Recommended"); JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)>]
    member internal this.InJson: PairAgreement | null = if isInner then null else this.Recommended

    member internal _.Methods: Method * Method = first, second
    member internal _.IsRobust: bool = robust.IsSome
    member internal _.SlopeLogP: float = figures.SlopeLogP

    /// The farther of the two limits from zero.
    member internal _.Reach: float = max -figures.LowerLimit.Estimate figures.UpperLimit.Estimate

    /// The bias and the limits, with their intervals.
    override this.ToString() : string =
        let show, best = Show.interval (Show.beside figures.Sd), this.Recommended
        $"{first.Name} - {second.Name}: bias {show best.Bias}, limits {show best.LowerLimit} and {show best.UpperLimit}"

    member internal this.Display: string = this.ToString()

module internal PairAgreements =
    [<Literal>]
    let private FewestPeople = 3.0

    let private fitted
        (call: Call)
        (fit: Fit)
        (precision: Precision)
        (first: int array)
        (second: int array)
        (people: float)
        =
        FittedPair(fit.Point, precision, first, second, people, call.Alpha).Figures()

    let private sandwiched
        (call: Call)
        (shape: Shape)
        (fit: Fit)
        (first: int array)
        (second: int array)
        (people: float)
        =
        if people >= Normality.FewestForSandwich && Normality.isDoubted call.Settings shape then
            Some(fitted call fit (Normality.precision call.Settings shape (fit.Precision call)) first second people)
        else
            None

    /// One reading by each method. The people who have both give exact intervals, unless the scores decide who has both:
    /// then only the likelihood of all the rows is right.
    let single (data: Summary) (exact: ExactPairs) (call: Call) (first: Method, second: Method) : PairAgreement option =
        let people = data.Sample.RowsWithBoth(0, first.Columns[0], second.Columns[0])
        let tryFit (rows: Summary) = rows |> Problem.catch (Fitting.hypothesis call Unrestricted) |> Result.toOption

        let robust (fit: Fit) = sandwiched call (Normality.checkDifference call fit) fit [| 0 |] [| 1 |] people

        if people < FewestPeople then
            None
        else
            let pair = Tables.Reshaping.Select(data, [| first.Columns[0]; second.Columns[0] |])

            match (if pair.Sample.IsComplete then None else tryFit pair) with
            | Some fit when
                not (
                    isNull (
                        Missingness.Of(pair.Sample, pair.Rows |> Option.ofObj |> Option.map _.Weighted |> Option.toObj)
                    )
                )
                ->
                let figures = fitted call fit (fit.Precision call) [| 0 |] [| 1 |] people
                Some(PairAgreement(first, second, people, figures, false, robust fit, false))
            | Some _
            | None ->
                let both = pair.Listwise()

                Some(
                    PairAgreement(
                        first,
                        second,
                        people,
                        exact.Of both.Sample.Strata[0].Moments,
                        true,
                        tryFit both |> Option.bind robust,
                        false
                    )
                )

    /// Several readings by each, under the model in which a method's replicates are exchangeable.
    let replicated (fit: Fit) (shape: Shape) (call: Call) (first: Method, second: Method) : PairAgreement option =
        let people = fit.Data.Sample.RowsWithAny(0, first.Columns, second.Columns)

        if people < FewestPeople then
            None
        else
            let figures = fitted call fit (fit.Precision call) first.Columns second.Columns people

            Some(
                PairAgreement(
                    first,
                    second,
                    people,
                    figures,
                    false,
                    sandwiched call shape fit first.Columns second.Columns people,
                    false
                )
            )

    /// "The same" needs the outer bounds of every pair's limits inside the margin, and "different" one limit's interval wholly outside.
    let equivalence (margin: float) (wanted: int) (pairs: PairAgreement list) : Equivalence =
        let best = pairs |> List.map _.Recommended
        let isInside (pair: PairAgreement) = pair.LowerLimit.Lower > -margin && pair.UpperLimit.Upper < margin
        let isOutside (pair: PairAgreement) = pair.LowerLimit.Upper < -margin || pair.UpperLimit.Lower > margin

        if List.exists isOutside best then Equivalence.Different
        elif best.Length = wanted && List.forall isInside best then Equivalence.Same
        else Equivalence.TooFewPeople
