using System.Runtime.CompilerServices;

namespace Wilks;

/// <summary>Checks what a program passes in.</summary>
internal static class NotNull
{
    /// <summary>The items, of which none may be null.</summary>
    public static IEnumerable<T> Each<T>(IEnumerable<T> items, [CallerArgumentExpression(nameof(items))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(items, name);
        return items.Select(item => item ?? throw new ArgumentNullException(name, "An item is null."));
    }
}
