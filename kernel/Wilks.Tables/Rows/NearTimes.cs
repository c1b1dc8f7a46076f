namespace Wilks.Tables;

/// <summary>Two devices that are read one after the other get time stamps of their own. Readings much nearer in time than one device's repeats are one occasion.</summary>
internal static class NearTimes
{
    // Our own bound, as a share of the usual time from one of a device's readings to its next.
    private const double Near = 0.25;

    /// <summary>Moves each score to the first of its near occasions, and returns each person's occasions that are left.</summary>
    public static int[][] Join(int[][] people, LongForm[] forms, Func<int, double> timeOf)
    {
        bool Has(LongForm form, int occasion) => !double.IsNaN(form.ScoreOn(occasion));
        int[][] inTurn = Array.ConvertAll(people, person => person.OrderBy(timeOf).ToArray());
        IEnumerable<double> Waits(int[] own) => own.Zip(own.Skip(1), (last, next) => timeOf(next) - timeOf(last));
        double[] waits = [.. inTurn.SelectMany(person => forms.SelectMany(form => Waits(Array.FindAll(person, own => Has(form, own))))).Order()];
        double reach = waits.Length > 0 ? Near * waits[waits.Length / 2] : 0;
        int[] Joined(int[] person)
        {
            List<int> left = [];
            foreach (int next in person)
            {
                if (left is [.., int last] && timeOf(next) - timeOf(last) < reach && !forms.Any(form => Has(form, last) && Has(form, next)))
                {
                    Array.ForEach(forms, form => form.Scores[last] = form.ScoreOn(Has(form, next) ? next : last));
                }
                else
                {
                    left.Add(next);
                }
            }

            return [.. left];
        }

        return Array.ConvertAll(inTurn, Joined);
    }
}
