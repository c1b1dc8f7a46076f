namespace Wilks.Tables;

/// <summary>A caller's handler of progress. What it throws is marked, so that no reader takes it for a fault of the file.</summary>
internal sealed class Listener(IProgress<double> handler) : IProgress<double>
{
    public static bool Threw(Exception failure) => failure.Data.Contains(nameof(Listener));

    public void Report(double value)
    {
        try
        {
            handler.Report(value);
        }
        catch (Exception failure)
        {
            failure.Data[nameof(Listener)] = true;
            throw;
        }
    }
}
