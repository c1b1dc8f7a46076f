/// What any program may count on: clear refusals, its settings, its token, and text without reflection.
module Wilks.Tests.CallerTests

open System
open System.Reflection
open System.Runtime.CompilerServices
open System.Threading
open Expecto
open Wilks

let private mvc, vc = Parallel AllColumns, EqualCovariances AllColumns
let private sleep = sample "sleep.csv"
let private baumann = sampleBy "group" "baumann.csv"

let private publicTypes =
    [ typeof<Kernel.NullLaw>; typeof<Summary>; typeof<Hypothesis> ]
    |> List.collect (_.Assembly.GetExportedTypes() >> List.ofArray)

/// A value for each type that public members take or belong to.
let private examples: objnull list =
    let analysis = Symmetry.test AllColumns sleep

    [
        sleep
        Settings(Replicates = 1)
        ReadOptions()
        mvc
        AllColumns
        NoAnchor
        Population.ofPilot sleep
        analysis
        analysis.Headline
        analysis.Headline.Null.Groups[0]
        lawOf analysis.Headline
        Kernel.Moments.Of(ReadOnlySpan [| 1.0 |], 1)
        samplePath "sleep.csv"
        [ "drug1" ]
        [ 30L ]
        [ sleep ]
        [ "a", sleep ]
        [ [| 1.0 |] ]
        [ [| "drug1" |] ]
        [ "a", [| 1.0 |] ]
        [ struct ("a", [| 1.0 |]) ]
        [ struct ([| "drug1" |], [| "1" |]) ]
        array2D [ [ 1.0 ] ]
        [| "a" |]
        matrixOf [ [ 1.0 ] ]
        [ matrixOf [ [ 1.0 ] ] ]
        vectorOf [ 1.0 ]
        new IO.MemoryStream()
        [ Kernel.WishartBlock(1, 2.0, 3.0) ]
        0.05
        30L
        1
        false
        Divisor.N
    ]

let private exampleOf (wanted: Type) = examples |> List.tryFind wanted.IsInstanceOfType

/// Cancels a call at its first report of progress; or, if it makes none, once it is well under way.
let private stopsInMidRun (call: Settings -> unit) =
    use stop = new CancellationTokenSource(TimeSpan.FromSeconds 1.0)

    let cancelling =
        { new IProgress<float> with
            member _.Report _ = stop.Cancel()
        }

    Expect.throwsT<OperationCanceledException>
        (fun () -> call (Settings(Progress = cancelling, Cancellation = stop.Token)))
        ""

[<Tests>]
let tests =
    testList
        "callers"
        [
            test "a null argument is named as such" {
                let nullability, tried = NullabilityInfoContext(), ref 0

                for owner in publicTypes do
                    for method in owner.GetMethods() do
                        let parameters = method.GetParameters()
                        let target = if method.IsStatic then Some null else exampleOf owner

                        let isOwn =
                            method.DeclaringType = owner
                            && not (
                                method.IsGenericMethod
                                || method.Name.StartsWith "New"
                                || method.Name.StartsWith "set_"
                                || List.contains method.Name [ "Equals"; "CompareTo"; "GetHashCode" ]
                            )

                        let usual =
                            parameters
                            |> Array.map (fun p ->
                                if p.IsOptional then
                                    Some(if p.ParameterType.IsValueType then box false else null)
                                else
                                    exampleOf p.ParameterType)

                        for i, parameter in Array.indexed parameters do
                            let mayBeNull =
                                parameter.ParameterType.IsValueType
                                || parameter.IsOptional
                                || nullability.Create(parameter).WriteState = NullabilityState.Nullable

                            if
                                isOwn
                                && target.IsSome
                                && not mayBeNull
                                && usual |> Array.removeAt i |> Array.forall Option.isSome
                            then
                                let arguments = usual |> Array.mapi (fun k value -> if k = i then null else value.Value)
                                tried.Value <- tried.Value + 1

                                Expect.throwsT<ArgumentNullException>
                                    (fun () ->
                                        method.Invoke(
                                            target.Value,
                                            BindingFlags.DoNotWrapExceptions,
                                            null,
                                            arguments,
                                            null
                                        )
                                        |> ignore)
                                    $"{owner.Name}.{method.Name}({parameter.Name})"

                Expect.isGreaterThan tried.Value 140 "Arguments tried"
                let nothing = Unchecked.defaultof<string>

                Expect.throwsT<ArgumentNullException>
                    (fun () -> Symmetry.test (Sets [ [ "drug1"; nothing ] ]) sleep |> ignore)
                    "In a set"

                Expect.throwsT<ArgumentNullException>
                    (fun () -> Summary.ofRows [ nothing ] [ [| 1.0 |] ] |> ignore)
                    "A name"
            }

            test "no type prints itself by reflection, which a native program lacks" {
                let generated (owner: Type) =
                    (nonNull (owner.GetMethod("ToString", Type.EmptyTypes))).IsDefined
                        typeof<CompilerGeneratedAttribute>

                Expect.isEmpty (typeof<Hypothesis>.Assembly.GetExportedTypes() |> Array.filter generated) "Types"
                Expect.equal (string { Estimate = 0.5; Lower = 0.25; Upper = 1.0 }) "0.5 [0.25, 1]" "An interval"

                Expect.equal
                    (string (Parallel(Sets [ [ "a"; "b" ] ])))
                    """Parallel (Sets [["a"; "b"]])"""
                    "A hypothesis"
            }

            test "a finished result outlives its token" {
                use stop = new CancellationTokenSource()

                let settings, data =
                    Settings(Cancellation = stop.Token, Replicates = 20), sample "orthodont-missing.csv"

                let reports: Report list =
                    [
                        Symmetry.testWith settings AllColumns data
                        Models.fitWith settings (Hypothesis.parse "linear/toeplitz") data
                        Equate.columnsWith settings Unrestricted [ "distance8" ] [ "distance10" ] data
                        Power.atWith settings 50L mvc Unrestricted (Population.ofPilotWith settings data)
                    ]

                let ratio = Test.runWith settings mvc vc data
                stop.Cancel()

                for report in reports do
                    mentions [ "\"schema\""; "<html" ] (report.ToJson() + report.ToHtml() + report.ToDetailedText())

                Expect.isGreaterThan
                    (ratio * Test.run vc Unrestricted data).Alternative.Groups[0].MeanSe[0]
                    0.0
                    "An error"
            }

            testList
                "every long call stops in mid-run"
                [
                    let small = sample "orthodont-missing.csv"
                    let large = lazy (parallelRows (Random 36) 12_000 60 |> withGaps (Random 37) 0.3 |> summarise)

                    let slowly (settings: Settings) =
                        settings.Method <- FitMethod.Newton
                        settings

                    for name, call in
                        [
                            "a calibration", fun settings -> Test.runWith settings mvc Unrestricted small |> ignore
                            "an analysis", fun settings -> Symmetry.testWith settings AllColumns small |> ignore
                            "resampling",
                            fun settings ->
                                settings.PMethod <- PMethod.Bootstrap
                                Groups.testWith settings NoAnchor baumann |> ignore
                            "a sample size",
                            fun settings ->
                                Power.sampleSizeWith settings 0.8 mvc vc (Population.ofPilot sleep) |> ignore
                            "verification", fun settings -> Verification.run settings 500 |> ignore
                            "a fit", fun settings -> Models.fitWith (slowly settings) Unrestricted large.Value |> ignore
                            "equating",
                            fun settings ->
                                Equate.columnsWith (slowly settings) Unrestricted [ "x1" ] [ "x2" ] large.Value
                                |> ignore
                            "a pilot", fun settings -> Population.ofPilotWith (slowly settings) large.Value |> ignore
                            "reading rows",
                            fun settings ->
                                let options =
                                    ReadOptions(Progress = settings.Progress, Cancellation = settings.Cancellation)

                                Summary.FromRows(Seq.initInfinite (fun i -> [| float i |]), [ "a" ], options = options)
                                |> ignore
                        ] do
                        test name {
                            large.Force() |> ignore
                            stopsInMidRun call
                        }
                ]

            test "a setting is honoured or refused" {
                let premise alpha =
                    let data = sample "gleser-olkin-1972.json"

                    String.Concat
                        (Equate.groupsWith
                            (Settings(Alpha = alpha))
                            [ "verbal"; "math" ]
                            [ "experimental" ]
                            "1"
                            "3"
                            data)
                            .Notes

                Expect.equal
                    ((premise 0.05).Contains "differ on the anchor", (premise 0.01).Contains "differ")
                    (true, false)
                    "Alpha"

                let resampled =
                    sleep |> Symmetry.testWith (Settings(PMethod = PMethod.Parametric, Replicates = 9)) AllColumns

                Expect.equal (nonNull resampled.Sphericity).Unmodified.PMethod PMethod.Parametric "Sphericity"

                refused [ "Settings.MarginMean" ] (fun () ->
                    sleep |> Models.compareWith (Settings(MarginMean = 0.2)) mvc vc)

                refused [ "Settings.PMethod" ] (fun () ->
                    sleep |> Models.fitWith (Settings(PMethod = PMethod.Bootstrap)) mvc)

                refused [ "Settings.Method" ] (fun () ->
                    Population.ofPilot sleep |> Power.atWith (Settings(Method = FitMethod.OneStep)) 20L mvc vc)
            }

            test "a remedy is a property in a program, and a flag in the tool" {
                refused [ "with ReadOptions.Group" ] (fun () -> Groups.test NoAnchor sleep)
                mentions [ "with --group" ] (wilks [ "groups"; samplePath "sleep.csv" ]).Errors

                let sources =
                    [ "kernel"; "domain" ]
                    |> Seq.collect (fun folder ->
                        IO.Directory.GetFiles(IO.Path.Join(root, folder), "*.?s", IO.SearchOption.AllDirectories))
                    // This table gives the tool and the page their words for the remedies.
                    |> Seq.filter (fun path -> IO.Path.GetFileName path <> "Flags.fs")

                let namesAFlag (line: string) = Text.RegularExpressions.Regex.IsMatch(line, "\"[^\"]*--[a-z]")

                Expect.isEmpty
                    (sources |> Seq.collect IO.File.ReadLines |> Seq.filter namesAFlag |> Seq.toList)
                    "Flags in the library"
            }

            test "sets that overlap are refused in either hypothesis" {
                let overlapping = EqualCovariances(Sets [ [ "Control"; "drug1" ]; [ "drug1"; "drug2L" ] ])
                refused [ "'drug1' is named twice" ] (fun () -> Models.compare mvc overlapping sleep)
                refused [ "'drug1' is named twice" ] (fun () -> Models.compare overlapping Unrestricted sleep)
            }

            test "a larger model that fits worse is an error" {
                refused [ "fits worse" ] (fun () ->
                    MaximumLikelihood.ordered (Call.Of(Settings())) (fitOf Unrestricted sleep) (fitOf mvc sleep))
            }

            test "Bartlett's modification follows the model, however it is written" {
                let anchor = [ "pretest.1" ]

                let p inner outer =
                    (nonNull (Test.run inner outer (baumann |> Summary.select [ "pretest.1"; "pretest.2" ])).Bartlett)
                        .PValue

                close
                    1e-12
                    (p CommonCovariance Unrestricted)
                    (p CommonCovariance (Patterned(Means.Free, Covariances.Free)))

                close
                    1e-12
                    (p CommonCovariance Unrestricted)
                    (p (CommonAnchorCovariance [ "pretest.1"; "pretest.2" ]) (Hypothesis.parse "free/banded:1"))

                close
                    1e-12
                    (p GroupsAlike (AnchorAlike anchor))
                    (p (AnchorAlike [ "pretest.2"; "pretest.1" ]) (SubtestsAlike(anchor, [])))
            }
        ]
