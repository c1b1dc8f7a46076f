namespace Wilks.Kernel;

internal enum Sign
{
    FewValues,
    AtCeiling,
    AtFloor,
    Skewed,
    Flat,
    OtherTails,
}

/// <summary>The plainest sign that scores are not normal, with its column and its count of values or share of people, if it has those.</summary>
internal sealed record Abnormality(Sign Sign, int Column = 0, double Amount = 0)
{
    /// <summary>Evidence with this two-sided deviate is more than a suspicion.</summary>
    public const double CertainDeviate = 2.58;

    private const double CertainLevel = 0.01;

    // Heavy tails make normal theory reject too often, so weak evidence is enough: one-sided, at 10%. Light tails only cost power.
    private const double HeavyDeviate = 1.28,
        LightDeviate = -2;

    // In a large sample, kurtosis must also move -2 ln λ by this share of its standard deviation.
    private const double NoticeableShift = 0.05;

    // With the check of kurtosis, this sends about one small normal sample in six to a method that it did not need.
    private const double SkewnessLevel = 0.05;

    // Less than the first does not show in a histogram, which looks lopsided from about the second.
    private const double NoticeableSkewness = 0.2,
        PlainSkewness = 0.6;

    // A normal law has the kurtosis 3, a triangular one 2.4, and a uniform one 1.8.
    private const double FlatKurtosis = 2.7;

    // Mardia's kurtosis, relative to the normal, of Student's t with 14 degrees of freedom.
    private const double PlainKurtosis = 1.2;

    // Values are few only if so many people share each, since a tiny sample has few in any case.
    private const double PeoplePerValue = 4;

    // Rounded normal scores all but never have so many people, and such a share of them, at their very end.
    private const double FewestInPile = 8,
        SmallestPile = 0.1;

    /// <summary>Whether the scores have few values, or a pile at one end.</summary>
    public bool IsCoarse => Sign is Sign.FewValues or Sign.AtCeiling or Sign.AtFloor;

    /// <summary>Null if the rows look normal against their free fit.</summary>
    public static Abnormality? Of(Row[] rows, Estimate free, Kurtosis kurtosis, bool hasGaps) =>
        ColumnValues.Of(rows, free.Variables).Select(Coarseness).FirstOrDefault(found => found is not null)
        ?? OfShapes(new(rows, free), hasGaps)
        ?? OfTails(kurtosis, free.Variables);

    /// <summary>The shift is (relative kurtosis - 1) p/2 standard deviations, and that of four columns at least.</summary>
    public static Abnormality? OfTails(Kurtosis kurtosis, int variables) =>
        kurtosis.Z is > HeavyDeviate or < LightDeviate && Math.Abs(kurtosis.Relative - 1) * Math.Max(variables, 4) / 2 > NoticeableShift
            ? new(Sign.OtherTails)
            : null;

    /// <summary>Whether one group, by itself, is free of plain skewness and of plainly heavy tails.</summary>
    public static bool IsPlainlyNormal(Row[] rows, Estimate free, double[] counts, int group)
    {
        Row[] own = Array.FindAll(rows, row => row.Group == group);
        bool isHeavy = Kurtosis.Of(own, new Residuals(free).Distances(own), counts) is { Z: > CertainDeviate, Relative: > PlainKurtosis };
        return !isHeavy && !(new ColumnShapes(own, free).MostSkewed is { } skew && IsSkewed(skew, CertainLevel, PlainSkewness));
    }

    /// <summary>Flat scores cost complete data only a little power. But gaps in them are not filled along straight lines.</summary>
    private static Abnormality? OfShapes(ColumnShapes shapes, bool hasGaps) =>
        shapes.MostSkewed is { } skew && IsSkewed(skew, SkewnessLevel, NoticeableSkewness) ? new(Sign.Skewed, skew.Column)
        : hasGaps && shapes.Flattest is { Value: < FlatKurtosis } flat && flat.LogP < Math.Log(CertainLevel) ? new(Sign.Flat, flat.Column)
        : null;

    private static bool IsSkewed(ColumnShape skew, double level, double least) => skew.LogP < Math.Log(level) && Math.Abs(skew.Value) > least;

    private static Abnormality? Coarseness(ColumnValues values, int column)
    {
        bool IsPile(double people) => people >= FewestInPile && people >= SmallestPile * values.People;
        bool areFew = values.Distinct <= ColumnValues.MostOfRatingScale && values.People >= PeoplePerValue * values.Distinct;
        return values.Distinct < 2 ? null
            : areFew ? new(Sign.FewValues, column, values.Distinct)
            : IsPile(values.AtCeiling) ? new(Sign.AtCeiling, column, values.AtCeiling / values.People)
            : IsPile(values.AtFloor) ? new(Sign.AtFloor, column, values.AtFloor / values.People)
            : null;
    }
}
