namespace Wilks

open System
open System.Text.Json
open MathNet.Numerics.LinearAlgebra
open Wilks.Kernel
open Wilks.Tables

/// A JSON result. Numbers are written in full precision, and as null where they are not finite.
[<RequireQualifiedAccess; NoComparison; NoEquality>]
type internal Json =
    | Number of float
    | Flag of bool
    | Text of string
    | Numbers of float array
    | Matrix of Matrix<float>
    | List of Json list
    | Object of (string * Json) list

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Json =
    let whole (value: int) : Json = Json.Number(float value)

    let texts (values: string seq) : Json = Json.List [ for value in values -> Json.Text value ]

    let each (fields: 'T -> (string * Json) list) (items: 'T seq) : Json =
        Json.List [ for item in items -> Json.Object(fields item) ]

    /// An estimate under one name, and its bounds under that name with "Interval".
    let interval (name: string) (value: Interval) : (string * Json) list =
        [ name, Json.Number value.Estimate; name + "Interval", Json.Numbers [| value.Lower; value.Upper |] ]

    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec private write (word: string -> string) (writer: Utf8JsonWriter) (json: Json) =
        match json with
        | Json.Number value ->
            if Double.IsFinite value then
                writer.WriteNumberValue(value + 0.0)
            else
                writer.WriteNullValue()
        | Json.Flag value -> writer.WriteBooleanValue value
        | Json.Text value -> writer.WriteStringValue(word value)
        | Json.Numbers values -> JsonFile.WriteNumbers(writer, values)
        | Json.Matrix matrix ->
            JsonFile.WriteMatrix(writer, Dense(matrix.RowCount, matrix.ColumnCount, matrix.ToRowMajorArray()))
        | Json.List items ->
            writer.WriteStartArray()
            List.iter (write word writer) items
            writer.WriteEndArray()
        | Json.Object fields ->
            writer.WriteStartObject()

            for name, value in fields do
                writer.WritePropertyName name
                write word writer value

            writer.WriteEndObject()

    let render (word: string -> string) (output: IO.TextWriter) (json: Json) : unit =
        JsonFile.Write(output, fun writer -> write word writer json)
