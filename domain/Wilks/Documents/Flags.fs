/// The tool's words for the remedies in the library's messages. A report that the page saves has them too, beside its command.
module internal Wilks.Flags

open System

let all: (Remedy * string) list =
    [
        Remedy.Columns, "--columns"
        Remedy.Group, "--group"
        Remedy.Weight, "--count"
        Remedy.Layout, "--long"
        Remedy.MissingCodes, "--na"
        Remedy.Listwise, "--missing listwise"
        Remedy.Sheet, "--sheet"
        Remedy.Delimiter, "--delimiter"
        Remedy.DecimalMark, "--decimal point or --decimal comma"
        Remedy.Header, "--header yes or --header no"
        Remedy.Skip, "--skip"
        Remedy.Encoding, "--encoding"
        Remedy.Transpose, "--transpose"
        Remedy.AllRows, "--all-rows"
        Remedy.Logarithms, "--log"
        Remedy.Cluster, "--cluster"
        Remedy.Frequencies, "--layout frequencies"
        Remedy.Crosstab, "--layout crosstab"
        Remedy.Tallies, "--layout tallies"
        Remedy.Weights, "--weights"
        Remedy.Score, "--score"
        Remedy.Order, "--order"
        Remedy.Occasion, "--occasion"
        Remedy.Where, "--where"
        Remedy.By, "--by"
        Remedy.Reverse, "--reverse"
        Remedy.Ends, "--ends"
        Remedy.Each, "--each"
        Remedy.Levels, "--levels"
        Remedy.MatrixCount, "--n"
        Remedy.MatrixDivisor, "--divisor n or n-1"
        Remedy.RepeatedReadings, "'wilks agreement'"
        Remedy.Times, "--times"
        Remedy.Alpha, "--alpha"
        Remedy.Method, "--method"
        Remedy.Information, "--information"
        Remedy.Resample, "--resample"
        Remedy.Parametric, "--resample parametric"
        Remedy.Replicates, "--replicates"
        Remedy.MarginMean, "--margin-mean"
        Remedy.MarginSd, "--margin-sd"
        Remedy.Margin, "--margin"
        Remedy.Reference, "--reference"
        Remedy.Scale, "--scale"
        Remedy.ErrorRatio, "--error-ratio"
        Remedy.AtLevels, "--at"
        Remedy.LeaveOneOut, "--leave-one-out"
        Remedy.NoScores, "--no-scores"
        Remedy.Details, "--details"
        Remedy.Agreement, "'wilks agreement'"
        Remedy.Groups, "'wilks groups'"
    ]

/// A word as a Unix shell takes it.
let quoted (word: string) : string =
    if word <> "" && String.forall (fun c -> Char.IsLetterOrDigit c || ",.+-_:=/%".Contains c) word then
        word
    else
        "'" + word.Replace("'", "'\\''") + "'"

/// A remedy with a value can be pasted as it stands.
let private flagFor (remedy: Remedy) : string =
    let flag = all |> List.find (fun (known, _) -> known.Member = remedy.Member) |> snd

    if remedy.Value = "" then
        flag
    else
        let value = quoted remedy.Value

        // Only an equals sign keeps a value such as -99 from being read as an option.
        let needsEquals = value.StartsWith '-' || remedy.Member = Remedy.MissingCodes.Member
        flag.Split(' ')[0] + (if needsEquals then "=" else " ") + value

let wording: Func<Remedy, string> = Func<Remedy, string> flagFor
let word (message: string) : string = Remedy.Word(message, wording)
