using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace FcrController.Tables.Cells;

/// <summary>Time zones as people write them in an option or a heading.</summary>
internal static partial class ZoneNames
{
    public static DateTimeZone? Find(string name)
    {
        if (name.ToUpperInvariant() is "UTC" or "GMT" or "Z")
        {
            return DateTimeZone.Utc;
        }

        if (OffsetPattern().Match(name) is { Success: true } offset)
        {
            var minutes = (60 * Number(offset.Groups["hours"])) + Number(offset.Groups["minutes"]);
            return DateTimeZone.ForOffset(Offset.FromSeconds((offset.Groups["sign"].Value == "-" ? -60 : 60) * minutes));
        }

        var zones = DateTimeZoneProviders.Tzdb;
        return zones.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } known ? zones[known] : null;
    }

    private static int Number(Group digits) => digits.Success ? int.Parse(digits.Value, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex("^(UTC|GMT)? ?(?<sign>[+-])(?<hours>0?[0-9]|1[0-4])(:?(?<minutes>[0-5][0-9]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex OffsetPattern();
}
