using System.Text;

namespace Wilks;

/// <summary>
/// Joins capital letters to their combining accents, for the Latin, Greek and Cyrillic alphabets. The framework's
/// Normalize does nothing in a process without ICU, such as the tool, and names must match alike everywhere.
/// </summary>
internal static class Accents
{
    // Unicode's canonical compositions, by accent.
    private static readonly Dictionary<char, (string Plain, string Joined)> Letters = new()
    {
        ['\u0300'] = ("AEIOUЕИÂĂÊÔƠƯY", "ÀÈÌÒÙЀЍẦẰỀỒỜỪỲ"),
        ['\u0301'] = ("AEIOUYCLNRSZΑΕΗΙΟΥΩГКÂĂÊÔƠƯ", "ÁÉÍÓÚÝĆĹŃŔŚŹΆΈΉΊΌΎΏЃЌẤẮẾỐỚỨ"),
        ['\u0302'] = ("AEIOUCGHJSWYẠẸỌ", "ÂÊÎÔÛĈĜĤĴŜŴŶẬỆỘ"),
        ['\u0303'] = ("ANOIUÂĂEÊÔƠƯY", "ÃÑÕĨŨẪẴẼỄỖỠỮỸ"),
        ['\u0304'] = ("AEIOU", "ĀĒĪŌŪ"),
        ['\u0306'] = ("AEGIOUУИẠ", "ĂĔĞĬŎŬЎЙẶ"),
        ['\u0307'] = ("CEGIZ", "ĊĖĠİŻ"),
        ['\u0308'] = ("AEIOUYΙΥЕІ", "ÄËÏÖÜŸΪΫЁЇ"),
        ['\u0309'] = ("AÂĂEÊIOÔƠUƯY", "ẢẨẲẺỂỈỎỔỞỦỬỶ"),
        ['\u030A'] = ("AU", "ÅŮ"),
        ['\u030B'] = ("OU", "ŐŰ"),
        ['\u030C'] = ("CDELNRSTZ", "ČĎĚĽŇŘŠŤŽ"),
        ['\u031B'] = ("OU", "ƠƯ"),
        ['\u0323'] = ("AEIOƠUƯY", "ẠẸỊỌỢỤỰỴ"),
        ['\u0326'] = ("ST", "ȘȚ"),
        ['\u0327'] = ("CGKLNRST", "ÇĢĶĻŅŖŞŢ"),
        ['\u0328'] = ("AEIU", "ĄĘĮŲ"),
    };

    public static string Compose(string capitals)
    {
        var composed = new StringBuilder(capitals.Length);
        foreach (char c in capitals)
        {
            if (composed.Length > 0 && Letters.TryGetValue(c, out var letters) && letters.Plain.IndexOf(composed[^1]) is >= 0 and int i)
            {
                composed[^1] = letters.Joined[i];
            }
            else
            {
                composed.Append(c);
            }
        }

        return composed.ToString();
    }
}
