namespace Wilks

open Wilks.Kernel

/// A hypothesis as its looks see it.
[<NoComparison; NoEquality>]
type internal Claim =
    {
        Subject: Subject
        Whole: Pair
        /// Tests whose product is the whole.
        Factors: Pair list
        /// False for a test's own p-value, which only a verdict's doubts go beyond.
        IsVerdict: bool
        /// The forms or groups of these rows, where they have been compared already.
        Compared: (Bench * Peers list) option
    }

    /// The likelihood fills gaps along straight lines, which skewed or bounded scores do not follow. That errs alike
    /// in groups that lose people alike, so it does not mislead a comparison of those.
    member claim.MisleadingGaps(bench: Bench, shape: Shape) : GapCause option =
        let isOfGroups (hypothesis: Hypothesis) = not (isNull (bench.Fit hypothesis).Compiled.Model.Sharing)

        let comparesGroups () =
            claim.Subject.IsOfFormsInGroups || (isOfGroups claim.Whole.Inner && isOfGroups claim.Whole.Outer)

        shape.CrookedGaps
        |> Option.filter (fun cause -> claim.IsVerdict && (cause.DiffersByGroup || not (comparesGroups ())))

    /// The verdict on one test, which has these factors.
    static member Of(whole: Pair, factors: Pair list) : Claim =
        {
            Subject = OfModels
            Whole = whole
            Factors = factors
            IsVerdict = true
            Compared = None
        }
