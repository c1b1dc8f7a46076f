namespace Wilks.Kernel;

/// <summary>Something that stands for so many people; or, if its cluster is not -1, for so many readings of one.</summary>
internal interface IWeighted
{
    double Weight { get; }

    int Cluster { get; }
}

/// <summary>A figure of some sums.</summary>
internal delegate double OfSums(ReadOnlySpan<double> sums);

/// <summary>
/// The resampling of people that serves wherever no exact law does. A figure is a function of sums over the items, and is found
/// again without each person in turn. One person's items must stand together. Nothing is drawn, so no seed or order has a say.
/// </summary>
internal sealed class Jackknife<T>
    where T : IWeighted
{
    private readonly T[] items;
    private readonly Adder add;

    public Jackknife(T[] items, int width, Adder add)
    {
        (this.items, this.add, Sums) = (items, add, new double[width]);
        for (int i = 0; i < items.Length; i++)
        {
            add(items[i], items[i].Weight, Sums);
            People +=
                items[i].Cluster < 0 ? items[i].Weight
                : EndsPerson(i) ? 1
                : 0;
        }
    }

    /// <summary>Adds so many times an item's terms to the sums.</summary>
    public delegate void Adder(T item, double times, Span<double> sums);

    public double[] Sums { get; }

    public double People { get; }

    /// <summary>The variance is (N - 1)/N Σ (θ₍ᵢ₎ - their mean)², with Satterthwaite's degrees of freedom.</summary>
    public StandardError ErrorOf(OfSums figure)
    {
        double whole = figure(Sums);
        double[] rest = [.. Sums];
        (List<double> changes, List<double> counts) = ([], []);
        for (int i = 0; i < items.Length; i++)
        {
            // Of an item that stands for less than one person, only that much can go.
            bool isAlone = items[i].Cluster < 0;
            double gone = isAlone ? Math.Min(1, items[i].Weight) : items[i].Weight;
            add(items[i], -gone, rest);
            if (isAlone || EndsPerson(i))
            {
                changes.Add((figure(rest) - whole) / (isAlone ? gone : 1));
                counts.Add(isAlone ? items[i].Weight : 1);
                Sums.CopyTo(rest, 0);
            }
        }

        double mean = Vectors.Dot([.. changes], [.. counts]) / People;
        StandardError error = SandwichErrors.OfUnits([.. changes.Select(change => change - mean)], [.. counts]);
        return error with { Value = error.Value * Math.Sqrt((People - 1) / People) };
    }

    private bool EndsPerson(int i) => i + 1 == items.Length || items[i + 1].Cluster != items[i].Cluster;
}
