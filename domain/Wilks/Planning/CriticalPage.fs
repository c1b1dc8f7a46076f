/// The report of critical values.
module internal Wilks.CriticalPage

let content (alpha: float) (counts: float array) (tests: CriticalValue list) : Content =
    let trueLevel (test: CriticalValue) = test.Law.LogUpperTail test.ChiSquare
    let withBartlett = tests |> List.exists _.Modified.IsSome

    let row (test: CriticalValue) =
        [
            $"{test.Null} / {test.Alternative}"
            string test.Law.DegreesOfFreedom
            Show.decimals 4 test.Statistic
            if test.Criterion >= 0.01 then
                Show.decimals 4 test.Criterion
            else
                Show.probability (-test.Statistic / Array.sum counts)
            if withBartlett then
                if test.Modified.IsSome then Show.decimals 4 test.BartlettStatistic else ""
            Show.decimals 3 test.ChiSquare
            Show.probability (trueLevel test)
        ]

    let fields (test: CriticalValue) =
        [
            "null", Json.Text test.Null
            "alternative", Json.Text test.Alternative
            "df", Json.whole test.Law.DegreesOfFreedom
            "statistic", Json.Number test.Statistic
            "criterion", Json.Number test.Criterion
            "chiSquare", Json.Number test.ChiSquare
            "chiSquareLevel", Json.Number(exp (trueLevel test))
            "box", Json.Object(Fields.box test.Law)
            for law in Option.toList test.Modified do
                "bartlett",
                Json.Object [ "statistic", Json.Number test.BartlettStatistic; "box", Json.Object(Fields.box law) ]
        ]

    let blocks =
        [
            Verdict
                $"Exact critical values at alpha = {Phrases.Number alpha}, for N = {Phrases.List(Seq.map Show.count counts)}."
            Caption "The critical value of each test."
            Table(
                [
                    "Null / alternative"
                    "df"
                    "-2 ln λ"
                    "λ^(2/N)"
                    (if withBartlett then "Bartlett" else "")
                    "χ²"
                    "its level"
                ]
                |> List.filter ((<>) ""),
                List.map row tests
            )
            Paragraph
                "A test rejects above the statistic, or below λ^(2/N). The last column is how often the chi-square value would reject a true hypothesis."
        ]

    {
        Title = "Critical values"
        Source = ""
        Paper = fun () -> ""
        Notes = []
        Caveats = fun () -> []
        Inputs = []
        Blocks = fun _ -> blocks
        Fields =
            fun () ->
                [ "n", Json.Number(Array.sum counts); "alpha", Json.Number alpha; "tests", Json.each fields tests ]
    }
