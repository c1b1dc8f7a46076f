namespace Wilks

open System
open System.Diagnostics.CodeAnalysis
open Wilks.Kernel

/// One call to the library: its settings, which the result keeps, and its token and progress, which end with it.
[<NoComparison; NoEquality>]
type internal Call =
    {
        Settings: Settings
        Work: Work
    }

    /// A part of the work may start its count again, so the listener hears only of new progress.
    static member Of(settings: Settings) : Call =
        let reached = ref 0.0

        let rising (listener: IProgress<float>) =
            { new IProgress<float> with
                member _.Report(share) =
                    lock reached (fun () ->
                        reached.Value <- max reached.Value share
                        listener.Report reached.Value)
            }

        {
            Settings = settings.Frozen()
            Work =
                Work(
                    settings.Threads,
                    settings.Progress |> Option.ofObj |> Option.map rising |> Option.toObj,
                    settings.Cancellation
                )
        }

    /// For what is worked out with no call: a product of ratios, or a detail that takes only a moment. Nothing can stop it.
    static member Later(settings: Settings) : Call =
        {
            Settings = settings
            Work = Work(settings.Threads, null, Threading.CancellationToken.None)
        }

    member call.Alpha: float = call.Settings.Alpha

    /// The same call at a share of its alpha.
    member call.AtShare(share: float) : Call =
        let settings = call.Settings.Frozen()
        settings.Alpha <- max 1e-300 (call.Alpha * share)
        { call with Settings = settings }

    /// Work that only a long report shows. It is done now, unless the front end has said that it prints none.
    member call.Detail<[<DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)>] 'T>
        (work: Call -> 'T)
        : Lazy<'T> =
        if call.Settings.IsBrief then
            lazy (work (Call.Later call.Settings))
        else
            Lazy<'T>.CreateFromValue(work call)

    member call.Token: Threading.CancellationToken = call.Work.Cancellation
    member call.StopIfCancelled() : unit = call.Token.ThrowIfCancellationRequested()

    /// A part of the call, which takes the progress from one share to another.
    member call.Part(start: float, finish: float) : Call = { call with Work = call.Work.Part(start, finish) }

    /// Works on each item, as an equal part of the whole.
    member call.InTurn(items: 'T list, work: Call -> 'T -> 'U) : 'U list =
        let count = float items.Length

        items
        |> List.mapi (fun i item ->
            call.StopIfCancelled()
            let part = call.Part(float i / count, float (i + 1) / count)
            let result = work part item
            part.Finish()
            result)

    /// The same on all threads, for items that each take one.
    member call.SideBySide(items: 'T list, work: Call -> 'T -> 'U) : 'U list =
        let all, own = List.toArray items, { call with Work = call.Work.ForItem }
        let results: 'U option array = Array.create all.Length None
        call.Work.For(all.Length, Action<int>(fun i -> results[i] <- Some(work own all[i])))
        results |> Array.choose id |> List.ofArray

    member call.Finish() : unit = call.Work.Progress |> Option.ofObj |> Option.iter _.Report(1.0)

    /// So many seeded trials, from the one with this number on. Each has one thread.
    member call.Trials(first: int, count: int, trial: Call -> Random -> 'T) : 'T array =
        Replicates.Run(count, call.Settings.Seed, call.Work, trial { call with Work = call.Work.ForItem }, first)
