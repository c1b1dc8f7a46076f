using Wilks.Tables;

namespace Wilks;

public sealed partial class Summary
{
    /// <summary>The text of a summary file, which <see cref="FromFile"/> reads.</summary>
    public string ToJson() => SummaryFile.Write(this);

    /// <summary>Writes a summary file, whole or not at all, and never over a file that the summary was read from.</summary>
    /// <param name="path">The path of the file.</param>
    /// <exception cref="InputException">The file cannot be written, or is one of the inputs.</exception>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public void Save(string path) => OutputFile.Write(path, ToJson(), Provenance.Paths);
}
