using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>A covariance or correlation matrix pasted into a table: whole or a triangle, with names or not, and rows "mean" and "sd".</summary>
internal static class MatrixReading
{
    public static Summary Read(List<Record> records, char? delimiter, Provenance provenance, ReadOptions options)
    {
        InputException Fault(string message) => new(provenance.Name, message);
        if (options is not { MatrixCount: { } count, MatrixDivisor: { } divisor })
        {
            throw Fault(
                $"a matrix needs both {Remedy.MatrixCount}, the number of people, and {Remedy.MatrixDivisor}. Most software divides by n-1."
            );
        }

        const Honours OfTheFile = ~(Honours.Roles | Honours.Group);
        provenance = provenance.Noting(Applicability.Check(options, OfTheFile, "a matrix", provenance.Name));

        Record[] rows = [.. records.SkipWhile(row => !row.Cells.Any(cell => CellText.IsNumber(cell)))];
        Record? header = records.Take(records.Count - rows.Length).LastOrDefault();
        int labelled = rows.Length > 0 && rows[0][0].Length > 0 && !CellText.IsNumber(rows[0][0]) ? 1 : 0;
        IEnumerable<PlacedText> cells = rows.SelectMany(row =>
            Vectors
                .Indices(row.Cells.Length)
                .Skip(labelled)
                .Where(j => row.KindOf(j) == CellKind.Text)
                .Select(j => new PlacedText(row.Line, $"{j + 1}", row[j]))
        );
        NumberStyle style = DecimalMarks.Judge(cells, delimiter, options.DecimalMark, provenance.Name);
        double Number(Record row, int j) =>
            (row.KindOf(j) == CellKind.Number ? new NumberStyle('.', false) : style).TryParse(row[j], out double value)
                ? value
                : throw new InputException(provenance.Name, $"{Phrases.Quote(row[j])} is not a number. Correct it.", row.Line, $"{j + 1}");
        double[] Numbers(Record row)
        {
            int labels = Kind(row) is null ? labelled : 1;
            return [.. Vectors.Indices(row.Extent).SkipWhile(j => j < labels || row[j].Length == 0).Select(j => Number(row, j))];
        }

        double[]? Extra(string kind) => rows.Where(row => Kind(row) == kind).Select(Numbers).FirstOrDefault();

        Record[] body = Array.FindAll(rows, row => Kind(row) is null);
        string[] names = Names.OfVariables(
            header is not null && header.Extent >= body.Length
                ? header.Cells[(header.Extent - body.Length)..header.Extent]
                : body.Select((row, i) => labelled == 1 ? row[0] : $"V{i + 1}"),
            provenance.Name
        );
        if (labelled == 1 && body.Where((row, i) => Names.Key(row[0]) != Names.Key(names[i])).FirstOrDefault() is { } stray)
        {
            throw new InputException(
                provenance.Name,
                $"the row {Phrases.Quote(stray[0])} does not match the columns. Give rows and columns the same names, in the same order.",
                stray.Line
            );
        }

        var given = new GivenMoments(names, Fault);
        Dense matrix = given.Symmetric(Lower(Array.ConvertAll(body, Numbers)));
        if (matrix.DiagonalEntries().All(entry => entry == 1))
        {
            matrix = given.Covariance(
                matrix,
                Extra("sd")
                    ?? throw Fault(
                        "this is a correlation matrix, and the tests compare variances. Add a row that starts with 'sd' and holds the standard deviations."
                    )
            );
        }

        Moments moments = given.FromCovariance(count, Extra("mean"), matrix, divisor);
        return Reshaping.Choose(
            new Summary(
                names,
                [""],
                [new Stratum(0, Vectors.Indices(names.Length), null, moments)],
                provenance.Noting($"Columns used: {Phrases.List(names, 30)}."),
                new Traits { HasMeans = Extra("mean") is not null }
            ),
            options
        );
    }

    /// <summary>A matrix read as scores would give a confident wrong answer. It shows by rows named as the columns, or by symmetry.</summary>
    public static void RefuseIfMatrix(List<Record> records, string source)
    {
        Record[] body = [.. records.Skip(1).Where(row => Kind(row) is null)];
        int p = body.Length,
            offset = p > 1 ? records[0].Extent - p : -1,
            labelled = p > 1 && !CellText.IsNumber(body[0][0]) ? 1 : 0;
        bool IsNamedAsItsColumn(int i) => body[i][0] == records[0][i + offset];
        bool MirrorsItsColumn(int i) =>
            Array.TrueForAll(Kernel.Vectors.Indices(i), j => body[j][i].Length == 0 || body[j][i] == body[i][j]);
        if (
            offset >= 0
            && offset <= labelled
            && Array.TrueForAll(Kernel.Vectors.Indices(p), labelled == 1 ? IsNamedAsItsColumn : MirrorsItsColumn)
        )
        {
            throw new InputException(
                source,
                $"this looks like a covariance or correlation matrix, not rows of scores. Give the number of people with {Remedy.MatrixCount}, and {Remedy.MatrixDivisor}. "
                    + $"If it counts what two raters said, use {Remedy.Agreement} with {Remedy.Crosstab}."
            );
        }
    }

    private static string? Kind(Record row) =>
        Names.Key(row[0]) switch
        {
            "MEAN" or "MEANS" => "mean",
            "SD" or "STDDEV" => "sd",
            _ => null,
        };

    /// <summary>Turns an upper triangle into a lower one.</summary>
    private static double[][] Lower(double[][] rows) =>
        rows.Length > 1 && rows.Index().All(row => row.Item.Length == rows.Length - row.Index)
            ? [.. rows.Select((_, i) => Enumerable.Range(0, i + 1).Select(j => rows[j][i - j]).ToArray())]
            : rows;
}
