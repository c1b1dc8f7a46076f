namespace Wilks.Tables;

/// <summary>Makes a group of each order in a long table, whose column of orders spells it or gives each score's place.</summary>
internal static class TakenOrders
{
    /// <summary>Sets each person's group, and returns those groups' labels. <paramref name="labels"/> are the column's own.</summary>
    public static LabelRole Assign(RowStore people, List<LongForm> forms, string[] labels, string source)
    {
        forms = forms.FindAll(form => form.IsChosen);
        int[][] taken = Kernel.Vectors.Tabulate(people.Count, person => forms.Select(form => form.Places[person]).ToArray());
        bool arePlaces = taken.Any(own => own.Where(label => label >= 0).Distinct().Count() > 1);
        int[] ranks = arePlaces ? Ranks(labels, source) : [];
        string Spell(int[] own, int person)
        {
            int[] known = Array.FindAll(own, label => label >= 0);
            if (known.Distinct().Count() < known.Length)
            {
                throw new InputException(
                    source,
                    "this person took two forms in the same place. Give each score a place of its own.",
                    people.Lines[person]
                );
            }

            // A form that was not taken has no score, so any free place will do. That of a whole order keeps the groups few.
            bool Fits(int[] whole) => !whole.Contains(-1) && whole.Zip(own).All(each => each.Second < 0 || each.First == each.Second);
            Queue<int> free = new(Enumerable.Range(0, Math.Max(labels.Length, own.Length)).Except(known.Select(label => ranks[label])));
            int[] places = Array.ConvertAll(known.Length < own.Length ? Array.Find(taken, Fits) ?? own : own, label =>
                label >= 0 ? ranks[label] : free.Dequeue()
            );
            return string.Join(
                '-',
                Enumerable.Range(0, own.Length).OrderBy(form => places[form]).Select(form => string.Concat(forms[form].Labels))
            );
        }

        var orders = new Vocabulary(_ => false);
        Dictionary<string, int> codes = [];
        foreach ((int person, int[] own) in taken.Index().Where(each => each.Item.Max() >= 0))
        {
            string key = string.Join(',', own);
            people.Groups[person] = codes.TryGetValue(key, out int code)
                ? code
                : codes[key] = orders.CodeOf(arePlaces ? Spell(own, person) : labels[own.Max()]);
        }

        return new LabelRole([0], [orders]);
    }

    private static int[] Ranks(string[] labels, string source) =>
        LabelOrder.Of(labels) is { } order
            ? Kernel.Vectors.Tabulate(labels.Length, label => Array.IndexOf(order, label))
            : throw new InputException(source, $"the places {Phrases.List(labels)} have no order of their own. Number them from 1.");
}
