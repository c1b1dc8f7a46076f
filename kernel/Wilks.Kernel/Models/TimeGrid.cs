namespace Wilks.Kernel;

/// <summary>The coarsest grid that holds some times, and each time's place on it, from 0.</summary>
internal sealed record TimeGrid(double Step, int[] Places)
{
    // On a finer grid than this, hardly any two pairs of times share a lag.
    private const int MostStepsPerTime = 50;

    /// <summary>Null if there is none. The times must differ.</summary>
    public static TimeGrid? Of(double[] times)
    {
        double first = times.Min(),
            span = times.Max() - first;
        for (int steps = times.Length - 1; steps <= MostStepsPerTime * times.Length; steps++)
        {
            double[] places = Array.ConvertAll(times, time => steps == 0 ? 0 : steps * (time - first) / span);
            if (Array.TrueForAll(places, place => Math.Abs(place - Math.Round(place)) <= Tolerances.Typed * steps))
            {
                return new TimeGrid(span / steps, Array.ConvertAll(places, place => (int)Math.Round(place)));
            }
        }

        return null;
    }
}
