namespace Wilks.Tables;

/// <summary>At a shell, a comma separates missing codes. In a file with decimal commas it may also lie inside one.</summary>
internal static class MissingCodes
{
    /// <summary>Each code of the options, with every typed list taken apart.</summary>
    public static string[] Listed(ReadOptions options) => [.. options.MissingCodes, .. options.TypedCodes.SelectMany(list => list)];

    /// <summary>The codes for a file with this decimal mark and delimiter: -99,0 is one code where the mark is a comma.</summary>
    public static string[] For(ReadOptions options, char? decimalMark, char? delimiter, string source)
    {
        bool hasCommas = decimalMark == ',',
            mayHaveCommas = hasCommas || (decimalMark is null && delimiter == ';');
        static bool IsZeros(string code) => code.All(c => c == '0');
        string[] Read(string[] list)
        {
            bool isOneNumber = list.Length == 2 && CellText.IsNumber($"{list[0]},{list[1]}") && list[1].All(char.IsAsciiDigit);
            if (hasCommas && isOneNumber && IsZeros(list[1]))
            {
                return [$"{list[0]},{list[1]}"];
            }

            return (hasCommas && isOneNumber) || (mayHaveCommas && list.Skip(1).Any(IsZeros))
                ? throw new InputException(
                    source,
                    $"with decimal commas, {Remedy.MissingCodes.With(string.Join(',', list))} can be read in two ways. Give each code its own {Remedy.MissingCodes}, with a point for any decimals."
                )
                : list;
        }

        return [.. options.MissingCodes, .. options.TypedCodes.SelectMany(Read)];
    }
}
