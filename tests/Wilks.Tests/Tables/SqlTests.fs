/// An engine's sums against the same rows, reduced here.
module Wilks.Tests.SqlTests

open System
open System.IO
open System.Threading
open Expecto
open Wilks
open Wilks.Tests.Engines

let private fresh () = $"t {Guid.NewGuid():N}"
let private literal (score: float) = if Double.IsNaN score then "NULL" else score.ToString "R"

let private store (engine: Engine) (kind: string) (names: string list) (groups: string seq) (rows: float array seq) =
    let table = fresh ()

    engine.Create
        table
        (("group", "VARCHAR") :: [ for name in names -> name, kind ])
        [ for group, row in Seq.zip groups rows -> group :: List.map literal (List.ofArray row) ]

    table

let private ungrouped = Seq.initInfinite (fun _ -> "'a'")

let private sameAnswers (hypothesis: Hypothesis) (expected: Summary) (actual: Summary) =
    let statistic data =
        (Test.runWith (Settings(Calibrate = false)) hypothesis Unrestricted data).Statistic

    Expect.equal
        (actual.Count, actual.IncompleteCount, List.ofSeq actual.Groups)
        (expected.Count, expected.IncompleteCount, List.ofSeq expected.Groups)
        "The rows"

    close 1e-9 (statistic expected) (statistic actual)

let private ofEngine (engine: Engine) =
    [
        // Eighths are exact in every type, so that both sides see the same numbers.
        for kind, (offset, grain) in List.zip engine.Types [ 1e8, 1.0; 1e8, 0.125; 1e5, 0.125; 1e8, 2.0 ** -20.0 ] do
            test $"{kind.Split('(')[0]} columns under an offset, with gaps and groups" {
                let random = Random 1

                let rows =
                    parallelRows random 300 3
                    |> Array.map (Array.map (fun x -> offset + grain * round (2.0 * x / grain)))
                    |> withGaps random 0.2

                let groups = [| for i in 0..299 -> $"g{i % 3}" |]
                let table = store engine kind (columnNames 3) [ for group in groups -> $"'{group}'" ] rows
                let actual = engine.Summarise table (ReadOptions(Columns = columnNames 3, Group = "group"))
                sameAnswers GroupsAlike (Summary.FromRows(rows, columnNames 3, groups)) actual
                mentions [ "assume normality" ] ((Groups.test NoAnchor actual).ToText())
            }

        test "a column that is null in a whole group, null groups, and missing codes" {
            let rows = parallelRows (Random 2) 90 3 |> Array.map (Array.map (fun x -> float (float32 x)))

            let groups =
                [|
                    for i in 0..89 ->
                        if i < 5 then ""
                        elif i < 50 then "1"
                        else "2"
                |]

            rows[50..] |> Array.iter (fun row -> row[2] <- nan)
            let coded = Array.map Array.copy rows

            for i, code in [ 10, -99.0; 20, -9.9; 30, 99999999.0 ] do
                rows[i][0] <- nan
                coded[i][0] <- code

            let table =
                store
                    engine
                    engine.Types[2]
                    (columnNames 3)
                    [ for group in groups -> if group = "" then "NULL" else $"'{group}'" ]
                    coded

            let actual =
                engine.Summarise
                    table
                    (ReadOptions(Columns = columnNames 3, Group = "group", MissingCodes = [ "-99"; "-9.9"; "99999999" ]))

            sameAnswers GroupsAlike (Summary.FromRows(rows[5..], columnNames 3, groups[5..])) actual
            mentions [ "5 rows whose group is missing" ] (notesOf actual)
        }

        test "a range of columns is refused, since the query cannot see the table" {
            refused [ "a:c"; "range" ] (fun () -> engine.Summarise "t" (ReadOptions(Columns = [ "a:c" ])))
        }

        test "names stay names" {
            let names = [ "order"; "a b"; "it's \"c\""; "d`; DROP TABLE t; -- \\"; "größe, 1+1/2" ]
            let rows = parallelRows (Random 3) 30 5

            let actual =
                engine.Summarise (store engine engine.Types[3] names ungrouped rows) (ReadOptions(Columns = names))

            Expect.equal (List.ofSeq actual.Variables) names "The names"
            sameAnswers (Parallel AllColumns) (Summary.ofRows names rows) actual
        }

        test "as many columns as the dialect allows, and no more" {
            let allows p =
                Problem.catch (fun () -> Summary.SqlFor(engine.Dialect, "t", ReadOptions(Columns = columnNames p))) ()
                |> Result.isOk

            let p = Seq.initInfinite ((+) 1) |> Seq.takeWhile allows |> Seq.last
            let rows = parallelRows (Random 4) (2 * p) p
            let options = ReadOptions(Columns = columnNames p, Group = "group", MissingCodes = [ "-99" ])

            sameAnswers
                (Parallel AllColumns)
                (Summary.FromRows(rows, columnNames p, Array.create (2 * p) "a"))
                (engine.Summarise (store engine engine.Types[3] (columnNames p) ungrouped rows) options)

            refused [ "select list" ] (fun () -> engine.Summarise "t" (ReadOptions(Columns = columnNames (p + 1))))
        }

        test "NaN in the table, a constant column, and groups that lie too far apart are named" {
            let stored (score: int -> string) =
                let table = fresh ()
                let columns = [ "group", "VARCHAR"; "a", engine.Types[3]; "b", engine.Types[3] ]
                engine.Create table columns [ for i in 0..19 -> [ $"'{i % 2}'"; string (i * i % 7); score i ] ]
                engine.Summarise table (ReadOptions(Columns = [ "a"; "b" ], Group = "group"))

            let notANumber =
                match engine.Dialect with
                | SqlDialect.ClickHouse -> "nan"
                | SqlDialect.Sqlite -> "9e999"
                | _ -> "CAST('NaN' AS DOUBLE PRECISION)"

            refused [ "column 'b'"; "NaN" ] (fun () -> stored (fun i -> if i = 3 then notANumber else string i))
            refused [ "'b' is constant" ] (fun () -> stored (fun _ -> "0.1") |> Groups.test NoAnchor)
            refused [ "column 'b'"; "so far apart" ] (fun () -> stored (fun i -> string (i + i % 2 * 1_000_000_000)))
        }
    ]

let private saved = fixture "Version1/sql-result.csv"

[<Tests>]
let tests =
    testList
        "databases"
        [
            for engine in Engines.all do
                testList engine.Name (ofEngine engine)

            for engine in Engines.absent do
                ptestList $"{engine.Name}, which only ci/engines starts" (ofEngine engine)

            test "SQLite's text cells are read as a file's are, and the standard query fails there" {
                use connection = openSqlite ()
                let cells = [ "1.5", "2"; "", "3"; "4", "NA"; "2", "7"; " 6 ", "1e1"; "3", "-99"; "5", "4" ]
                execute connection "CREATE TABLE t (a TEXT, b TEXT)"

                for a, b in cells do
                    execute connection $"INSERT INTO t VALUES ('{a}', '{b}')"

                let options = ReadOptions(Columns = [ "a"; "b" ], MissingCodes = [ "-99" ])
                let reduce dialect () = Summary.ofDatabase options dialect "t" connection

                sameData
                    (readWith options (csv "a,b" [ for a, b in cells -> $"{a},{b}" ]))
                    (reduce SqlDialect.Sqlite ())

                refused [ "engine refused" ] (reduce SqlDialect.Standard)
                execute connection "INSERT INTO t VALUES ('2', '12abc')"
                refused [ "column 'b'" ] (reduce SqlDialect.Sqlite)
            }

            test "a group named null is a group" {
                use connection = openSqlite ()
                execute connection "CREATE TABLE t (g TEXT, a REAL)"
                execute connection "INSERT INTO t VALUES ('null', 1), ('null', 2), ('drug', 3), ('drug', 5), (NULL, 9)"
                let options = ReadOptions(Columns = [ "a" ], Group = "g")
                let data = Summary.FromDatabase(connection, SqlDialect.Sqlite, "t", options)
                Expect.equal (data.Count, Set data.Groups) (4L, Set [ "drug"; "null" ]) "The groups"
            }

            test "a result of version 1 opens" {
                let expected = Summary.ofFileWith (ReadOptions(Group = "Sex")) (samplePath "orthodont-missing.csv")

                close
                    1e-9
                    (Test.run GroupsAlike Unrestricted expected).Statistic
                    (Test.run GroupsAlike Unrestricted (Summary.ofFile saved)).Statistic
            }

            test "the tool's query, saved as CSV, Parquet or a folder, is an input, and merges" {
                use folder = new Folder()
                use duck = openDuckDb ()
                execute duck $"""CREATE TABLE scores AS FROM '{samplePath "sleep.csv"}'"""

                let query =
                    (wilks
                        [
                            "sql"
                            "--table"
                            "main.scores"
                            "--columns"
                            "Control,drug1,drug2L,drug2R"
                            "--dialect"
                            "duckdb"
                        ])
                        .Output

                for name, how in
                    [
                        "a.csv", "HEADER"
                        "b.tsv", "HEADER false, DELIMITER '\t'"
                        "c.parquet", "FORMAT parquet"
                        "d", "FORMAT parquet, PER_THREAD_OUTPUT"
                        "e", "FORMAT csv, PER_THREAD_OUTPUT"
                    ] do
                    execute duck $"COPY ({query}) TO '{folder.Path name}' ({how})"
                    mentions [ "not parallel (p = 0.00039)" ] (wilks [ "symmetry"; folder.Path name ]).Output

                    sameData
                        (Summary.merge [ sample "sleep.csv"; sample "sleep.csv" ])
                        (Summary.merge [ Summary.ofFile (folder.Path name); sample "sleep.csv" ])
            }

            test "a result that is cut anywhere, doubled or edited is refused" {
                let text = (File.ReadAllText saved).TrimEnd()

                for length in text.IndexOf '\n' .. text.Length - 1 do
                    Expect.isTrue (problemOf (fun () -> read text[.. length - 1])).IsBadInput $"Cut at {length}"

                refused [ "cut short"; "27" ] (fun () -> read text[.. text.LastIndexOf '\n'])
                sameData (read text) (read ("SET\nRun on Monday\n" + text))
                refused [ "more than one result" ] (fun () -> read (text + "\n" + text))
                refused [ "Update Wilks" ] (fun () -> read (text.Replace("wilks-sql-1", "wilks-sql-2")))
                refused [ "cannot come from real rows" ] (fun () -> read (text.Replace(",-", ",-99")))
            }

            for name, dialect, connect, rows in
                [
                    "DuckDB", SqlDialect.DuckDb, openDuckDb, "range(100000000000) t(i)"
                    for connect in Option.toList openPostgres do
                        "PostgreSQL",
                        SqlDialect.Postgres,
                        connect,
                        "generate_series(1, 100000) t(i), generate_series(1, 100000) u(j)"

                        "PostgreSQL that drops a request", SqlDialect.Postgres, connect, "pg_temp.deaf() t(i)"
                ] do
                test $"{name} is cancelled in mid-query, and its refusals are passed on" {
                    use connection = connect ()

                    if dialect = SqlDialect.Postgres then
                        execute connection "SET statement_timeout = '60s'"

                        execute
                            connection
                            "CREATE FUNCTION pg_temp.deaf() RETURNS int LANGUAGE plpgsql AS $$ BEGIN
                             BEGIN PERFORM pg_sleep(60); EXCEPTION WHEN query_canceled THEN NULL; END;
                             PERFORM pg_sleep(90); RETURN 1; END $$"

                    execute connection $"CREATE TEMPORARY VIEW endless AS SELECT sin(i) AS a FROM {rows}"

                    refused [ "engine refused"; "typo" ] (fun () ->
                        Summary.ofDatabase (ReadOptions(Columns = [ "typo" ])) dialect "endless" connection)

                    use stop = new CancellationTokenSource(TimeSpan.FromSeconds 0.5)
                    let options = ReadOptions(Columns = [ "a" ], Cancellation = stop.Token)

                    Expect.throwsC (fun () -> Summary.ofDatabase options dialect "endless" connection |> ignore)
                    <| fun stopped ->
                        Expect.isTrue
                            (stopped :? OperationCanceledException
                             && not ((string stopped).Contains "statement timeout"))
                            (string stopped)
                }
        ]
