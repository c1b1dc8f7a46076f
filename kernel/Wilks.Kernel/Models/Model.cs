namespace Wilks.Kernel;

/// <summary>A pattern, with its closed form on complete data if it has one, and what can be read off it.</summary>
internal sealed record Model(Pattern Pattern, ClosedForm? ClosedForm)
{
    private readonly Lazy<Exchangeability?> exchangeability = new(() =>
        Pattern is LinearPattern linear ? Exchangeability.Of(linear) : null
    );
    private readonly Lazy<GroupSharing?> sharing = new(() => Pattern is LinearPattern linear ? GroupSharing.Of(linear) : null);

    public Exchangeability? Exchangeability => exchangeability.Value;

    public GroupSharing? Sharing => sharing.Value;
}
