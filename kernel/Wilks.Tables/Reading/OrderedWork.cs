using System.Runtime.ExceptionServices;

namespace Wilks.Tables;

internal static class OrderedWork
{
    /// <summary>The step that some work returns; or one that raises its failure, so that the first fault in the file is the one reported.</summary>
    public static Action Deferring(Part? part, Func<Action> work)
    {
        try
        {
            Action step = Part.Blaming(part, work);
            return part is null ? step : () => Part.Blaming(part, () => Done(step));
        }
        catch (Exception fault)
        {
            return ExceptionDispatchInfo.Capture(fault).Throw;
        }
    }

    private static bool Done(Action step)
    {
        step();
        return true;
    }
}
