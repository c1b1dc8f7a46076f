namespace Wilks;

/// <summary>Something that stops an analysis. The message names the cause and the remedy.</summary>
public abstract class WilksException : Exception
{
    private protected WilksException(string message, Exception? cause = null)
        : base(Remedy.WordForProgram(message), cause) => Unworded = message;

    /// <summary>What the reader had chosen or noticed, such as rows that it skipped, which may explain the refusal.</summary>
    public IReadOnlyList<string> Notes => [.. UnwordedNotes.Select(Remedy.WordForProgram)];

    /// <summary>The message with its remedies still as data.</summary>
    internal string Unworded { get; }

    internal IReadOnlyList<string> UnwordedNotes { get; private set; } = [];

    /// <summary>The same refusal with these notes, unless it has some.</summary>
    internal WilksException Noting(IReadOnlyList<string> notes)
    {
        UnwordedNotes = UnwordedNotes.Count > 0 ? UnwordedNotes : notes;
        return this;
    }
}

/// <summary>A file or table that cannot be read or written as it is.</summary>
public sealed class InputException : WilksException
{
    internal InputException(string file, string message, long? line = null, string? column = null, Exception? cause = null)
        : base(
            $"{Phrases.Printable(file)}{(line is null ? "" : $", line {line}")}{(column is null ? "" : $", column {Phrases.Quote(column)}")}: {message}",
            cause
        ) => (File, Line, Column, Fault) = (file, line, column, message);

    /// <summary>The path, or a description of the source.</summary>
    public string File { get; }

    /// <summary>The line or row, from 1, if the fault has one.</summary>
    public long? Line { get; }

    /// <summary>The column's name, if the fault has one.</summary>
    public string? Column { get; }

    private string Fault { get; }

    /// <summary>The same fault, in the part of a folder that its line belongs to.</summary>
    internal InputException In(string part) => new(part, Fault, Line, Column, InnerException);
}

/// <summary>A column, group or sheet that the data do not have.</summary>
public sealed class UnknownNameException : WilksException
{
    internal UnknownNameException(string message, string name, string? suggestion)
        : base(message) => (Name, Suggestion) = (name, suggestion);

    /// <summary>The name as it was given.</summary>
    public string Name { get; }

    /// <summary>The nearest name that exists, if one is near.</summary>
    public string? Suggestion { get; }
}

/// <summary>A sample with fewer rows than the model needs.</summary>
public sealed class TooFewRowsException : WilksException
{
    internal TooFewRowsException(string message, string group, long rows, long needed)
        : base(message) => (Group, Rows, Needed) = (group, rows, needed);

    /// <summary>The group; empty for a single sample.</summary>
    public string Group { get; }

    /// <summary>The rows that it has.</summary>
    public long Rows { get; }

    /// <summary>The rows that it needs.</summary>
    public long Needed { get; }
}

/// <summary>A column that is constant, or a combination of others.</summary>
public sealed class SingularDataException : WilksException
{
    internal SingularDataException(string message, string group, IReadOnlyList<string> columns)
        : base(message) => (Group, Columns) = (group, columns);

    /// <summary>The group; empty for a single sample.</summary>
    public string Group { get; }

    /// <summary>The column at fault, and then those of which it is a combination.</summary>
    public IReadOnlyList<string> Columns { get; }
}

/// <summary>A question that these data cannot answer: models that are not nested, a design that does not fit, a setting out of range.</summary>
public sealed class DesignException : WilksException
{
    internal DesignException(string message)
        : base(message) { }
}

/// <summary>A likelihood without a maximum, or a fit that did not reach it.</summary>
public sealed class ConvergenceException : WilksException
{
    internal ConvergenceException(string message)
        : base(message) { }
}
