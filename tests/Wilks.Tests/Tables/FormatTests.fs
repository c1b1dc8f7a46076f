/// Workbooks, Parquet, databases, memory and typed moments, each against the same data as plain text.
module Wilks.Tests.FormatTests

open System
open System.Data
open System.IO
open Expecto
open Parquet
open Parquet.Schema
open Wilks

let private bySex = ReadOptions(Group = "sex")
let private expected = sampleBy "sex" "orthodont-missing.csv"
let private cells = File.ReadAllLines(samplePath "orthodont-missing.csv")[1..] |> Array.map _.Split(',')
let private sexes = Array.map Array.head cells

let private rows =
    cells |> Array.map (Array.tail >> Array.map (fun cell -> if cell = "" then nan else float cell))

let private parquet () =
    task {
        let stream, sex = new MemoryStream(), DataField<string> "Sex"

        let doubles, single =
            [ for name in Seq.take 3 expected.Variables -> DataField<Nullable<float>> name ],
            DataField<float32> "distance14"

        let! writer =
            ParquetWriter.CreateAsync(ParquetSchema [| sex :> Field; yield! Seq.cast doubles; single |], stream)

        for part in Array.chunkBySize 10 (Array.zip sexes rows) do
            use group = writer.CreateRowGroup()

            do!
                group.WriteAsync(
                    sex,
                    Array.map fst part |> unbox<Collections.Generic.IReadOnlyCollection<string | null>>
                )

            for j, field in List.indexed doubles do
                do!
                    group.WriteAsync(
                        field,
                        ReadOnlyMemory
                            [| for _, row in part -> if Double.IsNaN row[j] then Nullable() else Nullable row[j] |]
                    )

            do! group.WriteAsync(single, ReadOnlyMemory [| for _, row in part -> float32 row[3] |])

        do! writer.DisposeAsync()
        return stream.ToArray()
    }
    |> _.Result

let private summaryOf (samples: string) =
    read $$"""{ "format": "wilks-summary", "version": 1, "variables": ["a", "b"], "samples": [{{samples}}] }"""

let private typed = summaryOf """{ "n": 10, "mean": [1, 2], "scatter": [[36, 27], [27, 81]] }"""

let private matrixFile (text: string) =
    readWith (ReadOptions(MatrixCount = 10L, MatrixDivisor = Divisor.NMinusOne)) text

[<Tests>]
let tests =
    testList
        "formats"
        [
            test "xlsx, with an empty first sheet, a title, dates and error cells" {
                let sheet (name: string | null) =
                    Summary.ofFileWith (ReadOptions(Group = "sex", Sheet = name)) (fixture "orthodont.xlsx")

                List.iter (sheet >> sameData expected) [ null; "growth"; "2" ]
                mentions [ "Read the sheet 'Growth'"; "Faulty" ] (notesOf (sheet null))
                refused [ "sheet 'Faulty', line 9"; "'distance10'"; "#DIV/0!" ] (fun () -> sheet "Faulty")
                refused [ "Did you mean 'Growth'" ] (fun () -> sheet "Grwth")
            }

            test "xls" { sameData expected (Summary.ofFileWith bySex (fixture "orthodont.xls")) }

            test "Parquet, with nulls and several row groups" {
                let bytes = parquet ()
                sameData expected (readBytes bySex bytes)
                refused [ "Parquet" ] (fun () -> readBytes bySex bytes[.. bytes.Length - 20])
            }

            test "a data reader" {
                use table = new DataTable()
                table.Columns.Add("sex") |> ignore

                for name in expected.Variables do
                    table.Columns.Add(name, typeof<decimal>) |> ignore

                for sex, row in Array.zip sexes rows do
                    table.Rows.Add
                        [|
                            yield box sex
                            for x in row -> if Double.IsNaN x then box DBNull.Value else box (decimal x)
                        |]
                    |> ignore

                sameData expected (Summary.FromReader(table.CreateDataReader(), bySex))
            }

            test "arrays, spans, sequences and matrices" {
                sameData expected (Summary.FromRows(Seq.ofArray rows, expected.Variables, sexes))
                sameData expected (Summary.FromRows(array2D rows, expected.Variables, sexes))
                sameData expected (Summary.FromSpan(ReadOnlySpan(Array.concat rows), expected.Variables, sexes))
                sameData expected (Summary.FromMatrix(matrix rows, expected.Variables, sexes))
                refused [ "line 2"; "1 score" ] (fun () -> Summary.ofRows [ "a"; "b" ] [ [| 1.0; 2.0 |]; [| 3.0 |] ])
                refused [ "'b'"; "1e60" ] (fun () -> Summary.ofRows [ "a"; "b" ] [ [| 1.0; infinity |] ])
            }

            test "every way to type a sample" {
                for sample in
                    [
                        """ "scatter": [[36], [27, 81]] """
                        """ "covariance": [[3.6, 2.7], [2.7, 8.1]], "divisor": "n" """
                        """ "covariance": [[4], [3, 9]], "divisor": "n-1", "observed": ["A", "b"] """
                        """ "correlation": [[1], [0.5, 1]], "sd": [2, 3], "divisor": "n-1", /* from a paper */ """
                        """ "scatter": [[36], [27, 81]], "combinations": [[1, 0], [0, 1]] """
                    ] do
                    sameData typed (summaryOf $$"""{ "n": 10, "mean": [1, 2], {{sample}} }""")

                sameData
                    typed
                    (summaryOf """{ "n": 10, "observed": ["b", "a"], "mean": [2, 1], "scatter": [[81], [27, 36]] }""")

                sameData
                    typed
                    (summaryOf
                        """{ "n": 5, "mean": [0, 2], "scatter": [[13], [7, 40]] }, { "n": 5, "mean": [2, 2], "scatter": [[13], [20, 41]] }""")
            }

            test "a faulty summary is refused, with the place" {
                for sample, words in
                    [
                        """ "covariance": [[4], [3, 9]] """, [ "samples[0]"; "divisor" ]
                        """ "scatter": [[4, 3], [2, 9]] """, [ "not symmetric"; "'b' and 'a'" ]
                        """ "scatter": [[4], [7, 9]] """, [ "not positive definite"; "'b'" ]
                        """ "scatter": [[4], ["3", 9]] """, [ "scatter[1][0]"; "without quotes" ]
                        """ "scatter": [[4], [3, 9]], "means": [1, 2] """, [ "'means' is not known" ]
                        """ "scatter": [[4], [3, 9] """, [ "line 1"; "not valid JSON" ]
                    ] do
                    refused words (fun () -> summaryOf $$"""{ "n": 10, {{sample}} }""")
            }

            test "a pasted matrix, whole or a triangle" {
                for text in
                    [ ",a,b\na,4,3\nb,3,9\nmean,1,2"; "a,b\n4\n3,9\nmean,1,2"; ";a;b\na;1;0,5\nb;;1\nSD;2;3\nMean;1;2" ] do
                    sameData typed (matrixFile text)

                Expect.isFalse (matrixFile "a,b\n4,3\n3,9").HasMeans "Means"
                refused [ "not symmetric"; "'b' and 'a'" ] (fun () -> matrixFile "a,b\n4,3\n2,9")
                refused [ "not positive definite"; "'b'" ] (fun () -> matrixFile "a,b\n4,7\n7,9")
                refused [ "'sd'" ] (fun () -> matrixFile "a,b\n1,0.5\n0.5,1")
                refused [ "MatrixDivisor" ] (fun () -> readWith (ReadOptions(MatrixCount = 10L)) "a,b\n4,3\n3,9")
            }

            property "a written summary reads back, even under an offset of 1e8" 20 (between 2 5)
            <| fun p random ->
                let data =
                    summariseGroups (
                        List.init 2 (fun _ ->
                            anyRows random 60 p |> withGaps random 0.05 |> Array.map (Array.map ((+) 1e8)))
                    )

                let statistic data =
                    (Test.run (Patterned(Means.Equal, Covariances.Compound)) (EqualCovariances AllColumns) data)
                        .Statistic

                sameData data (read (data.ToJson()))
                close 1e-11 (statistic data) (statistic (read (data.ToJson())))
        ]
