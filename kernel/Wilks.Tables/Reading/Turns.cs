namespace Wilks.Tables;

/// <summary>
/// Runs steps in the order of their turns, whichever threads prepare them, up to the first that fails. Each step holds
/// one of a few workspaces until it has run, which bounds the memory. A thread must borrow before it takes a turn.
/// </summary>
internal sealed class Turns<TWorkspace>(TWorkspace[] workspaces)
    where TWorkspace : class
{
    private readonly object gate = new();
    private readonly Stack<TWorkspace> idle = new(workspaces);
    private readonly Waiting?[] waiting = new Waiting?[workspaces.Length];
    private Action? failure;
    private int next;

    /// <summary>Null once a step has failed.</summary>
    public TWorkspace? Borrow()
    {
        lock (gate)
        {
            while (idle.Count == 0)
            {
                Monitor.Wait(gate);
            }

            return failure is null ? idle.Pop() : null;
        }
    }

    /// <summary>Leaves a step, and runs all whose turn has come.</summary>
    public void HandIn(int turn, Action step, TWorkspace workspace)
    {
        lock (gate)
        {
            waiting[turn % waiting.Length] = new Waiting(step, workspace);
            for (; waiting[next % waiting.Length] is { } due; next++)
            {
                waiting[next % waiting.Length] = null;
                failure ??= OrderedWork.FailureOf(due.Step);
                idle.Push(due.Workspace);
            }

            Monitor.PulseAll(gate);
        }
    }

    public void RaiseFailure() => failure?.Invoke();

    private sealed record Waiting(Action Step, TWorkspace Workspace);
}
