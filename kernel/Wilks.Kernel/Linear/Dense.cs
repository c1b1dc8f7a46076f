using System.Numerics;

namespace Wilks.Kernel;

/// <summary>A row-major matrix, for the algebra around the tiles.</summary>
internal sealed class Dense(int rows, int columns, double[] values)
{
    public Dense(int rows, int columns)
        : this(rows, columns, new double[rows * columns]) { }

    public int Rows => rows;

    public int Columns => columns;

    public double[] Values => values;

    public ref double this[int row, int column] => ref values[(row * columns) + column];

    public static Dense Diagonal(ReadOnlySpan<double> entries)
    {
        var matrix = new Dense(entries.Length, entries.Length);
        for (int i = 0; i < entries.Length; i++)
        {
            matrix[i, i] = entries[i];
        }

        return matrix;
    }

    public static Dense Identity(int order) => Diagonal(Vectors.Filled(order, 1));

    public static Dense OfRows(IReadOnlyList<double[]> rows, int columns)
    {
        var matrix = new Dense(rows.Count, columns);
        for (int i = 0; i < rows.Count; i++)
        {
            rows[i].CopyTo(matrix.Row(i));
        }

        return matrix;
    }

    /// <summary>Copies the upper triangle into the lower, in bands that stay in cache.</summary>
    public static void MirrorUpper(Span<double> square, int order)
    {
        for (int band = 0; band < order; band += Blocking.PackedRows)
        {
            for (int j = band + 1; j < order; j++)
            {
                for (int i = band, end = Math.Min(j, band + Blocking.PackedRows); i < end; i++)
                {
                    square[(j * order) + i] = square[(i * order) + j];
                }
            }
        }
    }

    public Span<double> Row(int row) => values.AsSpan(row * columns, columns);

    public double[] DiagonalEntries() => Vectors.Tabulate(rows, i => this[i, i]);

    public Dense Copy() => new(rows, columns, [.. values]);

    public Dense Scaled(double multiple)
    {
        Dense copy = Copy();
        Vectors.Scale(copy.Values, multiple);
        return copy;
    }

    public Dense Transpose()
    {
        var transposed = new Dense(columns, rows);
        TransposeTo(transposed.Values);
        return transposed;
    }

    public void TransposeTo(Span<double> target) => TransposeTo(target, 0, rows, Vectors.Indices(columns));

    /// <summary>Writes some columns of so many rows as rows, in bands that stay in cache.</summary>
    public void TransposeTo(Span<double> target, int first, int count, ReadOnlySpan<int> pickedColumns)
    {
        const int Band = 32;
        (double[] source, int width) = (values, columns);
        for (int band = 0; band < count; band += Band)
        {
            for (int j = 0; j < pickedColumns.Length; j++)
            {
                Span<double> run = target.Slice((j * count) + band, Math.Min(Band, count - band));
                for (int i = 0, place = ((first + band) * width) + pickedColumns[j]; i < run.Length; i++, place += width)
                {
                    run[i] = source[place];
                }
            }
        }
    }

    /// <summary>Transposes a square matrix in place, in bands that stay in cache.</summary>
    public void TransposeSquare()
    {
        for (int band = 0; band < rows; band += Blocking.PackedRows)
        {
            for (int j = band + 1; j < rows; j++)
            {
                for (int i = band, end = Math.Min(j, band + Blocking.PackedRows); i < end; i++)
                {
                    (this[i, j], this[j, i]) = (this[j, i], this[i, j]);
                }
            }
        }
    }

    public Dense Pick(ReadOnlySpan<int> pickedRows, ReadOnlySpan<int> pickedColumns)
    {
        var picked = new Dense(pickedRows.Length, pickedColumns.Length);
        for (int i = 0; i < pickedRows.Length; i++)
        {
            for (int j = 0; j < pickedColumns.Length; j++)
            {
                picked[i, j] = this[pickedRows[i], pickedColumns[j]];
            }
        }

        return picked;
    }

    /// <summary>The reverse of <see cref="Pick"/>.</summary>
    public void Place(ReadOnlySpan<int> targetRows, ReadOnlySpan<int> targetColumns, Dense block)
    {
        for (int i = 0; i < targetRows.Length; i++)
        {
            Vectors.Place(Row(targetRows[i]), targetColumns, block.Row(i));
        }
    }

    /// <summary>This' · this, of which only a triangle is computed.</summary>
    public Dense Gram()
    {
        var gram = new Dense(columns, columns);
        CrossProduct.Compute(values, new double[columns], new double[columns], gram.Values);
        return gram;
    }

    /// <summary>This' · other.</summary>
    public Dense TransposeTimes(Dense other)
    {
        var product = new Dense(columns, other.Columns);
        Product.Compute(values, columns, other.Values, other.Columns, product.Values);
        return product;
    }

    public Dense Times(Dense other) => Transpose().TransposeTimes(other);

    public double[] Times(ReadOnlySpan<double> vector)
    {
        var product = new double[rows];
        Times(vector, product);
        return product;
    }

    public void Times(ReadOnlySpan<double> vector, Span<double> product)
    {
        for (int i = 0; i < rows; i++)
        {
            product[i] = Vectors.Dot(Row(i), vector);
        }
    }

    /// <summary>This · S · this', exactly symmetric.</summary>
    public Dense Around(Dense symmetric)
    {
        Dense transposed = Transpose(),
            product = symmetric.TransposeTimes(transposed).TransposeTimes(transposed);
        MirrorUpper(product.Values, rows);
        return product;
    }

    /// <summary>Overwrites this symmetric matrix with K · this · K, for a symmetric K. <paramref name="work"/> is scratch space.</summary>
    public void SurroundWith(Dense symmetric, Dense work)
    {
        Product.Compute(values, rows, symmetric.Values, rows, work.Values);
        Product.Compute(work.Values, rows, symmetric.Values, rows, values);
    }

    /// <summary>x' · this · x.</summary>
    public double Quadratic(ReadOnlySpan<double> x) => Vectors.Dot(x, Times(x));

    /// <summary>tr(this²).</summary>
    public double TraceOfSquare() => Vectors.Dot(values, Transpose().Values);

    /// <summary>Σ (a_i·a_j)² over all pairs of rows, which is the same over pairs of columns; so it takes the fewer.</summary>
    public double SquaredProducts()
    {
        Dense products = (rows < columns ? Transpose() : this).Gram();
        return Vectors.Dot(products.Values, products.Values);
    }

    public void Add(double multiple, Dense other) => Vectors.AddMultiple(values, multiple, other.Values);

    /// <summary>Adds these rows and columns of another matrix.</summary>
    public void AddPicked(Dense other, ReadOnlySpan<int> picked)
    {
        for (int i = 0; i < picked.Length; i++)
        {
            Span<double> target = Row(i)[..picked.Length],
                source = other.Row(picked[i]);
            for (int j = 0; j < picked.Length; j++)
            {
                target[j] += source[picked[j]];
            }
        }
    }

    /// <summary>This += multiple·xx'.</summary>
    public void AddOuter(double multiple, ReadOnlySpan<double> x)
    {
        for (int i = 0; i < rows; i++)
        {
            // Grouped so that the result is exactly symmetric.
            Span<double> row = Row(i);
            int j = 0;
            for (; j + Vector<double>.Count <= row.Length; j += Vector<double>.Count)
            {
                (new Vector<double>(row[j..]) + (multiple * (x[i] * new Vector<double>(x[j..])))).CopyTo(row[j..]);
            }

            for (; j < row.Length; j++)
            {
                row[j] += multiple * (x[i] * x[j]);
            }
        }
    }
}
