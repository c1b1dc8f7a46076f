namespace Wilks

open System.Text.Json.Serialization

/// The linear conversion that gives one score the mean and standard deviation of another.
[<Sealed>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type Equating internal (equated: EquatingStudy.Equated) =
    inherit Report(lazy (EquatingPage.content equated))
    let conversion = equated.Line

    /// The ratio of the two standard deviations.
    member _.Slope: float = conversion.Slope

    /// What a score of 0 converts to.
    member _.Intercept: float = conversion.Convert 0.0

    /// The slope's standard error, by the delta method.
    member _.SlopeSe: float = conversion.SlopeSe

    /// The intercept's standard error.
    member _.InterceptSe: float = conversion.StandardError 0.0

    /// The fit that gave the moments.
    member _.Fit: Fit = equated.Fit

    /// <summary>A score on the other scale.</summary>
    /// <param name="score">A score on the first scale.</param>
    member _.Convert(score: float) : float = conversion.Convert score

    /// <summary>The standard error of a converted score.</summary>
    /// <param name="score">A score on the first scale.</param>
    member _.StandardError(score: float) : float = conversion.StandardError score

    static member internal OfColumns
        (call: Call, model: Hypothesis, source: string list, target: string list, data: Summary)
        : Equating =
        require
            (data.Groups.Count = 1 || data.Traits.AreGroupsOrders)
            "These data have groups. Name the score, two groups and any anchor; or read them as one sample."

        require
            (model.IsUnrestricted || not data.Traits.AreGroupsOrders)
            "Counterbalanced orders have a model of their own. Leave out the other."

        let model = if data.Traits.AreGroupsOrders then Counterbalanced OrderModel.Unrestricted else model

        let data =
            Compile.narrow [ model ] (if data.Traits.AreGroupsOrders then OrderModels.merged data else data)

        let score (names: string list) : EquatingStudy.Score =
            let columns = (Frame.Of data).Columns names

            {
                Group = 0
                Summed = columns
                Title = Phrases.Shorten(String.concat " + " [ for j in columns -> data.Variables[j] ], 60)
            }

        let source, target = score source, score target
        Equating(EquatingStudy.between call model source target data)

    static member internal OfGroups
        (call: Call, anchor: string list, score: string list, source: string, target: string, data: Summary)
        : Equating =
        let others = (Frame.Of data).AllColumns |> Array.except ((Frame.Of data).Columns anchor)

        require
            (not score.IsEmpty || others.Length = 1)
            $"Name the score with {Remedy.Score}, among {Phrases.List data.Variables}."

        let score = if score.IsEmpty then [ data.Variables[others[0]] ] else score
        let data = data.Select(anchor @ score)
        let frame = Frame.Of data
        let groups = Names.Find(frame.Groups, [ source; target ], "group", frame.Source)

        let ofGroup g : EquatingStudy.Score =
            { Group = g; Summed = frame.Columns score; Title = $"form {frame.Groups[g]}" }

        // Groups that were drawn at random need no anchor to be comparable.
        let model = if anchor.IsEmpty then Unrestricted else AnchorAlike anchor
        Equating(EquatingStudy.between call model (ofGroup groups[0]) (ofGroup groups[1]) data)
