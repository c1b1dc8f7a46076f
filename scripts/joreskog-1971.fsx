// Jöreskog (1971): are Lord's four vocabulary tests, two of them speeded, congeneric?
#load "common.fsx"

open Common
open Wilks

let scores = Summary.ofFile (sample "lord-vocabulary.json")
printfn $"{Ladder.test scores}"

let test = scores |> Test.run (Patterned(Means.Free, Covariances.Congeneric)) Unrestricted
let n = float scores.Count

heading "All four tests congeneric"
agrees "chi-square, with N - 1 for N" "36.21" (test.Statistic * (n - 1.0) / n)
agrees "degrees of freedom" "2" (float test.DegreesOfFreedom)
