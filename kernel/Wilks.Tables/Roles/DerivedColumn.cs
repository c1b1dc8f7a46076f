using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Whether a sheet computed a column from others. That is known by its numbers, which may have been rounded.</summary>
internal sealed class DerivedColumn(Table table, int column)
{
    // Our own bounds. So many rows must fit where rounding alone could not make them.
    private const int FewestTelling = 5,
        MostPaired = 12;

    private static readonly (string Name, Func<double, double, double> Of)[] Formulas =
    [
        ("sum", (a, b) => a + b),
        ("mean", (a, b) => (a + b) / 2),
        ("difference", (a, b) => a - b),
        ("ratio", (a, b) => a / b),
        ("relative difference", (a, b) => (a - b) / b),
        ("relative difference", (a, b) => (a - b) / a),
        ("relative difference", (a, b) => 2 * (a - b) / (a + b)),
        ("log ratio", (a, b) => Math.Log(a / b)),
    ];

    // Those after the first three may be in per cent, and are looked for only among a few columns.
    private const int PlainFormulas = 3;

    // Of a row's values in order. Where no value has a majority, any pick will do.
    private static readonly (string Name, bool IsCentral, Func<double[], double> Of)[] Picked =
    [
        ("highest", false, sorted => sorted[^1]),
        ("lowest", false, sorted => sorted[0]),
        ("median", true, Middle),
        ("majority", true, sorted => 2 * sorted.Count(Middle(sorted).Equals) > sorted.Length ? Middle(sorted) : double.NaN),
    ];

    private readonly double[] own = table[column].Numbers;

    /// <summary>The unit of its last decimal.</summary>
    private double Step => own.Where(double.IsFinite).Take(Head.Size).Min(ColumnTotals.Rounding);

    /// <summary>What it is of any two of the others, or of any run of them; null if nothing.</summary>
    public string? AsFormula(int[] others)
    {
        // Ratings lie within half a point of a mean too often, so whole numbers need a name that says so.
        double step = Step,
            rounding = step == 1 && !ColumnNames.SuggestsStatistic(table.Names[column]) ? 0 : step / 2;
        int formulas = others.Length <= MostPaired ? Formulas.Length : PlainFormulas,
            probe = Array.FindIndex(own, double.IsFinite);
        bool MayFit(double value) => !(Math.Abs(value - own[probe]) > rounding + (Math.Sqrt(Tolerances.Typed) * Math.Abs(value)));
        foreach ((int first, int second) in Pairs(Kinship.Considered(others)))
        {
            (double[] a, double[] b) = (table[first].Numbers, table[second].Numbers);
            for (int k = 0; k < formulas; k++)
            {
                for (double scale = 1; scale <= (k < PlainFormulas ? 1 : 100); scale *= 100)
                {
                    if (MayFit(scale * Formulas[k].Of(a[probe], b[probe])) && FitsPair(first, second, rounding, scale, Formulas[k].Of))
                    {
                        return Phrases.Printable(
                            $"the {Formulas[k].Name} of {table.Names[Math.Min(first, second)]} and {table.Names[Math.Max(first, second)]}"
                        );
                    }
                }
            }
        }

        foreach (int first in Kinship.Considered(Vectors.Indices(others.Length)))
        {
            // The probe moves on to the first row that has the whole run. Once none has, no longer run can tell.
            (probe, double sum) = (0, 0);
            for (int count = 1; first + count <= others.Length; count++)
            {
                sum += table[others[first + count - 1]].Numbers[probe];
                while (double.IsNaN(sum + own[probe]) && probe + 1 < own.Length)
                {
                    sum = SumOf(others.AsSpan(first, count), ++probe);
                }

                if (double.IsNaN(sum + own[probe]))
                {
                    break;
                }

                if (count > 2 && (MayFit(sum) || MayFit(sum / count)) && OfRun(others[first..(first + count)], rounding) is { } what)
                {
                    return Phrases.Printable($"the {what} of {table.Names[others[first]]} to {table.Names[others[first + count - 1]]}");
                }
            }
        }

        return null;
    }

    /// <summary>
    /// Which of a run of the others it picks in every row, as the best of three trials does. Ratings often match such a pick by chance,
    /// so they need a name that says so, or else many rows in which they differ from each of the run.
    /// </summary>
    public string? AsPick(int[] others)
    {
        const int FewestForRatings = 15,
            FewestOtherwise = 3,
            MostUndecided = 20;
        bool isRating = table[column].HasAtMost(Bystanders.MostOfRatingScale) && !ColumnNames.SuggestsStatistic(table.Names[column]);
        bool Picks(int[] run, Func<double[], double> pick)
        {
            var differing = new int[run.Length];
            for (int row = 0, undecided = 0; row < own.Length; row++)
            {
                double[] parts = Array.ConvertAll(run, j => table[j].Numbers[row]);
                if (double.IsNaN(Vectors.Sum(parts) + own[row]))
                {
                    continue;
                }

                // Measurements have no majority in row after row, and a real vote has one in most.
                double picked = pick([.. parts.Order()]);
                undecided += double.IsNaN(picked) ? 1 : -1;
                if (undecided > MostUndecided || Math.Abs(picked - own[row]) > Tolerances.Typed * Math.Abs(own[row]))
                {
                    return false;
                }

                for (int k = 0; k < run.Length && !double.IsNaN(picked); k++)
                {
                    differing[k] += parts[k] != own[row] ? 1 : 0;
                }
            }

            return differing.Min() >= (isRating ? FewestForRatings : FewestOtherwise);
        }

        IEnumerable<int[]> runs = Vectors
            .Indices(others.Length <= MostPaired ? others.Length : 0)
            .SelectMany(first => Enumerable.Range(first + 2, others.Length - first - 1).Select(end => others[first..end]));
        return runs.SelectMany(run =>
                Picked
                    .Where(pick => (pick.IsCentral ? run.Length > 2 : !isRating) && Picks(run, pick.Of))
                    .Select(pick => Phrases.Printable($"the {pick.Name} of {table.Names[run[0]]} to {table.Names[run[^1]]}"))
            )
            .FirstOrDefault();
    }

    /// <summary>A score in per cent, a subscale, or a total with reversed items: least squares on the others leaves only its rounding.</summary>
    public string? AsWeightedSum(int[] others)
    {
        const double MostOfSpread = 0.05;
        others = Kinship.Considered(others);
        int[] rows =
        [
            .. Enumerable
                .Range(0, own.Length)
                .Where(row => double.IsFinite(own[row] + others.Sum(j => table[j].Numbers[row])))
                .Take(Head.Size),
        ];
        List<double[]> basis = [Vectors.Filled(rows.Length, 1.0)];
        double[] Residual(double[] values) =>
            basis.Aggregate(Vectors.Pick(values, rows), (left, axis) =>
                Vectors.Plus(left, -Vectors.Dot(left, axis) / Vectors.Dot(axis, axis), axis)
            );
        static double Size(double[] values) => Math.Sqrt(Vectors.Dot(values, values));
        double spread = Size(Residual(own));
        foreach (double[] values in others.Select(j => table[j].Numbers))
        {
            double[] axis = Residual(values);
            basis.AddRange(Size(axis) > Tolerances.Typed * Size(Vectors.Pick(values, rows)) ? [axis] : []);
        }

        bool Fits() =>
            Size(Residual(own))
            <= Math.Min(MostOfSpread * spread, (Step / 2 * Math.Sqrt(rows.Length - basis.Count)) + (Tolerances.Typed * spread));
        return rows.Length >= basis.Count + FewestTelling && spread > 0 && Fits() ? "a weighted sum of other columns" : null;
    }

    /// <summary>A pass mark, a band or a percentile rank: it only rises, or only falls, with the others' sum or with one of the sheet's totals.</summary>
    public string? AsBand(int[] others, int[] totals)
    {
        const int FewestRows = 30;
        bool Follows(Func<int, double> total)
        {
            (double Total, double Own)[] rows =
            [
                .. own.Select((value, row) => (total(row), value)).Where(row => double.IsFinite(row.Item1 + row.value)).Order(),
            ];
            int[] sizes = [.. rows.CountBy(row => row.Own).Select(band => band.Value)];
            double direction = rows.Length < FewestRows ? 0 : Math.Sign(rows[^1].Own - rows[0].Own);
            bool Keeps(int i) => rows[i].Own == rows[i - 1].Own || (rows[i].Total > rows[i - 1].Total && direction * (rows[i].Own - rows[i - 1].Own) > 0);
            return direction != 0
                && 2 * sizes.Length <= rows.Length
                && rows.Length - sizes.Max() >= FewestTelling
                && Enumerable.Range(1, rows.Length - 1).All(Keeps);
        }

        return totals.FirstOrDefault(j => Follows(row => table[j].Numbers[row]), -1) is >= 0 and int found
                ? Phrases.Printable($"a band or rank of {table.Names[found]}")
            : Follows(row => SumOf(others, row)) ? "a band or rank of the sum"
            : null;
    }

    /// <summary>
    /// Whether it has the others' rating, or none, wherever they all agree. They must mostly agree, which measurements never do, and yet
    /// often not. One more rater like them would differ from such a rating about half as often as two of them differ.
    /// </summary>
    public bool FollowsAgreement(int[] others)
    {
        const int FewestSettled = 15;
        (int agreed, int settled) = (0, 0);
        for (int row = 0; row < own.Length; row++)
        {
            double[] ratings = Array.ConvertAll(others, j => table[j].Numbers[row]);
            if (double.IsNaN(Vectors.Sum(ratings)))
            {
                continue;
            }

            (bool isDisputed, bool isRated) = (ratings.AsSpan().ContainsAnyExcept(ratings[0]), !double.IsNaN(own[row]));
            if (!isDisputed && isRated && own[row] != ratings[0])
            {
                return false;
            }

            agreed += isDisputed ? 0 : 1;
            settled += isDisputed && isRated ? 1 : 0;
        }

        return settled >= FewestSettled && settled < agreed;
    }

    /// <summary>A column with one value wherever some raters agree, and another wherever they do not.</summary>
    public string? AsAgreement(int[] others)
    {
        bool Marks(int[] raters)
        {
            // The column's value, and the number of rows, where they differ and where they agree.
            (double[] values, int[] counts) = ([double.NaN, double.NaN], new int[2]);
            for (int row = 0; row < own.Length; row++)
            {
                double first = table[raters[0]].Numbers[row];
                if (!double.IsNaN(own[row] + raters.Sum(j => table[j].Numbers[row])))
                {
                    int agree = Array.TrueForAll(raters, j => table[j].Numbers[row] == first) ? 1 : 0;
                    values[agree] = counts[agree]++ == 0 ? own[row] : values[agree];
                    if (values[agree] != own[row] || values[0] == values[1])
                    {
                        return false;
                    }
                }
            }

            return counts.Min() >= FewestTelling
                && raters.All(j => table[j].ByLabel.By(table[column].ByLabel).Count > table[j].ByLabel.Count);
        }

        IEnumerable<int[]> sets = Pairs(others)
            .Where(pair => pair.First < pair.Second)
            .Select(pair => (int[])[pair.First, pair.Second])
            .Append(others);
        return others.Length is > 1 and <= MostPaired && table[column].HasAtMost(2) && sets.FirstOrDefault(Marks) is { } found
            ? $"whether {Phrases.List(table.NamesOf(found), 3)} agree"
            : null;
    }

    private static double Middle(double[] sorted) => (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;

    private static IEnumerable<(int First, int Second)> Pairs(int[] columns) =>
        columns.SelectMany(first => columns.Where(j => j != first).Select(j => (first, j)));

    private bool FitsPair(int first, int second, double rounding, double scale, Func<double, double, double> formula) =>
        Fits([first, second], rounding, parts => scale * formula(parts[0], parts[1]))
        || Fits([first, second], rounding, parts => Math.Abs(scale * formula(parts[0], parts[1])));

    private double SumOf(ReadOnlySpan<int> run, int row)
    {
        double sum = 0;
        for (int k = 0; k < run.Length && !double.IsNaN(sum); k++)
        {
            sum += table[run[k]].Numbers[row];
        }

        return sum;
    }

    private string? OfRun(int[] run, double rounding) =>
        Fits(run, 0, Vectors.Sum) || Fits(run, rounding, Vectors.Sum) ? "sum"
        : Fits(run, rounding, parts => Vectors.Sum(parts) / parts.Length) ? "mean"
        : null;

    private bool Fits(int[] set, double rounding, Func<ReadOnlySpan<double>, double> formula)
    {
        Span<double> parts = stackalloc double[set.Length];
        int telling = 0;
        for (int row = 0; row < own.Length; row++)
        {
            (double lowest, double highest) = (double.PositiveInfinity, double.NegativeInfinity);
            for (int k = 0; k < set.Length; k++)
            {
                parts[k] = table[set[k]].Numbers[row];
                (lowest, highest) = (Math.Min(lowest, parts[k]), Math.Max(highest, parts[k]));
            }

            double miss = Math.Abs(formula(parts) - own[row]),
                allowed = rounding + (Tolerances.Typed * (Math.Abs(lowest) + Math.Abs(highest)));
            if (miss > allowed)
            {
                return false;
            }

            // A row tells only if its parts are far apart, and its value is not simply one of them.
            telling += miss <= allowed && highest - lowest > 4 * allowed && !parts.Contains(own[row]) ? 1 : 0;
        }

        return telling >= FewestTelling;
    }
}
