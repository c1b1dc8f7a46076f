// Gleser and Olkin (1972): three groups take the same two SAT sections, and each its own experimental form.
#load "common.fsx"

open Common
open Wilks

let sat = Summary.ofFile (sample "gleser-olkin-1972.json")
let anchor = [ "verbal"; "math" ]
let result = sat |> Groups.test (Anchor anchor)
printfn $"{result}"

let firstGroup model = (sat |> Models.fit model).Fit.Groups[0]
let own, common = (firstGroup Unrestricted).Given anchor, (firstGroup CommonCovariance).Given anchor

heading "Estimates for the first group"
agrees "Table 2: slope on verbal" ".3928" own.Slopes[0, 0]
agrees "Table 2: slope on math" ".0497" own.Slopes[0, 1]
agrees "Table 2: residual variance" "19.82" own.ResidualCovariance[0, 0]
agrees "Table 3: variance of verbal" "1452.98" (firstGroup (CommonAnchorCovariance anchor)).Covariance[0, 0]
agrees "Table 4: mean of the form" "15.10" (firstGroup (AnchorAlike anchor)).Mean[2]
differs "the table omits A₀₀" "Table 4: variance of verbal" "1452.98" (firstGroup (AnchorAlike anchor)).Covariance[0, 0]
agrees "Table 5: slope on verbal" ".3750" common.Slopes[0, 0]
agrees "Table 5: variance of the form" "289.11" (firstGroup CommonCovariance).Covariance[2, 2]

let modified = result.Headline.Bartlett

heading "Section 5: are the forms parallel?"
differs "their Q₁₁.₀ omits A" "L, with Bartlett's modification" ".00998" (exp (-modified.Statistic / 2.0))
agrees "Box's ρ" "1.00401" modified.Law.BoxRho
agrees "the 5% point of L" ".00044" (exp (-modified.Law.CriticalValue 0.05 / 2.0))
