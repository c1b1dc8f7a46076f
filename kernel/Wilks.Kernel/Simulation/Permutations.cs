using System.Buffers;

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
        int[][] alike =
        [
            .. Vectors.Indices(rows.Parts.Length).GroupBy(s => string.Join(',', rows.Parts[s].Observed)).Select(parts => parts.ToArray()),
        ];
        return random =>
        {
            RowSet permuted = ofForms(residuals, random);
            permuted = trades.AcrossGroups ? OfGroups(permuted, alike, random) : permuted;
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
        RowSet.Part Shuffled(RowSet.Part part, int[][][] own, Random random) =>
            own.Length == 0 ? part : part with { Rows = Shuffle(part.Rows.Copy(), own, random) };
        return (rows, random) => rows with { Parts = [.. rows.Parts.Select((part, s) => Shuffled(part, byPart[s], random))] };
    }

    /// <summary>Deals the rows of each set of parts out to their groups anew. The parts of a set observe the same columns.</summary>
    private static RowSet OfGroups(RowSet rows, int[][] alike, Random random)
    {
        RowSet.Part[] dealt = [.. rows.Parts];
        foreach (int[] parts in alike)
        {
            (int width, int length) = (dealt[parts[0]].Rows.Columns, 0);
            double[] pool = ArrayPool<double>.Shared.Rent(parts.Sum(s => dealt[s].Rows.Values.Length));
            foreach (int s in parts)
            {
                dealt[s].Rows.Values.CopyTo(pool, length);
                length += dealt[s].Rows.Values.Length;
            }

            for (int i = (length / width) - 1; i > 0; i--)
            {
                for (int a = i * width, b = random.Next(i + 1) * width; a < (i + 1) * width; a++, b++)
                {
                    (pool[a], pool[b]) = (pool[b], pool[a]);
                }
            }

            length = 0;
            foreach (int s in parts)
            {
                int count = dealt[s].Rows.Rows;
                dealt[s] = dealt[s] with { Rows = new Dense(count, width, pool[length..(length += count * width)]) };
            }

            ArrayPool<double>.Shared.Return(pool);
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
