namespace Wilks

open System.Text.Json.Serialization

/// An estimate with the bounds of its confidence interval. A bound that cannot be computed is NaN.
[<Struct>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type Interval =
    {
        /// The estimate.
        Estimate: float
        /// The lower bound.
        Lower: float
        /// The upper bound.
        Upper: float
    }

    static member internal Around(estimate: float, reach: float) : Interval =
        { Estimate = estimate; Lower = estimate - reach; Upper = estimate + reach }

    /// The same interval on another scale. The function must increase.
    member internal interval.Map(f: float -> float) : Interval =
        {
            Estimate = f interval.Estimate
            Lower = f interval.Lower
            Upper = f interval.Upper
        }

    /// The estimate, and its bounds in brackets.
    override interval.ToString() : string =
        let show (value: float) = value.ToString("G6", System.Globalization.CultureInfo.InvariantCulture)
        show interval.Estimate + " [" + show interval.Lower + ", " + show interval.Upper + "]"

[<AutoOpen>]
module internal Bounds =
    let toInterval (bounded: Kernel.Bounded) : Interval =
        { Estimate = bounded.Estimate; Lower = bounded.Lower; Upper = bounded.Upper }
