// What the papers' scripts share. They need a build first: dotnet build -c Release
// The tool's folder holds the library with all that it depends on.
#I "Wilks.Cli/bin/Release/net10.0"
#r "MathNet.Numerics.dll"
#r "Wilks.Kernel.dll"
#r "Wilks.Tables.dll"
#r "Wilks.dll"

/// The path of a file of sample data.
let sample (name: string) : string = System.IO.Path.Join(__SOURCE_DIRECTORY__, "data", name)

/// Starts a table.
let heading (title: string) : unit = printfn $"""{"\n"}%-46s{title} %9s{"paper"} %11s{"ours"}"""

/// Prints a figure beside the paper's, with the reason why the two differ.
let differs (reason: string) (name: string) (printed: string) (ours: float) : unit =
    printfn "%s" ($"  %-44s{name} %9s{printed} %11.6g{ours}  {reason}".TrimEnd())

/// Prints a figure beside the paper's, and fails unless they agree to two units of the last printed digit.
let agrees (name: string) (printed: string) (ours: float) : unit =
    differs "" name printed ours
    let point = printed.IndexOf '.'
    let allowed = if point < 0 then 0.0 else 2.0 * 0.1 ** float (printed.Length - point - 1)

    if System.Double.IsNaN ours || abs (ours - float printed) > allowed then
        failwith $"{name} disagrees with the paper."
