namespace Wilks.Tables;

/// <summary>Opens files, and turns what goes wrong with them into messages.</summary>
internal static class Files
{
    /// <summary>The path "-" is standard input.</summary>
    public static T Open<T>(string path, Func<Stream, Provenance, T> read)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path != "-" && !File.Exists(path))
        {
            throw new InputException(
                path,
                Directory.Exists(path) ? "this is a folder. Name a file in it." : "there is no such file. Check the path."
            );
        }

        return Guard(path, () =>
        {
            using Stream stream =
                path == "-"
                    ? Console.OpenStandardInput()
                    : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return read(stream, path == "-" ? new Provenance("standard input") : new Provenance(path) { Paths = [Path.GetFullPath(path)] });
        });
    }

    public static T Guard<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException damage) when (!Listener.Threw(damage))
        {
            throw new InputException(name, "the gzip data are damaged or cut short. Copy or pack the file again.", cause: damage);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException && !Listener.Threw(failure))
        {
            throw new InputException(name, $"it cannot be read. {Phrases.Printable(failure.Message)}", cause: failure);
        }
    }

    /// <summary>Turns what a format's reader says of a damaged file into a message. Any other exception is a fault in a program, and passes.</summary>
    public static T Decode<T>(string name, string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception damage) when (IsDamage(damage) && !Listener.Threw(damage))
        {
            throw new InputException(
                name,
                $"it cannot be read as {format} ({Phrases.Printable(Phrases.Shorten(damage.Message.TrimEnd('.'), 200))}). "
                    + "It may be damaged or cut short: copy it again, or save it again without a password, or as CSV.",
                cause: damage
            );
        }
    }

    private static bool IsDamage(Exception failure) =>
        failure is InvalidDataException or EndOfStreamException or System.Xml.XmlException or ParquetSharp.ParquetException;
}
