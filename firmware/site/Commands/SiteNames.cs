namespace FcrController.Site.Commands;

internal static class SiteNames
{
    /// <summary>A provider's list and a site file are typed apart, so "North quarry" is also "north-quarry".</summary>
    public static bool AreSame(string first, string second) => Essence(first) == Essence(second);

    /// <summary>The name in small letters, without spaces and punctuation. Of other scripts than Latin, case counts.</summary>
    private static string Essence(string name)
    {
        var kept = new char[name.Length];
        var count = 0;
        foreach (var letter in name.ToCharArray())
        {
            if (letter is (>= 'A' and <= 'Z') or (>= 'À' and <= 'Þ'))
            {
                kept[count++] = (char)(letter | 0x20);
            }
            else if (letter is (>= 'a' and <= 'z') or (>= '0' and <= '9') or (> 'Þ' and (< '\uD800' or > '\uDFFF')))
            {
                kept[count++] = letter;
            }
        }

        return count == 0 ? "" : new string(kept, 0, count);
    }
}
