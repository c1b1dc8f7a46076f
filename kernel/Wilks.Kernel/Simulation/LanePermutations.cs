using System.Numerics;
using System.Runtime.CompilerServices;

namespace Wilks.Kernel;

/// <summary>
/// Permutations of complete rows, one in each lane of a vector. Lanes cannot index apart, so a swap is a masked choice
/// against every earlier place: p² steps for a row, as its products take anyway. <see cref="Permutations"/> is the plain version,
/// which takes six times as long on 300 × 10 scores.
/// </summary>
internal sealed class LanePermutations(RowSet rows, Exchangeability trades, Estimate underNull)
{
    private const int MostVariables = 32,
        MostGroupsDealt = 6,
        Together = 4;

    // The null's means lie in every model that is compared, so taking them off changes no deviance.
    private readonly RowSet residuals = rows.Shifted(-1, underNull);
    private readonly double[] counts = Array.ConvertAll(rows.Parts, part => (double)part.Rows.Rows);
    private readonly int p = rows.Variables;

    // For each orbit and each place within a slot, that place's column in every slot.
    private readonly int[][][] tracks =
    [
        .. trades
            .Orbits.Where(slots => slots.Length > 1)
            .Select(slots => Vectors.Tabulate(slots[0].Length, k => Array.ConvertAll(slots, slot => slot[k]))),
    ];

    /// <summary>Dealing rows out costs every group a product for each row.</summary>
    public static bool Suits(Sample sample, Exchangeability trades) =>
        sample.IsComplete && sample.Variables <= MostVariables && (!trades.AcrossGroups || sample.Groups <= MostGroupsDealt);

    /// <summary>For each model with its reduction of the weights, the deviances of so many permutations; NaN where one is singular.</summary>
    public double[][] Deviances((ClosedForm Form, int Reduction)[] models, int first, int count, int seed, Work work)
    {
        int lanes = Vector<double>.Count;
        LaneFit[] fits = Array.ConvertAll(models, model => new LaneFit(model.Form, counts, model.Reduction));
        double[][] deviances = Array.ConvertAll(models, _ => new double[count + lanes]);
        work.For((count + lanes - 1) / lanes, index =>
        {
            LaneMoments[] groups = Draw(new LaneRandom(seed, first + (index * lanes)));
            for (int m = 0; m < fits.Length; m++)
            {
                fits[m].Deviance(groups).CopyTo(deviances[m], index * lanes);
            }
        });
        return Array.ConvertAll(deviances, values => values[..count]);
    }

    /// <summary>One permuted sample in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LaneMoments[] Draw(LaneRandom random)
    {
        LaneMoments[] groups = Array.ConvertAll(counts, count => new LaneMoments(p, count));
        Vector<double>[] vacancies = Array.ConvertAll(counts, count => new Vector<double>(count));
        Span<Vector<double>> block = stackalloc Vector<double>[Together * p],
            places = stackalloc Vector<double>[Together];
        double left = Vectors.Sum(counts);
        foreach ((int group, _, Dense people) in residuals.Parts)
        {
            for (int first = 0; first < people.Rows; first += Together)
            {
                int count = Math.Min(Together, people.Rows - first);
                Shuffle(people.Values.AsSpan(first * p, count * p), block, ref random);
                if (!trades.AcrossGroups)
                {
                    groups[group].AddFour(block);
                    continue;
                }

                for (int r = 0; r < count; r++)
                {
                    places[r] = random.Below(left--);
                }

                Deal(block, places[..count], vacancies, groups);
            }
        }

        Array.ForEach(groups, group => group.Centre());
        return groups;
    }

    /// <summary>Puts some rows into every lane, and runs Fisher and Yates's shuffle on the slots of each orbit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shuffle(ReadOnlySpan<double> scores, Span<Vector<double>> block, ref LaneRandom stream)
    {
        LaneRandom random = stream;
        for (int e = 0; e < block.Length; e++)
        {
            block[e] = e < scores.Length ? new Vector<double>(scores[e]) : default;
        }

        for (int start = 0; start < scores.Length; start += p)
        {
            Span<Vector<double>> row = block.Slice(start, p);
            foreach (int[][] orbit in tracks)
            {
                for (int i = 1; i < orbit[0].Length; i++)
                {
                    Vector<double> partner = random.Below(i + 1);
                    foreach (int[] track in orbit)
                    {
                        Swap(row, track.AsSpan(0, i), ref row[track[i]], partner);
                    }
                }
            }
        }

        stream = random;
    }

    /// <summary>In each lane, swaps a score with the one at that lane's place among the earlier columns, if it has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Swap(Span<Vector<double>> row, ReadOnlySpan<int> earlier, ref Vector<double> score, Vector<double> partner)
    {
        // A small whole number is the last bits of its sum with 2⁵². AVX2 has no instruction to convert it.
        var shift = new Vector<double>(1L << 52);
        Vector<long> place = Vector.AsVectorInt64(partner + shift) ^ Vector.AsVectorInt64(shift);
        Vector<double> given = score,
            taken = given;
        foreach (int column in earlier)
        {
            Vector<double> change = (given ^ row[column]) & Vector.AsVectorDouble(Vector.Equals(place, Vector<long>.Zero));
            row[column] ^= change;
            taken ^= change;
            place -= Vector<long>.One;
        }

        score = taken;
    }

    /// <summary>Each row takes the vacancy at its place among all that are left. It counts as zeros in the other groups.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Deal(ReadOnlySpan<Vector<double>> block, Span<Vector<double>> places, Vector<double>[] vacancies, LaneMoments[] groups)
    {
        Span<Vector<double>> own = stackalloc Vector<double>[block.Length];
        for (int g = 0; g < groups.Length; g++)
        {
            for (int r = 0; r < places.Length; r++)
            {
                Vector<double> joins = Vector.AsVectorDouble(
                    Vector.GreaterThanOrEqual(places[r], default) & Vector.LessThan(places[r], vacancies[g])
                );
                places[r] -= vacancies[g];
                vacancies[g] -= joins & Vector<double>.One;
                for (int e = r * p; e < (r + 1) * p; e++)
                {
                    own[e] = joins & block[e];
                }
            }

            groups[g].AddFour(own);
        }
    }
}
