/// Numbers as reports print them, in any locale.
module internal Wilks.Show

open System
open System.Globalization

let private format (pattern: string) (value: float) =
    if Double.IsNaN value then
        "unknown"
    else
        let text = value.ToString(pattern, CultureInfo.InvariantCulture)
        if text.Trim('-', '0', '.') = "" then text.TrimStart '-' else text

let decimals (places: int) (value: float) : string =
    format (if abs value < 1e10 then "F" + string places else "0.00e0") value

/// A number in the data's units, to the place of the third digit of their spread.
let beside (spread: float) (value: float) : string =
    let places = if spread > 0.0 then 2 - int (floor (log10 spread)) else 2

    if places > 7 || places < -7 then
        format "0.000e0" value
    else
        decimals (max 0 places) value

let significant (value: float) : string =
    if value <> 0.0 && abs value < 1e-4 then
        format "0.00e0" value
    else
        beside (abs value) value

let count (value: float) : string = format "#,0" value

let percent (share: float) : string = format "0.##" (100.0 * share) + "%"

/// From the logarithm, so that it is never printed as 0.
let probability (logP: float) : string =
    if Double.IsNaN logP then
        significant nan
    elif logP >= log 1e-4 then
        if logP >= log 0.01 then significant (min (exp logP) 1.0) else decimals 5 (exp logP)
    else
        let exponent = floor (logP / log 10.0 + 0.002) // a mantissa of 9.96 belongs to the next power
        decimals 1 (exp (logP - exponent * log 10.0)) + "e" + format "0" exponent

/// An approximate p-value, to the place of the first digit of its error. Its far tail is not known.
let roughProbability (error: float) (logP: float) : string =
    let p = exp logP

    if p < 0.001 then
        "< 0.001"
    else
        let fewest, most =
            (if p < 0.015 then 3
             elif p < 0.15 then 2
             else 1),
            (if p < 0.1 then 3 else 2)

        decimals (Math.Clamp(int (min 9.0 (ceil (-log10 error))), fewest, most)) p

/// "p = 0.21", or "p < 0.001".
let pPhrase (digits: string) : string = if digits.StartsWith '<' then "p " + digits else "p = " + digits

let interval (show: float -> string) (value: Interval) : string =
    if Double.IsNaN value.Lower then
        show value.Estimate
    else
        $"{show value.Estimate} [{show value.Lower}, {show value.Upper}]"
