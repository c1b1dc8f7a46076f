namespace Wilks.Kernel;

/// <summary>Ratings in categories, by raters who are told apart. There may be any number of them, and gaps.</summary>
internal sealed class CategoryRatings
{
    private readonly int size;

    /// <summary>The categories are these ascending values of the scores.</summary>
    public CategoryRatings(Row[] rows, double[] categories, CancellationToken stop)
    {
        (size, Usage) = (categories.Length, new(rows[0].Values.Count, categories.Length));
        Rows = Array.ConvertAll(rows, row =>
        {
            stop.ThrowIfCancellationRequested();
            double[] numbers = [.. row.Values];
            for (int j = 0; j < numbers.Length; j++)
            {
                if (!double.IsNaN(numbers[j]))
                {
                    numbers[j] = Array.BinarySearch(categories, numbers[j]);
                    Usage[j, (int)numbers[j]] += row.Weight;
                }
            }

            return row with
            {
                Values = numbers,
            };
        });
    }

    /// <summary>With each rating as the number of its category from 0.</summary>
    public Row[] Rows { get; }

    /// <summary>How often each rater used each category.</summary>
    public Dense Usage { get; }

    /// <summary>The distinct scores of some rows, in ascending order; but no more than so many.</summary>
    public static double[] ValuesOf(Row[] rows, int most)
    {
        HashSet<double> values = [];
        for (int i = 0; i < rows.Length && values.Count < most; i++)
        {
            foreach (double value in rows[i].Values.AsSpan())
            {
                _ = !double.IsNaN(value) && values.Add(value);
            }
        }

        return [.. values.Take(most).Order()];
    }

    /// <summary>The same cases, with the ratings of these raters alone.</summary>
    public CategoryRatings Among(int[] raters, CancellationToken stop)
    {
        double[] Kept(Row row) => Vectors.Tabulate(row.Values.Count, j => raters.Contains(j) ? row.Values[j] : double.NaN);
        return new(Array.ConvertAll(Rows, row => row with { Values = Kept(row) }), CategoryTallies.Places(size), stop);
    }

    public CaseTally[] Tallies()
    {
        var counts = new double[size];
        return Array.ConvertAll(Rows, row =>
        {
            Array.Clear(counts);
            foreach (double category in row.Values.AsSpan())
            {
                _ = double.IsNaN(category) ? 0 : counts[(int)category]++;
            }

            return new CaseTally([.. counts.Index().Where(each => each.Item > 0)], row.Weight, row.Cluster);
        });
    }

    /// <summary>The counts of what one rater said, by row, and what another said, by column.</summary>
    public Dense CrossTable(int first, int second)
    {
        var table = new Dense(size, size);
        Array.ForEach(PairedReadings.Of(Rows, [first], [second]), both => table[(int)both.First, (int)both.Second] += both.Weight);
        return table;
    }

    /// <summary>Cohen's kappa. The sums are each rater's use of the categories, and their disagreement.</summary>
    public Bounded Cohen(int first, int second, Apart apart, double alpha)
    {
        Dense distances = ChanceCorrected.Distances(CategoryTallies.Places(size), apart);
        void Add(Reading both, double times, Span<double> sums)
        {
            sums[(int)both.First] += times;
            sums[size + (int)both.Second] += times;
            sums[^1] += times * distances[(int)both.First, (int)both.Second];
        }

        double Kappa(ReadOnlySpan<double> sums) =>
            1 - (sums[^1] * Vectors.Sum(sums[..size]) / Vectors.Dot(sums[..size], distances.Times(sums[size..^1])));

        // Independent cases in one cell are alike, and are left out once for all.
        Reading[] cases =
            Rows[0].Cluster >= 0
                ? PairedReadings.Of(Rows, [first], [second])
                :
                [
                    .. CrossTable(first, second)
                        .Values.Select((count, k) => new Reading(k / size, k % size, count))
                        .Where(cell => cell.Weight > 0),
                ];
        return ChanceCorrected.Of(cases, ChanceCorrected.TwoMoreCases(size, apart != Apart.Alike), Add, (2 * size) + 1, Kappa, alpha);
    }
}
