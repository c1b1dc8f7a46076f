// Votaw (1948): compound symmetry of types I and II, in his two examples.
#load "common.fsx"

open Common
open Wilks

// Three ways to present an essay to its reader, and an outside criterion.
let essays = Summary.ofFile (sample "votaw-essays.json")
let forms = Sets [ [ "criterion" ]; [ "original"; "longhand"; "carbon" ] ]
let vc = essays |> Test.run (EqualCovariances forms) Unrestricted
let m = essays |> Test.run (Parallel forms) (EqualCovariances forms)

heading "Example 1: essays"
agrees "L(vc)" ".9568" vc.Criterion
agrees "L(m)" ".9630" m.Criterion
agrees "L(mvc), their product" ".9214" (m * vc).Criterion
agrees "p for vc" ".49" vc.PValue
agrees "p for m" ".09" m.PValue
agrees "p for mvc" ".26" (m * vc).PValue

// Two measures of ten dogs' blood, each at four and at seven minutes.
let dogs =
    Summary.ofFile (sample "votaw-dogs.json")
    |> Symmetry.test (Crossed [ [ "co2_4"; "co2_7" ]; [ "hct_4"; "hct_7" ] ])

heading "Example 2: dogs"
agrees "L(vc)" ".3259" dogs.EqualCovariances.Criterion
differs "from the printed means" "L(m)" ".2794" dogs.EqualMeans.Criterion
differs "from the printed means" "L(mvc)" ".09107" dogs.Parallel.Criterion
agrees "p for vc" ".124" dogs.EqualCovariances.PValue
agrees "p for m" ".006" dogs.EqualMeans.PValue
agrees "p for mvc" ".012" dogs.Parallel.PValue

printfn ""
printfn $"{dogs}"
