using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Turns items that are keyed the other way: x becomes lowest + highest - x, for the ends of the scale.</summary>
internal static class Reversal
{
    /// <summary>The ends are those that were given, or the levels', or the value labels'. Failing those, the <paramref name="range"/> of all the scores serves.</summary>
    public static Summary Of(Summary summary, Roles roles, (double Lowest, double Highest) range)
    {
        ReadOptions options = roles.Options;
        IEnumerable<string> names = Spans.Expand(summary.Provenance.Header ?? summary.Variables, options.Reverse, roles.Source);
        bool IsElsewhere(string name) => options.IsOneOfSeveralSets && !summary.Variables.Any(own => Names.Key(own) == Names.Key(name));
        int[] columns = Names.Find(summary.Variables, names.Where(name => !IsElsewhere(name)), "column", roles.Source);
        if (columns.Length == 0)
        {
            return summary;
        }

        string[] reversed = [.. columns.Select(j => summary.Variables[j])];

        // Levels are scored from 1, whatever their own numbers.
        bool areLevels =
            options.Levels.Count > 0 && (options.Ends is not { } given || given.Highest - given.Lowest + 1 == options.Levels.Count);
        ScaleEnds? stated = areLevels ? new(1, options.Levels.Count) : options.Ends ?? OfLabels(roles, range);
        ScaleEnds ends = stated ?? new(range.Lowest, range.Highest);
        Summary turned = Turned(summary, columns, ends.Lowest + ends.Highest);
        string note = $"{Phrases.List(reversed)}, on a scale from {Phrases.Number(ends.Lowest)} to {Phrases.Number(ends.Highest)}";
        if (range.Lowest < ends.Lowest || range.Highest > ends.Highest)
        {
            string stray = Phrases.Number(range.Lowest < ends.Lowest ? range.Lowest : range.Highest);
            throw new InputException(
                roles.Source,
                $"to reverse {note}, no score may be {stray}. Correct {Remedy.Ends}, or name only the items with {Remedy.Columns}; or if that means missing, add {Remedy.MissingCodes.With(stray)}."
            );
        }

        if (!areLevels && options.Ends is null && stated is not null && DoubtedEnd(roles, Shift(turned, columns), ends) is { } doubted)
        {
            string label = roles.Scores.Select(j => roles.Table[j].Head.ValueLabels.GetValueOrDefault(doubted)).First(text => text is not null)!;
            throw new InputException(
                roles.Source,
                $"the value labels would reverse {note}, but then they would lie apart from the other items, and hardly anyone chose {Phrases.Quote(label)}. "
                    + $"If that is no answer, add {Remedy.MissingCodes.With(Phrases.Number(doubted))}; if it is the end of the scale, {Remedy.Ends.With($"{Phrases.Number(ends.Lowest)},{Phrases.Number(ends.Highest)}")}"
            );
        }

        string advice =
            $"Those are only the lowest and the highest score. If the scale has other ends, give them, as in {Remedy.Ends.With(LikelyEnds(ends))}";
        return turned
            .With(turned.Traits with { Reversed = reversed })
            .Noting(
                stated is not null
                    ? $"Reversed {note}."
                    : $"{(MayBeWrong(turned, columns, ends) ? "Warning: reversed" : "Reversed")} {note}. {advice}"
            );
    }

    private static Summary Turned(Summary summary, int[] columns, double sum)
    {
        double[] signs = Vectors.Tabulate(summary.Variables.Count, j => columns.Contains(j) ? -1.0 : 1);
        void Turn(ReadOnlySpan<double> scores, double[] own, Span<double> turned)
        {
            for (int j = 0; j < turned.Length; j++)
            {
                turned[j] = own[j] < 0 ? sum - scores[j] : scores[j];
            }
        }

        Stratum TurnStratum(Stratum stratum)
        {
            (Moments moments, double[] own, double[] mean) = (
                stratum.Moments,
                Vectors.Pick(signs, stratum.Observed),
                new double[stratum.Observed.Length]
            );
            Turn(moments.Mean, own, mean);
            return stratum with
            {
                Moments = new Moments(moments.Count, mean, moments.HasScatter ? Dense.Diagonal(own).Around(moments.ScatterMatrix) : null),
            };
        }

        return summary.With(
            summary.Sample.Strata.Select(TurnStratum),
            summary.Kept?.MapScores(signs.Length, (scores, turned) => Turn(scores, signs, turned))
        );
    }

    /// <summary>From the labels that enclose the scores, outwards for as long as the codes are consecutive. So 9 for "don't know" is no end.</summary>
    private static ScaleEnds? OfLabels(Roles roles, (double Lowest, double Highest) range)
    {
        HashSet<double> codes = [.. roles.Scores.SelectMany(j => roles.Table[j].Head.ValueLabels.Keys).Except(roles.Marks.NumericCodes)];
        double Outermost(double code, int step) => codes.Contains(code + step) && code + step != code ? Outermost(code + step, step) : code;
        (double[] below, double[] above) = (
            [.. codes.Where(code => code <= range.Lowest)],
            [.. codes.Where(code => code >= range.Highest)]
        );
        return below.Length > 0 && above.Length > 0 && codes.Count <= Limits.Variables
            ? new(Outermost(below.Max(), -1), Outermost(above.Min(), 1))
            : null;
    }

    /// <summary>A wrong end moves the reversed items' means by a whole step or more. This is 1 if they lie half a step above the rest, -1 if below, and otherwise 0.</summary>
    private static int Shift(Summary turned, int[] columns)
    {
        double[] means = turned.Sample.Marginals.MeanOf(0).ToArray();
        double[] others = Vectors.Pick(means, [.. Vectors.Indices(means.Length).Except(columns)]);
        double gap = others.Length > 0 ? Vectors.Pick(means, columns).Average() - others.Average() : 0;
        return Math.Abs(gap) > 0.5 ? Math.Sign(gap) : 0;
    }

    /// <summary>Scales start at 0 or 1, or lie about 0.</summary>
    private static bool MayBeWrong(Summary turned, int[] columns, ScaleEnds ends) =>
        !(ends.Lowest is 0 or 1 || ends.Lowest == -ends.Highest) || Shift(turned, columns) != 0;

    /// <summary>The end that would have caused the shift, if few chose it. Its label may say "not applicable".</summary>
    private static double? DoubtedEnd(Roles roles, int shift, ScaleEnds ends)
    {
        const double Few = 0.05;
        double end = shift > 0 ? ends.Highest : ends.Lowest;
        double chosen = roles.Scores.Sum(j => roles.Table[j].Numbers.Count(end.Equals));
        return shift != 0 && chosen < Few * roles.Scores.Sum(j => roles.Table[j].Present) ? end : null;
    }

    private static string LikelyEnds(ScaleEnds seen) =>
        seen.Lowest > 1 ? $"1,{Phrases.Number(seen.Highest)}" : $"{Phrases.Number(seen.Lowest)},{Phrases.Number(seen.Highest + 1)}";
}
