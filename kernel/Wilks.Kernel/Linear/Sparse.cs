namespace Wilks.Kernel;

/// <summary>A sparse matrix in compressed rows, with ascending indices in each row.</summary>
internal sealed class Sparse(int[] starts, int[] indices, double[] values, int columns)
{
    public int Rows => starts.Length - 1;

    public int Columns => columns;

    public ReadOnlySpan<int> Indices(int row) => indices.AsSpan(starts[row]..starts[row + 1]);

    public ReadOnlySpan<double> Values(int row) => values.AsSpan(starts[row]..starts[row + 1]);

    public static Sparse OfRows(IReadOnlyList<double[]> rows, int columns)
    {
        List<int> starts = [0],
            indices = [];
        List<double> values = [];
        foreach (double[] row in rows)
        {
            for (int j = 0; j < columns; j++)
            {
                if (row[j] != 0)
                {
                    indices.Add(j);
                    values.Add(row[j]);
                }
            }

            starts.Add(indices.Count);
        }

        return new Sparse([.. starts], [.. indices], [.. values], columns);
    }

    /// <summary>Each row has a 1 in its given column, or nothing if that is negative.</summary>
    public static Sparse OfOnes(int[] columnOf, int columns)
    {
        var starts = new int[columnOf.Length + 1];
        for (int i = 0; i < columnOf.Length; i++)
        {
            starts[i + 1] = starts[i] + (columnOf[i] >= 0 ? 1 : 0);
        }

        return new Sparse(starts, Array.FindAll(columnOf, column => column >= 0), Vectors.Filled(starts[^1], 1), columns);
    }

    public double[] Times(ReadOnlySpan<double> vector)
    {
        var product = new double[Rows];
        for (int i = 0; i < product.Length; i++)
        {
            for (int k = starts[i]; k < starts[i + 1]; k++)
            {
                product[i] += values[k] * vector[indices[k]];
            }
        }

        return product;
    }

    /// <summary>target += multiple · row.</summary>
    public void AddRow(Span<double> target, double multiple, int row)
    {
        for (int k = starts[row]; k < starts[row + 1]; k++)
        {
            target[indices[k]] += multiple * values[k];
        }
    }

    /// <summary>target += Σ multiples[i] · row (first + i).</summary>
    public void AddRows(Span<double> target, ReadOnlySpan<double> multiples, int first)
    {
        ReadOnlySpan<int> ends = starts.AsSpan(first + 1, multiples.Length),
            places = indices;
        ReadOnlySpan<double> entries = values;
        for (int i = 0, k = starts[first]; i < multiples.Length; i++)
        {
            for (int end = ends[i]; k < end; k++)
            {
                target[places[k]] += multiples[i] * entries[k];
            }
        }
    }

    public Dense Block(int firstRow, int rows)
    {
        var block = new Dense(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            AddRow(block.Row(i), 1, firstRow + i);
        }

        return block;
    }

    public Sparse Transpose()
    {
        var offsets = new int[columns + 1];
        foreach (int index in indices)
        {
            offsets[index + 1]++;
        }

        for (int j = 0; j < columns; j++)
        {
            offsets[j + 1] += offsets[j];
        }

        int[] next = [.. offsets],
            rows = new int[indices.Length];
        var moved = new double[indices.Length];
        for (int i = 0; i < Rows; i++)
        {
            for (int k = starts[i]; k < starts[i + 1]; k++)
            {
                int place = next[indices[k]]++;
                (rows[place], moved[place]) = (i, values[k]);
            }
        }

        return new Sparse(offsets, rows, moved, Rows);
    }

    /// <summary>The block-diagonal matrix with this one on its diagonal.</summary>
    public Sparse Repeat(int times) =>
        new(
            [0, .. Enumerable.Range(0, times).SelectMany(t => starts.Skip(1).Select(start => start + (t * indices.Length)))],
            [.. Enumerable.Range(0, times).SelectMany(t => indices.Select(index => index + (t * columns)))],
            [.. Enumerable.Repeat(values, times).SelectMany(copy => copy)],
            times * columns
        );
}
