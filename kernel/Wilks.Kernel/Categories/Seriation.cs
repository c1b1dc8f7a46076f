namespace Wilks.Kernel;

/// <summary>The order of some categories in which raters confuse neighbours most, and whether they seldom confuse any others, as with grades.</summary>
internal sealed record Seriation(int[] Order, bool IsChain)
{
    private const int Rounds = 500;

    // Our own bounds: neighbours are confused so many times as often as others, for their use; and so many more times in all.
    private const double LeastRatio = 3,
        LeastDeviate = 2.58;

    /// <summary>The first axis of the correspondence analysis of the coincidences, by reciprocal averaging. Every category must have some.</summary>
    public static Seriation Of(Dense coincidences)
    {
        int size = coincidences.Rows;
        double[] ones = Vectors.Filled(size, 1),
            margin = coincidences.Times(ones),
            places = Vectors.Tabulate(size, c => Math.Sqrt(c));

        // Only the confusions move the places, so that raters who nearly always agree slow nothing.
        Dense confusions = coincidences.Copy();
        confusions.Add(-1, Dense.Diagonal(coincidences.DiagonalEntries()));
        double[] confused = confusions.Times(ones);
        double step = 0.5 / confused.Zip(margin, (own, all) => own / all).Max();
        for (int round = 0; round < Rounds; round++)
        {
            double[] pull = confusions.Times(places);
            double centre = Vectors.Dot(places, margin) / Vectors.Sum(margin);
            places = [.. places.Select((place, c) => place - centre + (step * (pull[c] - (confused[c] * place)) / margin[c]))];
            Vectors.Scale(places, 1 / Math.Sqrt(Vectors.Dot(places, places)));
        }

        int[] order = [.. Vectors.Indices(size).OrderBy(c => places[c])];
        double near = order.Zip(order.Skip(1), (a, b) => confusions[a, b]).Sum(),
            far = (Vectors.Sum(confused) / 2) - near,
            nearByUse = order.Zip(order.Skip(1), (a, b) => margin[a] * margin[b]).Sum(),
            farByUse = ((Math.Pow(Vectors.Sum(margin), 2) - Vectors.Dot(margin, margin)) / 2) - nearByUse,
            share = nearByUse / (nearByUse + farByUse),
            deviate = (near - (share * (near + far))) / Math.Sqrt((near + far) * share * (1 - share));
        bool isLinked = order.Zip(order.Skip(1)).All(link => confusions[link.First, link.Second] > 0);
        return new(order, isLinked && near / nearByUse > LeastRatio * far / farByUse && deviate > LeastDeviate);
    }
}
