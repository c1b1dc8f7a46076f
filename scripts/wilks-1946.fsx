// Wilks (1946), section 1.8: three forms of a verbal aptitude test, taken by 100 people.
#load "common.fsx"

open Common
open Wilks

let result = Summary.ofFile (sample "wilks-1946.json") |> Symmetry.test AllColumns
printfn $"{result}"

heading "The criteria"
agrees "L_mvc" ".9209" result.Criteria.Lmvc
agrees "L_vc" ".9370" result.Criteria.Lvc
agrees "L_m" ".9914" result.Criteria.Lm

let pointsOfThreeForms alpha n = (Symmetry.critical alpha (Sets [ [ "a"; "b"; "c" ] ]) [ n ]).Tests

heading "Tables I and II: exact points for three forms"
agrees "L_mvc, n = 10, 5%" ".2028" (pointsOfThreeForms 0.05 10L).[0].Criterion
agrees "L_vc, n = 10, 5%" ".2802" (pointsOfThreeForms 0.05 10L).[1].Criterion
agrees "L_m, n = 10, 5%" ".7169" (sqrt (pointsOfThreeForms 0.05 10L).[2].Criterion)
agrees "L_mvc, n = 33, 1%" ".5811" (pointsOfThreeForms 0.01 33L).[0].Criterion
differs "a misprint" "L_m, n = 6, 1%" ".6033" (sqrt (pointsOfThreeForms 0.01 6L).[2].Criterion)

// His exact tables of L_mvc stop at three forms. With ten forms and 30 people, chi-square is far off.
printfn ""
printfn $"{Symmetry.critical 0.05 (Sets [ List.init 10 string ]) [ 30L ]}"
