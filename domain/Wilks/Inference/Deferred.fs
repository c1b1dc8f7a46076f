namespace Wilks

/// Work that is done once, when it is first needed. A call that can be cancelled or watched does it at once with its
/// own settings; whoever asks later gets it without the token and the progress of a call that has ended.
[<Sealed>]
type internal Deferred<'T>(settings: Settings, work: Settings -> 'T) =
    let detached = settings.Detached()
    let gate = obj ()
    let mutable result: 'T option = None

    member _.Within(call: Settings) : 'T =
        lock gate (fun () ->
            if result.IsNone then
                result <- Some(work call)

            result.Value)

    member deferred.Value: 'T = deferred.Within detached
