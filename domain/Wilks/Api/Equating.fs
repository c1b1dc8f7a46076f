namespace Wilks

open Wilks.Kernel

module internal EquatingPage =
    let content
        (fit: Fit)
        (source: Conversion.Score)
        (target: Conversion.Score)
        (conversion: LinearConversion)
        : Content =
        let toSd = conversion.FromSd * conversion.Slope
        let intercept, interceptSe = conversion.Convert 0.0, conversion.StandardError 0.0
        let scores steps = Conversion.tableScores steps fit source conversion

        let blocks (depth: Depth) =
            let sign, shown = (if intercept < 0.0 then "-" else "+"), scores (if depth.IsBrief then 12.0 else 60.0)

            let row x =
                [
                    Phrases.Number x
                    Show.beside toSd (conversion.Convert x)
                    Show.beside (toSd / 10.0) (conversion.StandardError x)
                ]

            [
                Verdict
                    $"To put {source.Title} on the scale of {target.Title}: {Show.decimals 4 conversion.Slope} × score {sign} {Show.beside (toSd / 100.0) (abs intercept)}."
                Paragraph(
                    $"Standard errors: slope {Show.significant conversion.SlopeSe}, intercept {Show.significant interceptSe}. "
                    + $"N = {Show.count (float fit.Data.Count)}; moments under the model {fit.Checked.Name}."
                )
                yield! Cautions.incomplete fit.Data |> List.map Paragraph
                Table([ "Score"; "Converted"; "Standard error" ], List.map row shown)
                if not depth.IsBrief then
                    yield! Tabulate.missingPatterns fit.Data
            ]

        let fields () =
            let entry x =
                [
                    "score", Json.Number x
                    "converted", Json.Number(conversion.Convert x)
                    "se", Json.Number(conversion.StandardError x)
                ]

            Fields.data fit.Data
            @ [
                "equating",
                Json.Object
                    [
                        "slope", Json.Number conversion.Slope
                        "intercept", Json.Number intercept
                        "slopeSe", Json.Number conversion.SlopeSe
                        "interceptSe", Json.Number interceptSe
                        "table", Json.each entry (scores 60.0)
                    ]
                "models", Json.each (Fields.fit []) [ fit ]
            ]

        // The model assumes equivalent groups, but the conversion needs only its regressions to carry over.
        let premise =
            [
                if fit.Hypothesis.IsAnchorAlike then
                    let test = Studies.test (Settings()) fit.Hypothesis Unrestricted fit.Data

                    if test.Recommended.PValue <= 0.05 then
                        $"The groups differ on the anchor (p = {Show.probability test.Recommended.LogP}). The conversion adjusts for that, assuming that each form's regression on the anchor would be the same in every group."
            ]

        {
            Title = "Linear equating"
            Notes = List.ofSeq fit.Data.Notes @ Cautions.ofFits [ fit ] @ premise
            Caveats = Cautions.incomplete fit.Data
            Inputs = fit.Data.Provenance.Paths
            Blocks = blocks
            Fields = fields
        }

/// The linear conversion that gives one score the mean and standard deviation of another.
[<Sealed>]
type Equating internal (fit: Fit, source: Conversion.Score, target: Conversion.Score, conversion: LinearConversion) =
    inherit Report(EquatingPage.content fit source target conversion)

    /// The ratio of the two standard deviations.
    member _.Slope: float = conversion.Slope

    /// What a score of 0 converts to.
    member _.Intercept: float = conversion.Convert 0.0

    /// The slope's standard error, by the delta method.
    member _.SlopeSe: float = conversion.SlopeSe

    /// The intercept's standard error.
    member _.InterceptSe: float = conversion.StandardError 0.0

    /// The fit that gave the moments.
    member _.Fit: Fit = fit

    /// A score on the other scale.
    member _.Convert(score: float) : float = conversion.Convert score

    /// The standard error of a converted score.
    member _.StandardError(score: float) : float = conversion.StandardError score

    static member internal OfColumns
        (settings: Settings, model: Hypothesis, source: string list, target: string list, data: Summary)
        : Equating =
        require
            (data.Groups.Count = 1)
            "These data have groups. Name the anchor, the score and two groups; or read them as one sample."

        let data = Compile.narrow [ model ] data

        let score (names: string list) : Conversion.Score =
            let columns = (Frame.Of data).Columns names

            {
                Group = 0
                Summed = columns
                Title = Phrases.Shorten(String.concat " + " [ for j in columns -> data.Variables[j] ], 60)
            }

        let source, target = score source, score target
        let fit = Fitting.hypothesis (settings.Frozen()) model data
        Equating(fit, source, target, Conversion.between fit source target)

    static member internal OfGroups
        (settings: Settings, anchor: string list, score: string list, source: string, target: string, data: Summary)
        : Equating =
        let data = data.Select(anchor @ score)
        let frame = Frame.Of data
        let fit = Fitting.hypothesis (settings.Frozen()) (AnchorAlike anchor) data
        let groups = Names.Find(frame.Groups, [ source; target ], "group", frame.Source)

        let ofGroup g : Conversion.Score =
            { Group = g; Summed = frame.Columns score; Title = $"form {frame.Groups[g]}" }

        let source, target = ofGroup groups[0], ofGroup groups[1]
        Equating(fit, source, target, Conversion.between fit source target)
