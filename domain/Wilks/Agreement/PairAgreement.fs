namespace Wilks

open System.Text.Json.Serialization
open Wilks.Kernel

/// A straight line that predicts a pair's first method from its second. All is NaN if there is none.
[<Sealed; StructuredFormatDisplay("{Display}")>]
type ComparisonLine internal (line: BoundedLine option) =
    /// The intercept. An interval without 0 shows a constant bias.
    member _.Intercept: Interval =
        toInterval (line |> Option.map _.Intercept |> Option.defaultValue Bounded.Unknown)

    /// The slope. An interval without 1 shows a proportional bias.
    member _.Slope: Interval = toInterval (line |> Option.map _.Slope |> Option.defaultValue Bounded.Unknown)

    /// The slope and the intercept, with their intervals.
    override this.ToString() : string =
        let spread = max (abs this.Intercept.Estimate) (this.Intercept.Upper - this.Intercept.Lower)
        let places = if System.Double.IsNaN spread then abs this.Intercept.Estimate else spread
        $"slope {Show.interval (Show.decimals 3) this.Slope}, intercept {Show.interval (Show.beside places) this.Intercept}"

    member internal this.Display: string = this.ToString()

/// What is known of a pair beside its limits.
[<NoComparison; NoEquality>]
type internal PairExtras =
    {
        /// None for categories.
        Lines: PairLines option
        WithinMargin: Bounded
        Kappa: Bounded
    }

/// How far apart single readings of two methods lie. Recommended has the figures of the report. A difference is First less
/// Second; for logarithms, it is the log of their ratio. For categories with no order, only Kappa has a value.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type PairAgreement internal (pair: PairFindings, extras: PairExtras, isRecommended: bool) =
    let figures = if isRecommended then pair.Best else pair.Plain
    let byLevel = if isRecommended then pair.BestByLevel else pair.ByLevel

    /// One method.
    member _.First: string = pair.First.Name

    /// The other, which is the reference if there is one.
    member _.Second: string = pair.Second.Name

    /// The number of people who have both.
    member _.Count: int64 = int64 pair.People

    /// The mean difference.
    member _.Bias: Interval = toInterval figures.Bias

    /// The standard deviation of the differences.
    member _.Sd: float = figures.Sd

    /// Bland and Altman's lower limit of agreement: the bias less 1.96 standard deviations. Where the differences are far
    /// from normal, the recommended one is their 2.5% quantile.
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
    member _.IsExact: bool = pair.Basis.IsCompletePairs && not (isRecommended && pair.IsRobust)

    /// Deming's line.
    member _.Deming: ComparisonLine = ComparisonLine(extras.Lines |> Option.map _.Deming.Value.Line)

    /// Linnet's weighted Deming line, for errors that grow in step with the level. It needs all the rows, and readings above zero.
    member _.WeightedDeming: ComparisonLine =
        ComparisonLine(extras.Lines |> Option.bind (_.Weighted.Value >> Result.toOption) |> Option.map _.Line)

    /// Passing and Bablok's line. It needs all the rows.
    member _.PassingBablok: ComparisonLine =
        ComparisonLine(extras.Lines |> Option.bind (_.PassingBablok.Value >> Result.toOption))

    /// The share of the differences that lie within the margin of the settings; NaN without a margin, or without rows.
    member _.WithinMargin: Interval = toInterval extras.WithinMargin

    /// Cohen's kappa, with quadratic weights on an ordinal scale; NaN unless the ratings are categories.
    member _.Kappa: Interval = toInterval extras.Kappa

    /// <summary>How much higher the first method reads where the second reads this, by Deming's line. Where errors grow with the level, the recommended one is by the weighted line.</summary>
    /// <param name="level">A reading of the second method.</param>
    member _.BiasAt(level: float) : Interval =
        let lineOf (lines: PairLines) = if isRecommended then snd (Lines.forBias lines pair) else lines.Deming.Value
        toInterval (extras.Lines |> Option.map (lineOf >> _.BiasAt(level)) |> Option.defaultValue Bounded.Unknown)

    /// <summary>The lower limit of agreement at one level, where the bias and the SD each follow a line; NaN without rows. The recommended lines weigh each reading by its precision.</summary>
    /// <param name="level">The mean of the two readings.</param>
    member this.LowerLimitAt(level: float) : Interval = this.LimitAt(level, -1)

    /// <summary>The upper limit there.</summary>
    /// <param name="level">The mean of the two readings.</param>
    member this.UpperLimitAt(level: float) : Interval = this.LimitAt(level, 1)

    /// What the report and the verdict use. It allows for scores that are not normal, and for replicates that the data show to be linked.
    [<JsonIgnore>]
    member _.Recommended: PairAgreement = PairAgreement(pair, extras, true)

    /// In JSON, the recommended figures have none of their own.
    [<JsonInclude; JsonPropertyName("Recommended"); JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)>]
    member internal this.InJson: PairAgreement | null = if isRecommended then null else this.Recommended

    member internal _.Findings: PairFindings = pair

    member internal _.Lines: PairLines option = extras.Lines

    member private _.LimitAt(level: float, side: int) : Interval =
        toInterval (byLevel.Value |> Option.map _.Limit(level, side) |> Option.defaultValue Bounded.Unknown)

    /// The bias and the limits, or kappa, with their intervals.
    override this.ToString() : string =
        let show, best = Show.interval (Show.beside figures.Sd), this.Recommended

        if System.Double.IsNaN extras.Kappa.Estimate then
            $"{this.First} - {this.Second}: bias {show best.Bias}, limits {show best.LowerLimit} and {show best.UpperLimit}"
        else
            $"{this.First} and {this.Second}: kappa {Show.interval (Show.decimals 2) this.Kappa}"

    member internal this.Display: string = this.ToString()
