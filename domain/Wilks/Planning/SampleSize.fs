/// The smallest N whose simulated power reaches a target.
module internal Wilks.SampleSize

/// Steps out from the noncentral law's answer until the target is bracketed, and then bisects. Every N is simulated
/// with the same seeds. Past 500 people the search stops within 0.2%, which is far finer than simulation can tell.
let find (call: Call) (plan: Planning) (target: float) : SimulatedPower =
    let steps = ref 0

    // The number of steps is not known beforehand, so each takes a fifth of the progress that is left.
    let simulate (n: int64) =
        steps.Value <- steps.Value + 1
        plan.Simulate(call.Part(1.0 - pown 0.8 (steps.Value - 1), 1.0 - pown 0.8 steps.Value), n)

    let guess = plan.NoncentralSize target
    let mutable tooFew = plan.Fewest - 1L
    let mutable stride = max 2L (guess / 16L)
    let mutable enough = simulate guess

    while enough.Power < target do
        require
            (enough.N < 1000L * guess)
            $"Simulation does not reach that power even with N = {Show.count (float enough.N)}: {enough.Failures} of {enough.Studies} studies could not be fitted. Choose smaller models."

        tooFew <- enough.N
        enough <- simulate (enough.N + stride)
        stride <- 2L * stride

    while enough.N - tooFew > max 1L (enough.N / 500L) do
        let tried = simulate (max (enough.N - stride) ((tooFew + enough.N) / 2L))
        stride <- 2L * stride

        if tried.Power >= target then enough <- tried else tooFew <- tried.N

    enough
