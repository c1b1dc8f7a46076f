/// Folders of part files, written by DuckDB or laid out as Spark does.
module Wilks.Tests.FolderTests

open System.IO
open Expecto
open Wilks
open Wilks.Tests.Engines

let private growth = samplePath "orthodont-missing.csv"
let private scores = [ "distance8"; "distance10"; "distance12"; "distance14" ]

let private written (folder: Folder) (query: string) (how: string) =
    use duck = openDuckDb ()
    execute duck $"CREATE TABLE growth AS FROM read_csv('{growth}', nullstr = ['NA', ''])"
    execute duck $"""COPY ({query}) TO '{folder.Path "table"}' ({how})"""
    folder.Path "table"

let private laidOut (folder: Folder) (files: (string * string) list) =
    for name, text in files do
        Directory.CreateDirectory(nonNull (Path.GetDirectoryName(folder.Path name))) |> ignore
        folder.Write(name, text) |> ignore

    folder.Path ""

let private statistic (data: Summary) = (Test.run GroupsAlike Unrestricted data).Statistic

[<Tests>]
let tests =
    testList
        "folders"
        [
            test "a partition inside a Hudi table is refused" {
                use folder = new Folder()
                let parts = [ ".hoodie/hoodie.properties", "x"; "2024/03/part-0.csv", "x,y\n1,2\n3,5\n4,4\n" ]
                let table = laidOut folder parts
                refused [ "Hudi" ] (fun () -> Summary.ofFile (Path.Join(table, "2024", "03")))
            }

            for format in [ "parquet"; "csv"; "csv, COMPRESSION gzip" ] do
                test $"{format}, partitioned by the group and by a number" {
                    use folder = new Folder()

                    let path =
                        written
                            folder
                            "SELECT *, 2020 + rowid % 3 AS year FROM growth"
                            $"FORMAT {format}, PARTITION_BY (Sex, year)"

                    let actual = Summary.ofFileWith (ReadOptions(Group = "Sex")) path
                    Expect.equal (List.ofSeq actual.Variables) scores "The scores"
                    close 1e-9 (statistic (sampleBy "Sex" "orthodont-missing.csv")) (statistic actual)
                }

                test $"{format}, with a person's scores in several parts" {
                    use folder = new Folder()

                    let long =
                        "UNPIVOT (SELECT rowid AS id, * FROM growth) ON COLUMNS('distance.*') INTO NAME age VALUE y"

                    let path = written folder $"FROM ({long})" $"FORMAT {format}, PARTITION_BY (age)"

                    let actual =
                        Summary.ofFileWith (ReadOptions(Group = "Sex", Layout = LongLayout("id", "age", "y"))) path

                    close 1e-9 (statistic (sampleBy "Sex" "orthodont-missing.csv")) (statistic actual)
                }

            test "markers, empty parts, a null key and a column that one part leaves empty" {
                use folder = new Folder()

                let path =
                    laidOut
                        folder
                        [
                            "_SUCCESS", ""
                            "form=a%2Fb/.part-0.csv.crc", "crc\000"
                            "form=a%2Fb/part-0.csv", "x,y\n1.5,\n2.25,\n4.5,\n3.125,\n9.5,\n"
                            "form=a%2Fb/part-1.csv", "x,y\n"
                            "form=c/part-0.csv", "x,y\n1,2\n3,1"
                            "form=c/part-1.csv", ""
                            "form=__HIVE_DEFAULT_PARTITION__/part-0.csv", "x,y\n7,7\n"
                        ]

                let expected = "form,x,y\na/b,1.5,\na/b,2.25,\na/b,4.5,\na/b,3.125,\na/b,9.5,\nc,1,2\nc,3,1\n"

                sameData
                    (readWith (ReadOptions(Group = "form")) expected)
                    (Summary.ofFileWith (ReadOptions(Group = "form")) path)
            }

            for name, stray, words in
                [
                    "other columns", ("b.csv", "y,x\n1,2\n"), [ "b.csv"; "y and x"; "a.csv"; "x and y" ]
                    "a bad cell", ("b.csv", "x,y\n1,2\n3,four\n"), [ "b.csv, line 3, column 'y'" ]
                    "other keys", ("k=1/b.csv", "x,y\n1,2\n"), [ "b.csv"; "key=value" ]
                    "a log of versions", ("_delta_log/0.json", "{}"), [ "deleted rows" ]
                    "an unfinished job", ("_temporary/0/b.csv", "x,y\n"), [ "not finished" ]
                ] do
                test $"a folder with {name} is refused" {
                    use folder = new Folder()

                    refused words (fun () ->
                        Summary.ofFile (laidOut folder [ "a.csv", "x,y\n1.5,2.5\n4.5,1.5\n2.5,7.5\n"; stray ]))
                }

            test "Parquet parts whose columns differ are named" {
                use folder = new Folder()
                let path = written folder "FROM growth" "FORMAT parquet, PARTITION_BY (Sex)"
                File.Copy(fixture "Exports/float16.parquet", Path.Join(path, "Sex=Male", "stray.parquet"))
                refused [ "stray.parquet"; "data_0.parquet"; "distance8" ] (fun () -> Summary.ofFile path)
            }
        ]
