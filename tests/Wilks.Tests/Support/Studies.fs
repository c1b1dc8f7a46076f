/// Random studies of the default verdict.
module internal Wilks.Tests.Studies

open System
open MathNet.Numerics.Distributions
open Wilks
open Wilks.Kernel

let mvc = Parallel AllColumns

/// The studies run in parallel, so each has one thread.
let alone = Settings(Threads = 1, Replicates = 200)

let rowsOf law gaps (people: int) forms departure seed =
    RandomStudy([| people |], forms, law, 0.5, gaps, 0, 1.0, 0.0).Rows(Random seed, departure)

let share studies (holds: int -> bool) =
    Array.Parallel.init studies holds |> Array.averageBy (fun yes -> if yes then 1.0 else 0.0)

let withCell row column value (rows: float array array) =
    rows |> Array.updateAt row (Array.updateAt column value rows[row])

let lognormal (random: Random) n p =
    Array.init n (fun _ ->
        let own = LogNormal.Sample(random, 0.0, 1.0)
        Array.init p (fun _ -> own + LogNormal.Sample(random, 0.0, 1.0)))
