using Wilks.Tables;

namespace Wilks;

public sealed partial class Summary
{
    /// <summary>The text of a summary file, which <see cref="FromFile"/> reads.</summary>
    public string ToJson() => JsonFile.Write(SummaryFile.Writing(this));

    /// <summary>Writes a summary file, whole or not at all, and never over a file that the summary was read from.</summary>
    /// <param name="path">The path of the file.</param>
    /// <exception cref="InputException">The file cannot be written, would be too large to read, or is one of the inputs.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public void Save(string path)
    {
        void Write(StreamWriter output)
        {
            JsonFile.Write(output, SummaryFile.Writing(this));
            output.Flush();
            long length = output.BaseStream.CanSeek ? output.BaseStream.Length : 0;
            Limits.Check(
                length,
                Limits.JsonBytes,
                "bytes for JSON",
                path,
                "It could not be read again, so choose fewer columns or groups."
            );
        }

        OutputFile.Write(path, Write, Provenance.Paths);
    }
}
