namespace Wilks.Kernel;

/// <summary>One person's count, mean and sum of squares of some reading.</summary>
internal readonly record struct Spread(double Count, double Mean, double Squares)
{
    public double Freedom => Math.Max(0, Count - 1);
}

/// <summary>
/// Somebody who was measured on several occasions, and who stands for so many people. An occasion has a score for each method.
/// <paramref name="Cluster"/> numbers the class or site that the person belongs to, and is -1 if people are independent.
/// </summary>
internal readonly record struct Person(double Weight, ArraySegment<Row> Occasions, int Cluster)
{
    /// <summary>Each cluster is a person. Its rows must stand together.</summary>
    public static Person[] OfClusters(Row[] rows, int[][] methods) => OfRuns(rows, methods, row => rows[row].Cluster, areNested: false);

    /// <summary>People within any clusters. Each is one row, unless <paramref name="people"/> gives neighbouring rows one number.</summary>
    public static Person[] OfRows(Row[] rows, int[][] methods, int[]? people) =>
        OfRuns(rows, methods, row => people?[row] ?? row, areNested: true);

    /// <summary>The error of an estimate to which each person adds so much. It counts any clusters.</summary>
    public static StandardError ErrorOf(Person[] people, double[] influences)
    {
        double count = people.Sum(person => person.Weight);
        Reading[] parts = Vectors.Tabulate(people.Length, i => new Reading(influences[i], 0, people[i].Weight, people[i].Cluster));
        return new ResampledCloud(parts, part => new(0, part.First)).ErrorOf(cloud => count * cloud.Y);
    }

    /// <summary>Of a function of the occasions' scores, wherever it is not NaN.</summary>
    public Spread Of(Func<ArraySegment<double>, double> reading)
    {
        (double count, double mean, double squares) = (0, 0, 0);
        foreach (Row occasion in Occasions.AsSpan())
        {
            (double gap, double weight) = (reading(occasion.Values) - mean, occasion.Weight / Weight);
            if (!double.IsNaN(gap))
            {
                // West's weighted update.
                count += weight;
                mean += gap * (weight / count);
                squares += weight * gap * gap * (1 - (weight / count));
            }
        }

        return new Spread(count, count > 0 ? mean : double.NaN, squares);
    }

    /// <summary>Only the occasions that have the same methods as the fullest one, so that all the person's means are over the same occasions.</summary>
    public Person OnFullestOccasions()
    {
        if (Occasions.Count < 2 || Occasions.All(occasion => occasion.Observed == occasion.Values.Count))
        {
            return this;
        }

        Row fullest = Occasions.MaxBy(occasion => occasion.Observed);
        bool IsLike(Row occasion) => occasion.Values.Select(double.IsNaN).SequenceEqual(fullest.Values.Select(double.IsNaN));
        return this with { Occasions = Occasions.Where(IsLike).ToArray() };
    }

    private static Person[] OfRuns(Row[] rows, int[][] methods, Func<int, int> personOf, bool areNested)
    {
        int turns = methods.Max(columns => columns.Length);
        Row[] occasions = OccasionsOf(rows, methods, turns);
        int[] starts = Enumerable
            .Range(0, rows.Length + 1)
            .Where(row => row == 0 || row == rows.Length || personOf(row) != personOf(row - 1))
            .ToArray();
        Person Run(int first, int count) =>
            new(
                areNested && count == 1 ? rows[first].Weight : 1,
                new(occasions, first * turns, count * turns),
                areNested ? rows[first].Cluster : -1
            );
        return Vectors.Tabulate(starts.Length - 1, i => Run(starts[i], starts[i + 1] - starts[i]));
    }

    /// <summary>A row has a column for each replicate, and the i-th replicates of all methods make one occasion.</summary>
    private static Row[] OccasionsOf(Row[] rows, int[][] methods, int turns)
    {
        if (turns == 1 && methods.Select(columns => columns[0]).SequenceEqual(Vectors.Indices(rows[0].Values.Count)))
        {
            return rows;
        }

        var scores = new double[rows.Length * turns * methods.Length];
        return Vectors.Tabulate(rows.Length * turns, place =>
        {
            (Row row, int turn) = (rows[place / turns], place % turns);
            var own = new ArraySegment<double>(scores, place * methods.Length, methods.Length);
            for (int j = 0; j < methods.Length; j++)
            {
                own[j] = turn < methods[j].Length ? row.Values[methods[j][turn]] : double.NaN;
            }

            return row with
            {
                Values = own,
            };
        });
    }
}
