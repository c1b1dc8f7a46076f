/// Under .NET, most of a small job is loading and compiling code that runs once. So while the first core reads the
/// command line and the file, a second runs a tiny analysis, and the real one finds its code ready.
module internal Wilks.Cli.Rehearsal

open System
open System.Runtime.CompilerServices
open System.Threading.Tasks
open Wilks

/// The scores must look normal, so that no time goes to permutations.
let run () : string =
    let score (person: int) (form: int) = sin (float person) + sin (float ((person + 1) * (person + form)))
    let rows = Array.init 20 (fun person -> Array.init 3 (score person))
    (Summary.ofRows [ "a"; "b"; "c" ] rows |> Symmetry.test AllColumns).ToText()

/// The native program has nothing to compile.
let start () : unit =
    if RuntimeFeature.IsDynamicCodeCompiled && Environment.ProcessorCount > 1 then
        Task.Factory.StartNew(run, TaskCreationOptions.LongRunning) |> ignore
