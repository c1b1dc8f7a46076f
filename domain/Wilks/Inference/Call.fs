namespace Wilks

open System
open Wilks.Kernel

/// One call to the library: its settings, which the result keeps, and its token and progress, which end with it.
[<NoComparison; NoEquality>]
type internal Call =
    {
        Settings: Settings
        Work: Work
    }

    static member Of(settings: Settings) : Call =
        {
            Settings = settings.Frozen()
            Work = Work(settings.Threads, settings.Progress, settings.Cancellation)
        }

    /// For what a result works out after its call has ended. Nothing can stop that work, and it must not refuse.
    static member Later(settings: Settings) : Call =
        {
            Settings = settings
            Work = Work(settings.Threads, null, Threading.CancellationToken.None)
        }

    member call.Alpha: float = call.Settings.Alpha

    /// The same call at Bonferroni's level for so many looks.
    member call.AmongMany(looks: int) : Call =
        let settings = call.Settings.Frozen()
        settings.Alpha <- call.Alpha / float looks
        { call with Settings = settings }

    member call.StopIfCancelled() : unit = call.Work.Cancellation.ThrowIfCancellationRequested()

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
