// Szatrowski (1983), section 1: section pre-equating. Everyone takes the three sections of exam A, and two of
// the three of exam B. The paper prints no data, so the scores are simulated, and its claims stand for its figures.
#load "common.fsx"

open System
open Common
open Wilks

let a, b = [ "A1"; "A2"; "A3" ], [ "B1"; "B2"; "B3" ]
let sections = Parallel(Sets [ a; b ])
let scores = Summary.ofFile (sample "sections.csv")

let step (question: string) (answer: Report) = printfn $"\n== {question}\n\n{answer}"

step "Are each exam's sections parallel?" (scores |> Symmetry.test (Sets [ a; b ]))
step "Nobody took all of B. What is its total worth on A's scale?" (scores |> Equate.columns sections b a)

step
    "How many people would show that B's sections differ as they do here?"
    (Population.ofPilot scores
     |> Power.sampleSizeWith (Settings(Replicates = 200)) 0.8 sections Unrestricted)

let fit method model data = (data |> Models.fitWith (Settings(Method = method)) model).Fit

let gain method =
    (fit method sections scores).LogLikelihood - (fit FitMethod.Scoring sections scores).LogLikelihood

let error model = (fit FitMethod.Automatic model scores).Groups[0].CovarianceSe[3, 4]

// The same people, had each been given only one section of B.
let oneSection =
    IO.File.ReadLines(sample "sections.csv")
    |> Seq.tail
    |> Seq.map (fun line ->
        let row = line.Split ',' |> Array.map (fun cell -> if cell = "" then nan else float cell)
        let absent = Array.findIndex Double.IsNaN row
        Array.updateAt (3 + (absent + 1) % 3) nan row)
    |> Summary.ofRows (a @ b)

let unknown =
    (fit FitMethod.Automatic Unrestricted oneSection).Groups[0].Covariance.Enumerate()
    |> Seq.filter Double.IsNaN

heading "The paper's claims"
agrees "Newton-Raphson's ln L less scoring's" "0.000000" (gain FitMethod.Newton)
agrees "EM's ln L less scoring's" "0.000000" (gain FitMethod.Em)

differs
    "the pattern is more efficient"
    "SE of cov(B1, B2), patterned over free"
    "< 1"
    (error sections / error Unrestricted)

agrees "covariances unknown with one section of B" "3" (float (Seq.length unknown / 2))
