using System.Runtime.ExceptionServices;

namespace Wilks.Tables;

internal static class OrderedWork
{
    /// <summary>The step that some work returns; or one that raises its failure, so that the first fault in the file is the one reported.</summary>
    public static Action Deferring(Func<Action> work)
    {
        try
        {
            return work();
        }
        catch (Exception fault)
        {
            return ExceptionDispatchInfo.Capture(fault).Throw;
        }
    }
}
