/// Each command's name, help and options.
module internal Wilks.Cli.Definitions

open System.CommandLine
open Wilks.Cli.Commands

[<NoComparison; NoEquality>]
type Definition =
    {
        Name: string
        Help: string
        /// What follows the command's name in a usual call, and the options that most people need.
        Example: string
        Main: Option list
        Input: Argument option
        Options: Option list
        Run: Arguments -> Outcome
    }

let private define
    name
    help
    (example: string, main: Option list)
    input
    (own: Option list)
    (common: Option list list)
    run
    =
    {
        Name = name
        Help = help
        Example = example
        Main = main
        Input = input
        Options = own @ List.concat common
        Run = run
    }

let private file = Some(Options.file :> Argument)

let private designs: Option list =
    [ Options.set; Options.crossed; Options.anchor; Options.shared; Options.order ]

let private pair: Option list = [ Options.nullModel; Options.alternative ]

let private analyses =
    [ Options.forDifferences; Options.forTests; Options.forAnalyses; Options.forReports ]

let all: Definition list =
    [
        define
            "symmetry"
            "The same people take every form: are the forms parallel?"
            ("scores.csv --columns formA,formB,formC",
             [ Options.columns; Options.long; Options.order; Options.marginMean; Options.marginSd; Options.html ])
            file
            [ Options.set; Options.crossed; Options.order ]
            analyses
            symmetry
        define
            "groups"
            "Each group takes its own form: are the forms interchangeable?"
            ("scores.csv --group form --anchor common",
             [ Options.group; Options.columns; Options.anchor; Options.cluster; Options.html ])
            file
            [ Options.anchor; Options.shared ]
            (pair :: analyses)
            groups
        define
            "agreement"
            "Raters or devices: how far apart can their readings be?"
            ("readings.csv --columns watch,ecg --margin 10",
             [
                 Options.columns
                 Options.margin
                 Options.long
                 Options.set
                 Options.scale
                 Options.levels
                 Options.html
             ])
            file
            [
                Options.reference
                Options.margin
                Options.log
                Options.set
                Options.crossed
                Options.occasion
                Options.scale
                Options.weights
                Options.errorRatio
                Options.at
                Options.unit
            ]
            [ Options.forTests; Options.forAnalyses; Options.forReports ]
            agreement
        define
            "reliability"
            "Are the forms tau-equivalent or congeneric, and how reliable is their sum?"
            ("survey.csv --columns q1:q8 --reverse q2,q5 --ends 1,5",
             [ Options.columns; Options.reverse; Options.ends; Options.levels; Options.each; Options.html ])
            file
            []
            [ Options.forTests; Options.forAnalyses; Options.forReports ]
            reliability
        define
            "fit"
            "Fit a pattern of means and covariances, or rank several"
            ("visits.csv --model linear/compound --model linear/ar1",
             [ Options.models; Options.columns; Options.group; Options.times ])
            file
            [ Options.models; Options.times; Options.replicates; Options.seed ]
            [ Options.forFits; designs; Options.forAnalyses; Options.forReports ]
            fit
        define
            "compare"
            "Test one model against another that contains it"
            ("visits.csv --null free/compound --alternative free/free",
             [ Options.nullModel; Options.alternative; Options.columns; Options.group; Options.times ])
            file
            (pair @ [ Options.times ])
            [ designs; Options.forTests; Options.forAnalyses; Options.forReports ]
            compare
        define
            "power"
            "Power or sample size, from a population file or pilot data"
            ("pilot.csv --null mvc --alternative free --target 0.8",
             [ Options.nullModel; Options.alternative; Options.margin; Options.people; Options.target ])
            file
            (pair
             @ [
                 Options.people
                 Options.target
                 Options.margin
                 Options.log
                 Options.reference
                 Options.alpha
                 Options.noCalibration
                 Options.replicates
                 Options.seed
                 Options.times
             ])
            [ designs; Options.forTables; Options.forReports ]
            power
        define
            "equate"
            "The linear conversion from one form's scores to another's"
            ("scores.csv --from formB --to formA",
             [ Options.source; Options.destination; Options.group; Options.anchor; Options.order ])
            file
            [
                Options.source
                Options.destination
                Options.model
                Options.anchor
                Options.score
                Options.order
                Options.times
            ]
            [ Options.forFits; Options.forAnalyses; Options.forReports ]
            equate
        define
            "summarize"
            "Reduce files to one summary, which holds all that the tests need"
            ("north.csv south.csv --output all.json", [ Options.output; Options.columns; Options.group ])
            (Some Options.files)
            [ Options.output; Options.json ]
            [ Options.cluster :: Options.forData ]
            summarize
        define
            "sql"
            "Print a SELECT that has a database reduce a table; its result is an input for every command"
            ("--dialect postgres --table scores --columns a,b,c", [ Options.dialect; Options.table; Options.columns ])
            None
            [ Options.table; Options.columns; Options.group; Options.na; Options.dialect ]
            []
            sql
        define
            "verify"
            "Check this installation on random designs"
            ("--cases 50", [ Options.cases; Options.audit ])
            None
            [ Options.cases; Options.audit; Options.seed ]
            [ Options.forReports ]
            verify
    ]

[<Literal>]
let CriticalHelp = "Exact critical values, for any sample size"

let critical: Definition list =
    [
        define
            "symmetry"
            "For one sample, or for several with a size for each"
            ("--sets 3 --n 30", [ Options.setSizes; Options.sizes ])
            None
            [ Options.setSizes; Options.crossed; Options.sizes; Options.alpha ]
            [ Options.forReports ]
            criticalSymmetry
        define
            "groups"
            "For groups, with or without an anchor"
            ("--variables 3 --n 20,25", [ Options.variables; Options.sizes; Options.anchors ])
            None
            [ Options.variables; Options.anchors; Options.sharedSizes; Options.sizes; Options.alpha ]
            [ Options.forReports ]
            criticalGroups
    ]
