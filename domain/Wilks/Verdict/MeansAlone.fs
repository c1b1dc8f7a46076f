namespace Wilks

open System.Text.Json.Serialization
open Wilks.Kernel

/// A test of the means that does not assume equal covariances: Hotelling's for one sample, and Johansen's for groups.
[<Sealed; StructuredFormatDisplay("{Display}")>]
[<JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)>]
type MeansAlone internal (test: MeansTest, method: string) =
    let logP = test.LogP

    /// The F statistic.
    member _.F: float = test.F

    /// The number of contrasts of means.
    member _.NumeratorDf: int = test.NumeratorDf

    /// The degrees of freedom of their errors, which need not be whole.
    member _.DenominatorDf: float = test.DenominatorDf

    /// The p-value.
    member _.PValue: float = exp logP

    /// Its common logarithm, which does not underflow.
    member _.Log10PValue: float = logP / log 10.0

    /// Hotelling or Johansen.
    member _.Method: string = method

    member internal _.LogP: float = logP

    /// The statistic and its p-value.
    override _.ToString() : string =
        $"{method}'s F({test.NumeratorDf}, {Phrases.Number(System.Math.Round(test.DenominatorDf, 1))}) = {Show.decimals 2 test.F}, p = {Show.probability logP}"

    member internal this.Display: string = this.ToString()

    static member internal Of(settings: Settings, shape: Shape, compared: Compared) : MeansAlone option =
        let sample, sets = compared.Fit.Data.Sample, compared.Sets

        // Heavy tails make each group's covariances noisier. Our own cap keeps one far row from taking all the power.
        let mostNoise = 4.0

        let noise =
            match shape.Tails with
            | NotNormal(_, kurtosis, _) when settings.Calibrate -> System.Math.Clamp(kurtosis.Relative, 1.0, mostNoise)
            | NotNormal _
            | Unseen
            | LikeNormal -> 1.0

        if sets.IsEmpty || shape.Clusters.IsSome || List.sumBy Array.length sets > Curvature.MostParameters then
            None
        else
            MeansTest.Of(
                compared.Fit.Point,
                compared.Normal,
                List.toArray sets,
                Array.init sample.Groups sample.RowsPerPair,
                noise
            )
            |> Option.ofObj
            |> Option.map (fun test -> MeansAlone(test, if sample.Groups = 1 then "Hotelling" else "Johansen"))
