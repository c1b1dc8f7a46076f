namespace Wilks.Tables;

/// <summary>One file of a table that has several. <paramref name="Keys"/> are the further cells that its folders give each of its rows.</summary>
internal sealed record Part(string Path, string[] Keys)
{
    /// <summary>Names the part, if there is one, in any fault that has a line.</summary>
    public static T Blaming<T>(Part? part, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException fault) when (part is not null && fault.Line is not null)
        {
            throw fault.In(part.Path);
        }
    }
}
