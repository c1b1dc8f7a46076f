namespace Wilks.Kernel;

/// <summary>A pattern, with its closed form on complete data if it has one, and what can be read off it.</summary>
internal sealed record Model(LinearPattern Pattern, ClosedForm? ClosedForm)
{
    private readonly Lazy<Exchangeability?> exchangeability = new(() => Exchangeability.Of(Pattern));
    private readonly Lazy<GroupSharing?> sharing = new(() => GroupSharing.Of(Pattern));

    public Exchangeability? Exchangeability => exchangeability.Value;

    public GroupSharing? Sharing => sharing.Value;
}
