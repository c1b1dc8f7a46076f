using System.Runtime.ExceptionServices;

namespace Wilks.Tables;

/// <summary>Work that is done out of order keeps its failure until its turn, so that the first fault in the file is the one reported.</summary>
internal static class OrderedWork
{
    /// <summary>Does some work, and returns a step that raises its failure; null if it had none.</summary>
    public static Action? FailureOf(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (Exception fault)
        {
            return ExceptionDispatchInfo.Capture(fault).Throw;
        }
    }

    /// <summary>The step that some work on a part returns; or one that raises its failure.</summary>
    public static Action Deferring(Part? part, Func<Action> prepare)
    {
        Action? step = null;
        return FailureOf(() => Blaming(part, () => step = prepare())) ?? (() => Blaming(part, step!));
    }

    /// <summary>Names the part, if there is one, in any fault that has a line.</summary>
    private static void Blaming(Part? part, Action work)
    {
        try
        {
            work();
        }
        catch (InputException fault) when (part is not null && fault.Line is not null)
        {
            throw fault.In(part.Path);
        }
    }
}
