using System.Text.Json;
using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;

namespace Wilks;

/// <summary>Lets System.Text.Json write a part of a result that it cannot write by itself. Results are never read back.</summary>
internal abstract class WritingConverter<T> : JsonConverter<T>
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(T));

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("A result cannot be read from JSON. Save its summary, and run the analysis again.");
}

/// <summary>An F# union, as its text.</summary>
internal sealed class TextConverter : WritingConverter<object>
{
    public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}

/// <summary>A matrix as its rows, with null where it is not finite.</summary>
internal sealed class MatrixConverter : WritingConverter<Matrix<double>>
{
    public override void Write(Utf8JsonWriter writer, Matrix<double> value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        foreach (double[] row in value.ToRowArrays())
        {
            writer.WriteStartArray();
            foreach (double entry in row)
            {
                if (double.IsFinite(entry))
                {
                    writer.WriteNumberValue(entry);
                }
                else
                {
                    writer.WriteNullValue();
                }
            }

            writer.WriteEndArray();
        }

        writer.WriteEndArray();
    }
}
