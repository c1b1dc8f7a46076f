/// Every option of the tool. Values are taken as text, so that no locale has a say in reading them.
module internal Wilks.Cli.Options

open System.CommandLine

let private text name value help = Option<string>(name, [||], HelpName = value, Description = help)

let private repeated name value help = Option<string array>(name, [||], HelpName = value, Description = help)

let private flag name help = Option<bool>(name, [||], Description = help, Arity = ArgumentArity.Zero)

let file =
    Argument<string>(
        "FILE",
        Description =
            "Scores (text, a workbook, SPSS, Stata, SAS, Parquet), a folder of parts, or a summary; - is standard input"
    )

let files =
    Argument<string array>("FILE", Description = "Files of scores, or summaries", Arity = ArgumentArity.OneOrMore)

let columns =
    text "--columns" "a,b,c" "The score columns; A1:A5 is a range, and #7 a position [default: all that hold scores]"

let group = text "--group" "COL" "The column that names each row's group"
let missing = text "--missing" "ml|listwise" "Use incomplete rows, or leave them out [default: ml]"
let na = repeated "--na" "CODE" "A further code for a missing score"
let long = text "--long" "ID,FORM,SCORE" "The columns of a table with one row for each score"
let count = text "--count" "COL" "A column of frequency weights"
let sheet = text "--sheet" "NAME" "A workbook's sheet, by name or number"

let delimiter =
    text "--delimiter" "comma|semicolon|tab|bar|space" "What separates cells [default: detected]"

let decimal = text "--decimal" "point|comma" "The decimal mark [default: detected]"
let header = text "--header" "yes|no" "Whether the first row holds names [default: detected]"
let skip = text "--skip" "LINES" "Lines to pass over before the table"
let encoding = text "--encoding" "NAME" "The file's encoding, such as windows-1251"
let transpose = flag "--transpose" "The rows are the forms, and the columns the people"

let layout =
    text
        "--layout"
        "frequencies|crosstab|tallies"
        "The cells are counts: of a group's people with each score; of cases, by two raters' categories; or of a case's raters"

let order =
    text
        "--order"
        "COL"
        "The order in which each person took the forms, such as A-B-C; with --long, or each score's place [default: found]"

let cluster =
    text
        "--cluster"
        "COL"
        "Rows with one value belong together: a person, a class or a site; + joins columns [default: found]"

let occasion =
    text "--occasion" "COL" "With --long: a person's readings with one value were taken together"

let where =
    repeated "--where" "COL=a,b" "Only the rows with these values; repeat it for more conditions"

let by = text "--by" "COL" "One analysis for each value of this column"
let each = repeated "--each" "NAME=COLS" "One analysis for each such set of columns; repeat it for each"
let reverse = text "--reverse" "a,b" "Items that are keyed the other way"
let ends = text "--ends" "1,5" "The lowest and highest possible score, for --reverse"
let levels = text "--levels" "Never,Sometimes,Often" "Answers in words, from the lowest"
let allRows = flag "--all-rows" "Every row is a different person, whatever it looks like"
let matrixCount = text "--n" "N" "The number of people, if FILE is a covariance or correlation matrix"
let divisor = text "--divisor" "n|n-1" "That matrix's divisor"

let set =
    repeated "--set" "a,b,c" "A set of interchangeable forms, or one method's replicates; repeat it for each"

let crossed = flag "--crossed" "The i-th columns of the sets belong to the same occasion"
let anchor = text "--anchor" "a,b" "Columns that all groups take in the same form"
let shared = repeated "--shared" "COLS=GROUPS" "Columns that some groups take in the same form"

let private modelHelp = "MEAN/COVARIANCE, such as equal/compound, or a model file"
let model = text "--model" "MODEL" modelHelp
let models = repeated "--model" "MODEL" (modelHelp + "; repeat it to rank several")
let nullModel = text "--null" "MODEL" ("The smaller model: a model id, " + modelHelp)
let alternative = text "--alternative" "MODEL" "The model that contains it"

let times =
    text "--times" "0,1,3,7" "The time of each column [default: labels that are numbers or dates; else equal steps]"

let method =
    text "--method" "scoring|newton|em|one-step" "The iteration [default: the quickest that is safe]"

let alpha = text "--alpha" "LEVEL" "The level of tests [default: 0.05]"
let resample = text "--resample" "parametric|bootstrap|permutation" "Find p-values by resampling"

let noCalibration =
    flag "--no-calibration" "Take the scores as normal, and the sample as large where there is no exact law"

let information =
    text "--information" "observed|expected" "What standard errors come from [default: observed if scores are missing]"

let replicates = text "--replicates" "N" "The number of resamples or simulated studies [default: 1999]"
let seed = text "--seed" "N" "The seed of all random draws [default: 1]"

let marginMean =
    text "--margin-mean" "SDS" "The largest gap in means that does not matter, in SDs, such as 0.2"

let marginSd = text "--margin-sd" "RATIO" "The largest ratio of SDs that does not matter, such as 1.1"
let leaveOneOut = flag "--leave-one-out" "Test without each form in turn, even where that is slow"

let reference = text "--reference" "COL" "Compare each method with this one [default: every pair]"

let margin =
    text "--margin" "UNITS" "The largest difference that does not matter; 10%, or 1.1 with --log, compares ratios"

let scale =
    text "--scale" "nominal|ordinal|interval" "What kind of values the ratings are [default: detected]"

let weights =
    text "--weights" "linear|quadratic" "The weights of Cohen's kappa, for categories in order [default: quadratic]"

let errorRatio =
    text
        "--error-ratio"
        "R"
        "For Deming's line: the first method's error variance over the second's [default: 1, or from replicates]"

let at = text "--at" "20,200" "Give the bias and the limits at these readings of the second method"

let unit =
    text "--unit" "NAME" "The unit of the readings, for figures and the paragraph [default: any in the cells]"

let log = flag "--log" "Compare ratios in place of differences"
let noScores = flag "--no-scores" "Leave individual scores out of the figures"

let people = text "--n" "N" "The total number of people"
let target = text "--target" "POWER" "Find the N that gives this power"
let setSizes = text "--sets" "1,3" "The size of each set"
let sizes = text "--n" "N[,N...]" "The size of the sample, or of each group"
let variables = text "--variables" "P" "The number of columns, the anchor's included"
let anchors = text "--anchors" "Q" "How many of them are the anchor"

let sharedSizes =
    repeated "--shared" "COUNT=GROUPS" "So many further columns are shared by these groups, numbered from 1"

let source = text "--from" "COLS|GROUP" "The score to convert; several columns mean their sum"
let destination = text "--to" "COLS|GROUP" "The score whose scale it is put on"

let score =
    text "--score" "COL" "The score, when --from and --to are groups [default: the one column outside the anchor]"

let output = text "--output" "FILE" "Where to write the summary [default: standard output]"
let cases = text "--cases" "N" "The number of random designs [default: 200]"

let audit = text "--audit" "N" "Audit the default verdict on so many random studies instead"

let table = text "--table" "NAME" "The table or view, with any schema before a dot"
let dialect = text "--dialect" "postgres|clickhouse|duckdb|sqlite|standard" "The engine's kind of SQL"

let json = flag "--json" "Print JSON"
let html = text "--html" "FILE" "Also write a self-contained page"
let svg = text "--svg" "FOLDER" "Also write each of its figures there, as SVG"
let details = flag "--details" "Print every test and estimate"

let forTables: Option list =
    [
        columns
        group
        missing
        na
        long
        count
        sheet
        delimiter
        decimal
        header
        skip
        encoding
        transpose
        layout
        where
        reverse
        ends
        levels
        allRows
    ]

let forData: Option list = forTables @ [ matrixCount; divisor ]
let forAnalyses: Option list = [ by; each; cluster ] @ forData
let forFits: Option list = [ alpha; method; information; noCalibration ]
let forTests: Option list = forFits @ [ resample; replicates; seed; noScores ]
let forDifferences: Option list = [ marginMean; marginSd; leaveOneOut ]
let forReports: Option list = [ json; html; svg; details ]
