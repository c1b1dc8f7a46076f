// Gleser and Olkin (1973): all three groups take subtest T, two of them the same U, and each its own V.
#load "common.fsx"

open Common
open Wilks

let design = Shared([ "T" ], [ { Columns = [ "U" ]; Groups = [ "1"; "2" ] } ])
let result = Summary.ofFile (sample "gleser-olkin-1973.json") |> Groups.test design
printfn $"{result}"

// λ is the product of one stage for each subtest.
let product = result.Factors[0].Test * result.Factors[1].Test

heading "Section 3"
differs "(2.13) drops a mean difference" "-2 ln λ" "34.02" product.Statistic
agrees "degrees of freedom" "11" (float product.DegreesOfFreedom)
differs "exact" "p" "< .005" product.PValue
