namespace Wilks.Tables;

/// <summary>Writes a file whole or not at all, and never over an input.</summary>
internal static class OutputFile
{
    public static void Write(string path, string text, IEnumerable<string> inputs) => Write(path, output => output.Write(text), inputs);

    public static void Write(string path, Action<StreamWriter> write, IEnumerable<string> inputs)
    {
        void WriteTo(string file)
        {
            using var output = new StreamWriter(file);
            write(output);
        }

        ArgumentNullException.ThrowIfNull(path);
        string? draft = null;
        try
        {
            string target = Resolve(Path.GetFullPath(path));
            if (
                inputs.Any(input =>
                    string.Equals(
                        Resolve(input),
                        target,
                        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
                    )
                )
            )
            {
                throw new InputException(
                    path,
                    "this file is one of the inputs, so it was left as it is. Choose another name for the output."
                );
            }

            if (IsDevice(path) || IsDevice(target))
            {
                WriteTo(path);
                return;
            }

            draft = Path.Join(Path.GetDirectoryName(target), $".wilks-{Guid.NewGuid():N}.tmp");
            WriteTo(draft);
            File.Move(draft, target, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = failure switch
            {
                DirectoryNotFoundException => "Its folder does not exist.",
                UnauthorizedAccessException => "Permission is denied.",
                _ => Directory.Exists(path) ? "It is a folder." : Phrases.Printable(failure.Message),
            };
            throw new InputException(path, $"it cannot be written. {cause} Choose another path.", cause: failure);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    public static void MakeFolder(string path)
    {
        try
        {
            _ = Directory.CreateDirectory(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, "no folder can be made there. Choose another path.", cause: failure);
        }
    }

    // A rename would replace the device or pipe itself.
    private static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd";

    /// <summary>The path with every symbolic link in it followed.</summary>
    private static string Resolve(string path)
    {
        if (Path.GetDirectoryName(path) is not { } folder)
        {
            return path;
        }

        var entry = new FileInfo(Path.Join(Resolve(folder), Path.GetFileName(path)));
        return entry.LinkTarget is null ? entry.FullName : Resolve(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
