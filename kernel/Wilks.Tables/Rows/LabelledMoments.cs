using System.Buffers;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>The moments of a complete batch for each of its groups' labels, in order of appearance. Any thread may find them.</summary>
internal sealed record LabelledMoments(string[] Labels, Moments[] Moments, int[] LabelOfRow)
{
    /// <summary>Null if some row has no group, or if the groups have too few rows to repay a scatter matrix each.</summary>
    public static LabelledMoments? Of(Batch batch, bool grouped)
    {
        const int ColumnsPerRow = 8,
            MostLabels = 64;
        List<string> labels = grouped ? [] : [""];
        var labelOfRow = new int[batch.Count];
        for (int row = 0; grouped && row < batch.Count && labels.Count <= MostLabels; row++)
        {
            labelOfRow[row] = labels.IndexOf(batch.Labels(row)[0]);
            if (labelOfRow[row] < 0)
            {
                labelOfRow[row] = labels.Count;
                labels.Add(batch.Labels(row)[0]);
            }
        }

        bool repays = labels.Count <= MostLabels && ColumnsPerRow * batch.Count > batch.Width * labels.Count;
        return !repays || (grouped && labels.Contains(""))
            ? null
            : new(
                [.. labels],
                Vectors.Tabulate(labels.Count, label =>
                    labels.Count == 1 ? Kernel.Moments.OfFew(batch.Values, batch.Width) : Gather(batch, labelOfRow, label)
                ),
                labelOfRow
            );
    }

    private static Moments Gather(Batch batch, int[] labelOfRow, int label)
    {
        double[] room = ArrayPool<double>.Shared.Rent(labelOfRow.AsSpan().Count(label) * batch.Width);
        int filled = 0;
        for (int row = 0; row < labelOfRow.Length; row++)
        {
            if (labelOfRow[row] == label)
            {
                batch.Row(row).CopyTo(room.AsSpan(filled));
                filled += batch.Width;
            }
        }

        Moments moments = Kernel.Moments.OfFew(room.AsSpan(0, filled), batch.Width);
        ArrayPool<double>.Shared.Return(room);
        return moments;
    }
}
