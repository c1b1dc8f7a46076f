/// The sample data, files in memory and on disk, and the tool run in this process.
[<AutoOpen>]
module internal Wilks.Tests.Files

open System
open System.Diagnostics
open System.IO
open System.Text
open System.Threading
open Wilks

let root = Path.GetFullPath(Path.Join(__SOURCE_DIRECTORY__, "..", "..", ".."))
let samplePath (name: string) = Path.Join(root, "scripts", "data", name)
let fixture (name: string) = Path.Join(root, "tests", "Wilks.Tests", "Fixtures", name)
let sample name = Summary.ofFile (samplePath name)
let sampleBy group name = Summary.ofFileWith (ReadOptions(Group = group)) (samplePath name)
let utf8 (text: string) = Encoding.UTF8.GetBytes text
let readBytes options (bytes: byte array) = Summary.FromStream(new MemoryStream(bytes), "scores.csv", options)
let readWith options text = readBytes options (utf8 text)
let read text = readWith (ReadOptions()) text
let csv (header: string) (lines: string seq) = String.Join("\n", Seq.append [ header ] lines)
let notesOf (data: Summary) = String.Join("\n", data.Notes)

let keptRows (data: Summary) =
    let rows = nonNull data.Rows
    Array.init rows.Weighted.Length (fun i -> rows[i])

/// A folder that is deleted after use.
type Folder() =
    let path = Directory.CreateTempSubdirectory("wilks-").FullName
    member _.Path(name: string) = Path.Join(path, name)

    member _.Names =
        Directory.GetFileSystemEntries path |> Array.map (Path.GetFileName >> nonNull) |> Array.sort

    member folder.Write(name, text: string) =
        File.WriteAllText(folder.Path name, text)
        folder.Path name

    interface IDisposable with
        member _.Dispose() = Directory.Delete(path, true)

type Run = { Status: int; Output: string; Errors: string }

let wilksUntil (cancellation: CancellationToken) (words: string list) =
    use output = new StringWriter(NewLine = "\n")
    use errors = new StringWriter(NewLine = "\n")

    let status =
        Cli.Program.run
            {
                Output = output
                Errors = errors
                Interactive = false
                Cancellation = cancellation
            }
            (List.toArray words)

    { Status = status; Output = output.ToString(); Errors = errors.ToString() }

let wilks = wilksUntil CancellationToken.None

/// Runs the dotnet command with some standard input.
let dotnet (input: string) (words: string list) =
    let start =
        ProcessStartInfo(
            "dotnet",
            words,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true
        )

    use child = nonNull (Process.Start start)
    let output, errors = child.StandardOutput.ReadToEndAsync(), child.StandardError.ReadToEndAsync()
    child.StandardInput.Write input
    child.StandardInput.Close()
    child.WaitForExit()

    {
        Status = child.ExitCode
        Output = output.Result.ReplaceLineEndings "\n"
        Errors = errors.Result
    }

/// Keeps what is reported, at once and in order.
type Recorder() =
    member val Shares = Collections.Concurrent.ConcurrentQueue<float>()

    interface IProgress<float> with
        member recorder.Report share = recorder.Shares.Enqueue share

let zip (parts: (string * byte array) seq) =
    use packed = new MemoryStream()

    do
        use archive = new Compression.ZipArchive(packed, Compression.ZipArchiveMode.Create, true)

        for name, bytes in parts do
            use entry = archive.CreateEntry(name, Compression.CompressionLevel.Fastest).Open()
            entry.Write(ReadOnlySpan bytes)

    packed.ToArray()

let reference name = Summary.ofFile (fixture $"Reference/{name}")
