namespace Wilks.Kernel;

/// <summary>
/// Groups that take k forms in different orders, given as each form's place from 0. The mean of a cell, which is one form in
/// one order, is order + place + form; parallel forms have no part in it.
/// </summary>
internal sealed class Counterbalancing(int[][] places)
{
    private readonly int k = places[0].Length,
        cells = places.Length * places[0].Length;

    /// <summary>
    /// The sets of forms that can be told from practice: those that some chain of shared places joins. Every order has all the
    /// forms and all the places, so the orders' own effects confound nothing more.
    /// </summary>
    public int[][] Comparable()
    {
        int[] set = Vectors.Indices(k);
        foreach (int[] order in places)
        {
            for (int j = 0; j < k; j++)
            {
                (int own, int other) = (set[j], set[Array.IndexOf(places[0], order[j])]);
                set = Array.ConvertAll(set, each => each == own ? other : each);
            }
        }

        return [.. Vectors.Indices(k).GroupBy(j => set[j]).Select(forms => forms.ToArray())];
    }

    /// <summary>The places in which somebody took one of these forms. Where each person takes only some forms, the last places stay empty.</summary>
    public int[] PlacesOf(int[] forms, Sample sample) =>
        [.. places.SelectMany((order, g) => forms.Where(j => sample.RowsWith(g, j) > 0).Select(j => order[j])).Distinct().Order()];

    /// <summary>A model of equal covariances, whose one set's totals and contrasts are pooled, with the means of this design.</summary>
    public Model Within(Model equalCovariances, bool withForms)
    {
        double[][] basis = Independent(Effects(withForms));
        (ClosedForm form, Stage contrasts) = (equalCovariances.ClosedForm!, equalCovariances.ClosedForm!.Stages[1]);
        double[] Turned(double[] effect) =>
            [
                .. effect
                    .Chunk(k)
                    .Select(own => form.Rotation!.Turn(own))
                    .SelectMany(own => contrasts.Replicas.Select(each => own[each.Columns[0]])),
            ];

        // An order's own effect lies in the totals alone.
        double[][] design = Independent([.. Effects(withForms)[places.Length..].Select(Turned)]);
        return new(
            equalCovariances.Pattern with
            {
                Mean = LinearMap.OfBasis(basis, cells),
            },
            new ClosedForm(form.Rotation, [form.Stages[0], contrasts with { Design = Dense.OfRows(design, design[0].Length).Transpose() }])
        );
    }

    /// <summary>
    /// Each form's mean at an average place, and then each place's mean for an average form, by least squares on the cells'
    /// means. A cell weighs by its people. Averages are over the comparable ones, so that all can be estimated.
    /// </summary>
    public (Measures Forms, Measures Places) Adjusted(Sample sample, Precision precision)
    {
        double[] people = Vectors.Tabulate(cells, cell => sample.RowsWith(cell / k, cell % k));
        int[] seen = Array.FindAll(Vectors.Indices(cells), cell => people[cell] > 0);
        Dense effects = Dense.OfRows(Array.ConvertAll(Effects(true), effect => Vectors.Pick(effect, seen)), seen.Length),
            weighted = Dense.Diagonal(Vectors.Pick(people, seen)).Times(effects.Transpose());
        var normal = new PivotedFactor(effects.Times(weighted), LinearMap.RankShare);
        double[] OfCells(int[] forms, int[] among)
        {
            double[] Shares(int[] some) => Vectors.Tabulate(k, j => some.Contains(j) ? 1.0 / some.Length : 0);
            return weighted.Times(
                normal.Solve([.. sample.Counts.Select(count => count / sample.Count), .. Shares(among), .. Shares(forms)])
            );
        }

        int[][] sets = Comparable();
        int[] SetOf(int form) => Array.Find(sets, set => set.Contains(form))!;
        double[] Average(Func<int, bool> counts) =>
            Array.ConvertAll(seen, cell => counts(cell % k) ? 1.0 / seen.Count(own => counts(own % k)) : 0);
        Measures all = precision.Measure(Array.ConvertAll(seen, cell => Total.Of(cell / k, [cell % k])));
        return (
            all.Combined(Vectors.Tabulate(k, j => OfCells([j], PlacesOf(SetOf(j), sample))), Vectors.Tabulate(k, j => Average(form => form == j))),
            all.Combined(
                Vectors.Tabulate(k, place => OfCells(SetOf(Array.IndexOf(places[0], place)), [place])),
                Vectors.Tabulate(k, _ => Average(_ => true))
            )
        );
    }

    private static double[][] Independent(double[][] vectors)
    {
        Dense rows = Dense.OfRows(vectors, vectors[0].Length);
        return [.. new PivotedFactor(rows.Times(rows.Transpose()), LinearMap.RankShare).Pivots.Order().Select(i => vectors[i])];
    }

    /// <summary>The indicator over the cells of each order, each place, and perhaps each form.</summary>
    private double[][] Effects(bool withForms)
    {
        double[][] Each(int count, Func<int, int> of) =>
            Vectors.Tabulate(count, own => Vectors.Tabulate(cells, cell => of(cell) == own ? 1.0 : 0));
        return
        [
            .. Each(places.Length, cell => cell / k),
            .. Each(places.Max(order => order.Max()) + 1, cell => places[cell / k][cell % k]),
            .. Each(withForms ? k : 0, cell => cell % k),
        ];
    }
}
