namespace Wilks.Kernel;

/// <summary>Rearrangements that an exchangeable null leaves equally likely. None changes which values are missing.</summary>
internal static class Permutations
{
    /// <summary>Permutes the rows' residuals from a null fit. Where the null's means are exchangeable too, that permutes the scores.</summary>
    public static Func<Random, Sample> Of(RowSet rows, Exchangeability trades, Pattern pattern, Estimate underNull)
    {
        bool centred = !trades.HoldsForScores(pattern);
        RowSet residuals = centred ? rows.Shifted(-1, underNull) : rows;
        Func<RowSet, Random, RowSet> ofForms = OfForms(rows, trades.Orbits);
        return random =>
        {
            RowSet permuted = ofForms(residuals, random);
            permuted = trades.AcrossGroups ? OfGroups(permuted, random) : permuted;
            return (centred ? permuted.Shifted(1, underNull) : permuted).Reduce();
        };
    }

    /// <summary>Shuffles slots inside each row. Slots trade only with slots that lack the same columns.</summary>
    private static Func<RowSet, Random, RowSet> OfForms(RowSet design, int[][][] orbits)
    {
        int[][][][] byPart = Array.ConvertAll(design.Parts, part =>
            orbits
                .SelectMany(orbit =>
                    orbit
                        .Select(slot => Array.ConvertAll(slot, column => Array.IndexOf(part.Observed, column)))
                        .GroupBy(slot => string.Concat(slot.Select(position => position < 0)))
                        .Select(alike => alike.Select(slot => Array.FindAll(slot, position => position >= 0)).ToArray())
                )
                .Where(slots => slots.Length > 1)
                .ToArray()
        );
        return (rows, random) =>
            rows with
            {
                Parts = [.. rows.Parts.Select((part, s) => part with { Rows = Shuffle(part.Rows.Copy(), byPart[s], random) })],
            };
    }

    /// <summary>Deals the rows that observe the same columns out to their groups anew.</summary>
    private static RowSet OfGroups(RowSet rows, Random random)
    {
        RowSet.Part[] dealt = Array.ConvertAll(rows.Parts, part => part with { Rows = part.Rows.Copy() });
        foreach (var alike in dealt.GroupBy(part => string.Join(',', part.Observed)))
        {
            (Dense Rows, int Index)[] places =
            [
                .. alike.SelectMany(part => Enumerable.Range(0, part.Rows.Rows).Select(i => (part.Rows, i))),
            ];
            for (int i = places.Length - 1; i > 0; i--)
            {
                var other = places[random.Next(i + 1)];
                Span<double> a = places[i].Rows.Row(places[i].Index),
                    b = other.Rows.Row(other.Index);
                for (int j = 0; j < a.Length; j++)
                {
                    (a[j], b[j]) = (b[j], a[j]);
                }
            }
        }

        return rows with
        {
            Parts = dealt,
        };
    }

    private static Dense Shuffle(Dense rows, int[][][] orbits, Random random)
    {
        for (int r = 0; r < rows.Rows; r++)
        {
            Span<double> row = rows.Row(r);
            foreach (int[][] slots in orbits)
            {
                for (int i = slots.Length - 1; i > 0; i--)
                {
                    int[] a = slots[i],
                        b = slots[random.Next(i + 1)];
                    for (int k = 0; k < a.Length; k++)
                    {
                        (row[a[k]], row[b[k]]) = (row[b[k]], row[a[k]]);
                    }
                }
            }
        }

        return rows;
    }
}
