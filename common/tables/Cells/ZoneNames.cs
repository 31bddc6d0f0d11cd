using System.Globalization;
using System.Text.RegularExpressions;
using FcrController.CommandLine;
using NodaTime;
using NodaTime.TimeZones;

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

    /// <summary>The zone that a heading or a title states, and the text without it.</summary>
    public static (DateTimeZone? Zone, string Remainder) TakeFrom(string text)
    {
        if (WindowsName().Match(text) is { Success: true } windows
            && TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.TryGetValue(windows.Value, out var id))
        {
            return (DateTimeZoneProviders.Tzdb[id], text.Remove(windows.Index, windows.Length));
        }

        if (NameInText().Match(text) is not { Success: true } name
            || Find(name.Value is "BST" ? "Europe/London" : name.Value) is not { } zone)
        {
            return (null, text);
        }

        // Windows writes "(UTC+01:00) Brussels, Copenhagen": the offset is that of winter, and the cities change their clocks.
        var (before, after) = (text[..name.Index], text[(name.Index + name.Length)..]);
        var offset = zone.MaxOffset;
        if (after.StartsWith(')') && Word().Matches(after).Select(word => ZoneOfCity(word.Value)).FirstOrDefault(
            city => city?.GetZoneInterval(Instant.FromUtc(2025, 1, 1, 0, 0)).StandardOffset == offset) is { } ofCity)
        {
            return (ofCity, before);
        }

        var isBrusselsOffset = zone.MinOffset == offset && offset.Seconds is 3600 or 7200;
        return (isBrusselsOffset && BrusselsClock().IsMatch(text) ? BrusselsTime.Zone : zone, before + after);
    }

    private static DateTimeZone? ZoneOfCity(string city) => DateTimeZoneProviders.Tzdb.GetZoneOrNull($"Europe/{city}");

    private static int Number(Group digits) => digits.Success ? int.Parse(digits.Value, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex("^(UTC|GMT)? ?(?<sign>[+-])(?<hours>0?[0-9]|1[0-4])(:?(?<minutes>[0-5][0-9]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex OffsetPattern();

    [GeneratedRegex("(?i:utc|gmt)( ?[+-][0-9:]+)?(?![a-z])|(Europe|America|Asia|Africa)/[A-Za-z_]+|(?<![A-Za-z])(EET|WET|BST)(?![A-Za-z])")]
    private static partial Regex NameInText();

    [GeneratedRegex(@"([A-Z][A-Za-z.]{0,12} ){1,3}Standard Time")]
    private static partial Regex WindowsName();

    /// <summary>Words which show that an offset beside them is only that of the season.</summary>
    [GeneratedRegex(@"br[uü](ssel|xelles)|belgi|cet ?/ ?cest|mez ?/ ?mesz|\+0?1(:00)? ?/ ?(utc|gmt)? ?\+0?2", RegexOptions.IgnoreCase)]
    private static partial Regex BrusselsClock();

    [GeneratedRegex("[A-Z][a-z]+")]
    private static partial Regex Word();
}
