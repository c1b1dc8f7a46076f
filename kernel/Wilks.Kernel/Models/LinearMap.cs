using System.Runtime.InteropServices;

namespace Wilks.Kernel;

/// <summary>Entries = A·parameters: Z for the means of all groups, or the G_g for their covariance matrices.</summary>
internal sealed class LinearMap
{
    /// <summary>The label of an entry that is fixed at zero.</summary>
    public const long Zero = -1;

    /// <summary>The label of an entry that shares its parameter with no other.</summary>
    public const long Own = -2;

    /// <summary>The share of a basis vector's squared length below which it counts as dependent on the others.</summary>
    public const double RankShare = 1e-11;

    // Of a labelling: each entry's parameter, or Zero.
    private readonly int[]? labels;

    private LinearMap(Sparse byEntry) => (ByEntry, Parameters) = (byEntry, byEntry.Columns);

    private LinearMap(int[] labels, int parameters) => (this.labels, Parameters) = (labels, parameters);

    public Sparse ByEntry => field ??= Sparse.OfOnes(labels!, Parameters);

    public Sparse ByParameter => field ??= ByEntry.Transpose();

    /// <summary>Whether each entry is just one parameter, or zero.</summary>
    public bool IsLabelling => labels is not null;

    public int Parameters { get; }

    public bool HasFullRank => IsLabelling || new PivotedFactor(Gram(null), RankShare).Pivots.Length == Parameters;

    /// <summary>Equal labels are one parameter. Parameters are numbered by first appearance.</summary>
    public static LinearMap OfLabels(int entries, Func<int, long> labelOf)
    {
        var numbering = new Numbering();
        return new LinearMap(Vectors.Tabulate(entries, entry => numbering.Of(labelOf(entry))), numbering.Count);
    }

    /// <summary>The same for symmetric matrices, end to end, from the labels of (matrix, i, j) with i ≤ j.</summary>
    public static LinearMap OfSymmetricLabels(int order, int matrices, Func<int, int, int, long> labelOf)
    {
        var numbering = new Numbering();
        var labels = new int[matrices * order * order];
        for (int m = 0; m < matrices; m++)
        {
            Span<int> matrix = labels.AsSpan(m * order * order);
            for (int i = 0; i < order; i++)
            {
                for (int j = i; j < order; j++)
                {
                    matrix[(i * order) + j] = matrix[(j * order) + i] = numbering.Of(labelOf(m, i, j));
                }
            }
        }

        return new LinearMap(labels, numbering.Count);
    }

    public static LinearMap OfBasis(IReadOnlyList<double[]> basis, int entries) => new(Sparse.OfRows(basis, entries).Transpose());

    /// <summary>From each entry's derivatives, in ascending order of parameter.</summary>
    public static LinearMap OfSlopes(int entries, int parameters, Func<int, IEnumerable<Slope>> slopesOf)
    {
        var starts = new int[entries + 1];
        List<int> indices = new(2 * entries);
        List<double> values = new(2 * entries);
        for (int entry = 0; entry < entries; entry++)
        {
            foreach ((int parameter, double value) in slopesOf(entry))
            {
                if (value != 0)
                {
                    indices.Add(parameter);
                    values.Add(value);
                }
            }

            starts[entry + 1] = indices.Count;
        }

        return new LinearMap(new Sparse(starts, [.. indices], [.. values], parameters));
    }

    /// <summary>The same pattern in several groups, each with parameters of its own.</summary>
    public LinearMap Repeat(int groups)
    {
        int Repeated(int entry) =>
            labels[entry % labels.Length] is >= 0 and int label ? label + (entry / labels.Length * Parameters) : (int)Zero;
        return groups == 1 ? this
            : labels is null ? new(ByEntry.Repeat(groups))
            : new(Vectors.Tabulate(groups * labels.Length, Repeated), groups * Parameters);
    }

    /// <summary>The same pattern in several groups, with the same parameters in all.</summary>
    public LinearMap Shared(int groups)
    {
        int entries = labels?.Length ?? ByEntry.Rows;
        IEnumerable<Slope> SlopesOf(int entry) =>
            ByEntry.Indices(entry % entries).ToArray().Zip(ByEntry.Values(entry % entries).ToArray(), (k, value) => new Slope(k, value));
        return labels is null
            ? OfSlopes(groups * entries, Parameters, SlopesOf)
            : new(Vectors.Tabulate(groups * entries, entry => labels[entry % entries]), Parameters);
    }

    /// <summary>The parameter that an entry of a labelling is, or <see cref="Zero"/>.</summary>
    public int Label(int entry) => labels![entry];

    public double[] Apply(ReadOnlySpan<double> parameters)
    {
        if (labels is null)
        {
            return ByEntry.Times(parameters);
        }

        var entries = new double[labels.Length];
        for (int entry = 0; entry < entries.Length; entry++)
        {
            entries[entry] = labels[entry] == Zero ? 0 : parameters[labels[entry]];
        }

        return entries;
    }

    public double[] Adjoint(ReadOnlySpan<double> entries) => labels is null ? ByParameter.Times(entries) : SumByLabel(entries);

    /// <summary>A'WA for a diagonal W; the identity if there are no weights.</summary>
    public Dense Gram(double[]? weights)
    {
        var gram = new Dense(Parameters, Parameters);
        for (int entry = 0; entry < ByEntry.Rows; entry++)
        {
            ReadOnlySpan<int> parameters = ByEntry.Indices(entry);
            for (int k = 0; k < parameters.Length; k++)
            {
                ByEntry.AddRow(gram.Row(parameters[k]), ByEntry.Values(entry)[k] * (weights?[entry] ?? 1), entry);
            }
        }

        return gram;
    }

    /// <summary>The member of the pattern nearest to some entries, in weighted least squares. For labels it is their average.</summary>
    public double[] Project(double[] entries, double[]? weights = null)
    {
        double[] sums = Adjoint(weights is null ? entries : Vectors.Tabulate(entries.Length, e => entries[e] * weights[e]));
        return Apply(NormalEquations(weights)(sums));
    }

    /// <summary>For each parameter of a pattern that this one contains, a row of the parameters that give the same entries.</summary>
    public Dense Coordinates(LinearMap inner)
    {
        Func<double[], double[]> solve = NormalEquations(null);
        return Dense.OfRows(Vectors.Tabulate(inner.Parameters, g => solve(Adjoint(inner.Member(g)))), Parameters);
    }

    /// <summary>Whether every member of the other pattern is a member of this one.</summary>
    public bool Contains(LinearMap other) =>
        other.Parameters <= Parameters && (IsLabelling && other.IsLabelling ? IsFinerThan(other) : Spans(other));

    public bool Holds(double[] entries) => Spans(OfBasis([entries], entries.Length));

    /// <summary>The entries that one parameter gives by itself.</summary>
    private double[] Member(int parameter) => ByParameter.Block(parameter, 1).Values;

    /// <summary>Solves A'WA x = b. For labels that matrix is diagonal.</summary>
    private Func<double[], double[]> NormalEquations(double[]? weights)
    {
        if (!IsLabelling)
        {
            var gram = new PivotedFactor(Gram(weights), RankShare);
            return sums => gram.Solve(sums);
        }

        double[] totals = SumByLabel(weights);
        return sums => Vectors.Tabulate(sums.Length, g => sums[g] / totals[g]);
    }

    /// <summary>With no entries, each counts as 1.</summary>
    private double[] SumByLabel(ReadOnlySpan<double> entries)
    {
        var sums = new double[Parameters];
        for (int entry = 0; entry < labels!.Length; entry++)
        {
            if (labels[entry] != Zero)
            {
                sums[labels[entry]] += entries.IsEmpty ? 1 : entries[entry];
            }
        }

        return sums;
    }

    /// <summary>Whether entries that share a label here share one there, and those that are zero here are zero there.</summary>
    private bool IsFinerThan(LinearMap other)
    {
        var theirLabels = new int?[Parameters];
        for (int entry = 0; entry < labels!.Length; entry++)
        {
            (int ours, int theirs) = (Label(entry), other.Label(entry));
            if (ours != Zero)
            {
                theirLabels[ours] ??= theirs;
            }

            if (theirs != (ours == Zero ? Zero : theirLabels[ours]))
            {
                return false;
            }
        }

        return true;
    }

    private bool Spans(LinearMap other)
    {
        const double ResidualShare = 1e-18;
        Func<double[], double[]> solve = NormalEquations(null);
        for (int g = 0; g < other.Parameters; g++)
        {
            double[] member = other.Member(g);
            double[] residual = Vectors.Plus(member, -1, Apply(solve(Adjoint(member))));
            if (Vectors.Dot(residual, residual) > ResidualShare * Vectors.Dot(member, member))
            {
                return false;
            }
        }

        return true;
    }

    private sealed class Numbering
    {
        private readonly Dictionary<long, int> numbers = [];

        // Neighbours often share a label.
        private long lastLabel = Zero;
        private int lastNumber = (int)Zero;

        public int Count { get; private set; }

        public int Of(long label)
        {
            if (label is Zero or Own)
            {
                return label == Own ? Count++ : (int)Zero;
            }

            if (label != lastLabel)
            {
                ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, label, out bool known);
                (lastLabel, lastNumber) = (label, number = known ? number : Count++);
            }

            return lastNumber;
        }
    }
}
