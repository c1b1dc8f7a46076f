using System.Runtime.CompilerServices;
using Wilks.Kernel;

namespace Wilks.Tables;

/// <summary>Puts cells into a batch of rows according to their roles. Every format reads a cell through here. Each thread has its own.</summary>
internal sealed class RowBuilder
{
    private readonly Roles roles;
    private readonly RowLabels labels;
    private readonly Use?[] uses;
    private readonly int[] person,
        cluster;
    private readonly int filledDown;
    private readonly bool hasCounts;
    private readonly long lastSkipped;

    // For each score, the missing codes as its column would store them.
    private readonly double[][] codes;

    // Of the row that is being filled, by column.
    private readonly int[] cellCodes;
    private readonly ulong[] cellHashes;

    private double count = 1;
    private Cell above;
    private bool isExcluded;

    // A bad cell is no fault in a row that a condition leaves out, and the condition may come after it.
    private InputException? fault;

    // Joined files repeat their header. This is the fault that a name is if it stands beside a score.
    private InputException? headerCell;
    private Part? part;

    public RowBuilder(Roles roles, RowLabels labels)
    {
        (this.roles, this.labels, person, lastSkipped) = (
            roles,
            labels,
            roles.People?.Columns ?? [],
            roles.SkippedLines.DefaultIfEmpty().Max()
        );
        (cluster, hasCounts, filledDown) = (roles.Cluster, roles.Table.Named.Weight >= 0, roles.FilledDown ?? -1);
        (cellCodes, cellHashes, Batch, Sightings) = (new int[Width], new ulong[Width], new(roles.Scores.Length), new(roles));
        codes = Array.ConvertAll(roles.Scores, j =>
            roles.Answers is null ? Array.ConvertAll(roles.Marks.NumericCodes, roles.Table[j].Head.AsStored) : []
        );
        Dictionary<int, int> slots = roles.Scores.Index().ToDictionary(score => score.Item, score => score.Index);
        uses = Vectors.Tabulate(Width, j =>
        {
            int slot = slots.GetValueOrDefault(j, -1);
            ScoreReader? reader = slot >= 0 || j == roles.Table.Named.Weight ? new ScoreReader(roles, j) : null;
            bool? joins =
                roles.Cluster.Contains(j) ? true
                : person.Contains(j) ? roles.People!.JoinsSpellings
                : null;
            var use = new Use(slot, reader, labels.OfColumns[j], joins, roles.Conditions[j]);
            return use is (_, null, null, null, null) ? null : use;
        });
    }

    public int Width => roles.Reasons.Length;

    public RowStore Batch { get; }

    public Sightings Sightings { get; }

    /// <summary>The scores of the row that is being filled.</summary>
    public Span<double> Next => Batch.Room(1);

    public bool IsWanted(int column) => column >= uses.Length || uses[column] is not null;

    /// <summary>A column's place among the scores, if a reader may store its numbers as they are; otherwise -1.</summary>
    public int PlainSlot(int column) => uses[column] is { Reader.IsPlain: true, Condition: null } use ? use.Slot : -1;

    /// <summary>Whether rows from this line on may be ended many at a time.</summary>
    public bool TakesRuns(long line) => line > lastSkipped && part is not { Keys.Length: > 0 };

    /// <summary>Empties the batch, for rows from one part of a folder or from a file by itself.</summary>
    public void Start(Part? from)
    {
        Batch.Truncate(0);
        part = from;
    }

    public void SetText(int column, ReadOnlySpan<char> text, long line) => SetTrimmed(column, text.Trim(), line);

    /// <summary>Text that is only a label needs no more than its code or its hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetTrimmed(int column, ReadOnlySpan<char> text, long line)
    {
        if (column < uses.Length && column != filledDown && uses[column] is null or { Reader: null, Condition: null })
        {
            SetLabel(column, uses[column], text, text);
        }
        else
        {
            SetAnyText(column, text, line);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SetAnyText(int column, ReadOnlySpan<char> text, long line)
    {
        if (column == filledDown)
        {
            SetOrCarry(Cell.Of(text.ToString()), line);
        }
        else
        {
            PutText(column, text, line);
        }
    }

    public void Set(int column, in Cell cell, long line)
    {
        if (column == filledDown)
        {
            SetOrCarry(cell, line);
        }
        else
        {
            Put(column, cell, line);
        }
    }

    private void SetOrCarry(in Cell cell, long line) => Put(filledDown, above = CellText.IsUsualMark(cell.Plain) ? above : cell, line);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PutText(int column, ReadOnlySpan<char> text, long line)
    {
        if (column >= uses.Length)
        {
            RefuseUnlessEmpty(text, line);
        }
        else if (uses[column] is { } use)
        {
            if (use.Condition is not null)
            {
                Test(column, Cell.Of(text.ToString()));
            }

            if (use.Reader is { } reader)
            {
                SetNumber(column, use, reader.Of(text) ?? Unread(column, reader, Cell.Of(text.ToString()), line), line);
            }

            SetLabel(column, use, text, text);
        }
    }

    private void Put(int column, in Cell cell, long line)
    {
        if (cell.Kind == CellKind.Text || column >= uses.Length)
        {
            PutText(column, cell.Kind == CellKind.Fault ? "" : cell.Plain.AsSpan().Trim(), line);
        }
        else if (uses[column] is { } use)
        {
            if (use.Condition is not null)
            {
                Test(column, cell);
            }

            if (use.Reader is { } reader)
            {
                fault ??= cell.IsMerged
                    ? Refusal("this score is merged with another cell, so it is unclear whose it is. Unmerge the cells.", line, column)
                    : null;
                SetNumber(column, use, reader.Of(cell) ?? Unread(column, reader, cell, line), line);
            }
            else if (cell.Kind == CellKind.Fault)
            {
                fault ??=
                    use.Vocabulary is null || roles.Marks.IsMissing(cell.Text!.Split(' ')[0]) ? null : Refusal(cell.Text!, line, column);
                SetLabel(column, use, "", "");
            }
            else if (use.Vocabulary is not null || use.JoinsSpellings is not null)
            {
                // A labelled code is missing by its code, and known by its label.
                string digits = cell.Digits;
                SetLabel(column, use, cell.Text is null || use.Vocabulary?.CodeOf(digits) is null or 0 ? digits : cell.Text, digits);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndRow(int cells, long line)
    {
        if (part is { Keys.Length: > 0 } || cells < uses.Length)
        {
            SetKeys(cells, line);
        }

        if (headerCell is not null)
        {
            Sightings.RepeatedHeaders += fault is null && !Next.ContainsAnyExcept(double.NaN) ? 1 : throw fault ?? headerCell;
        }
        else if (isExcluded)
        {
            Sightings.ExcludedRows++;
        }
        else if (line > lastSkipped || !roles.SkippedLines.Contains(line))
        {
            SetSides(fault is null ? Batch.Count : throw fault);
            EndRows(1, line);
        }

        (isExcluded, fault, headerCell) = (false, null, null);
    }

    /// <summary>Ends rows on consecutive lines, whose scores were put in the batch's room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndRows(int rows, long firstLine)
    {
        if (codes[0].Length > 0 || part is not null)
        {
            Annotate(rows);
        }

        Batch.Commit(rows, firstLine);
    }

    /// <summary>A row of empty cells, which is counted and skipped.</summary>
    public void AddEmptyRow(long line)
    {
        Next.Fill(double.NaN);
        count = 1;
        Array.Clear(cellCodes);
        Array.Clear(cellHashes);
        SetSides(Batch.Count);
        Batch.Commit(1, line);
    }

    /// <summary>Blanks the missing codes of rows that are about to end, and names their part.</summary>
    private void Annotate(int rows)
    {
        Span<double> scores = Batch.Room(rows);
        for (int row = 0; row < rows; row++, scores = scores[codes.Length..])
        {
            for (int slot = 0; slot < codes.Length; slot++)
            {
                scores[slot] = codes[slot].Contains(scores[slot]) ? double.NaN : scores[slot];
            }

            if (part is not null)
            {
                Batch.Sources[Batch.Count + row] = part.Path;
            }
        }
    }

    private void Test(int column, in Cell cell)
    {
        int value = roles.Conditions[column]!.Match(cell);
        isExcluded |= value < 0;
        _ = value >= 0 && Sightings.Met.Add((column, value));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetLabel(int column, Use? use, ReadOnlySpan<char> shown, ReadOnlySpan<char> digits)
    {
        if (use?.Vocabulary is { } vocabulary)
        {
            cellCodes[column] = vocabulary.CodeOf(shown);
        }

        if (use?.JoinsSpellings is { } joins)
        {
            cellHashes[column] =
                CellText.IsUsualMark(digits) ? 0
                : joins ? Identities.OfAnySpelling(digits)
                : Identities.Of(digits);
        }
    }

    private void SetNumber(int column, Use use, double value, long line)
    {
        if (use.Slot >= 0)
        {
            Next[use.Slot] = value;
            return;
        }

        count = value;
        if (headerCell is null && !(value >= 0 && value <= Limits.People && double.IsInteger(value)))
        {
            fault ??= Refusal(
                $"a count must be a whole number from 0 up, not {(double.IsNaN(value) ? "missing" : Phrases.Number(value))}.",
                line,
                column
            );
        }
    }

    /// <summary>A cell that is no score may be a name from a repeated header, or a new category. Any other is a fault.</summary>
    private double Unread(int column, ScoreReader reader, in Cell cell, long line)
    {
        string text = cell.Shown.TrimStart('\uFEFF').Trim('"');
        if (roles.Table.Head.Header.Any(row => row[column] == text))
        {
            headerCell ??= reader.Fault(cell, line);
        }
        else if (reader.IsUndecided)
        {
            Sightings.LateFaults[column] ??= reader.Fault(cell, line);
        }
        else if (!isExcluded && !roles.SkippedLines.Contains(line))
        {
            double? category = cell.Kind == CellKind.Fault ? null : reader.OfNewWord(cell.Shown);
            fault ??= category is null ? reader.Fault(cell, line) : null;
            return category ?? double.NaN;
        }

        return double.NaN;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetSides(int row)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Label(LabelRole role, Side<int> side)
        {
            if (role.IsUsed)
            {
                side[row] = role.CodeOf(cellCodes);
            }
        }

        Label(labels.Group, Batch.Groups);
        Label(labels.Form, Batch.Forms);
        Label(labels.Occasion, Batch.Occasions);
        Label(labels.Subset, Batch.Subsets);
        if (person.Length > 0)
        {
            Batch.People[row] = HashOf(person);
        }

        if (cluster.Length > 0)
        {
            Batch.Clusters[row] = HashOf(cluster);
        }

        if (hasCounts)
        {
            Batch.Counts[row] = count;
        }
    }

    /// <summary>0 if any part is missing.</summary>
    private ulong HashOf(int[] columns)
    {
        ulong hash = cellHashes[columns[0]];
        for (int k = 1; k < columns.Length; k++)
        {
            hash = hash == 0 || cellHashes[columns[k]] == 0 ? 0 : Identities.Join(hash, cellHashes[columns[k]]);
        }

        return hash;
    }

    /// <summary>The last cells of a row may come from the names of its folders.</summary>
    private void SetKeys(int cells, long line)
    {
        string[] keys = part?.Keys ?? [];
        if (cells + keys.Length != uses.Length)
        {
            string remedy = "Write NA for a missing score; delete the row if it is a footnote.";
            throw new InputException(
                roles.Source,
                $"this row has {Phrases.Count(cells, "cell")}, but the table has {uses.Length - keys.Length} columns. {remedy}",
                line
            );
        }

        for (int k = 0; k < keys.Length; k++)
        {
            SetText(cells + k, keys[k], line);
        }
    }

    private void RefuseUnlessEmpty(ReadOnlySpan<char> text, long line)
    {
        if (!text.IsEmpty)
        {
            string remedy = "A decimal comma, or a delimiter inside text, needs quotes around its cell.";
            throw new InputException(roles.Source, $"this row has more cells than the table's {uses.Length} columns. {remedy}", line);
        }
    }

    private InputException Refusal(string why, long line, int column) => new(roles.Source, why, line, roles.Table.Names[column]);

    /// <summary>All that is done with a column's cells. <paramref name="JoinsSpellings"/> is null unless it names a person or a cluster.</summary>
    private sealed record Use(int Slot, ScoreReader? Reader, Vocabulary? Vocabulary, bool? JoinsSpellings, Condition? Condition);
}
