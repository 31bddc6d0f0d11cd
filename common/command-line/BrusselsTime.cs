using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace FcrController.CommandLine;

/// <summary>Times as users type them: ISO 8601, and Brussels time where there is no offset.</summary>
internal static partial class BrusselsTime
{
    private static readonly string[] Formats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd",
    ];

    /// <summary>From Noda Time's own copy of the zone database, so that every system gives the same answer.</summary>
    public static DateTimeZone Zone => DateTimeZoneProviders.Tzdb["Europe/Brussels"];

    public static bool TryParse(string text, out DateTimeOffset time, out string problem)
    {
        time = default;
        problem = "";
        var plain = Fraction().Replace(text.Trim(), ".$1");
        if (ZoneName().Match(plain) is { Success: true } name)
        {
            plain = plain[..name.Index] + (name.Value == " CET" ? "+01:00" : "+02:00");
        }

        if (!DateTime.TryParseExact(plain, Formats, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var read)
            || read.Year is < 1970 or > 2999)
        {
            problem = $"'{text}' is not an ISO 8601 time from 1970 to 2999, such as 2026-03-01T14:00:00+01:00.";
            return false;
        }

        if (read.Kind == DateTimeKind.Utc)
        {
            time = new DateTimeOffset(read);
            return true;
        }

        var mapping = Zone.MapLocal(LocalDateTime.FromDateTime(read));
        if (mapping.Count != 1)
        {
            problem = mapping.Count == 0
                ? $"'{text}' does not exist in Brussels time: the clock skips that hour."
                : $"'{text}' happens twice in Brussels time: add +02:00 for the first or +01:00 for the second.";
            return false;
        }

        time = mapping.Single().ToInstant().ToDateTimeOffset();
        return true;
    }

    /// <summary>The same instant with the offset that Brussels has then.</summary>
    public static DateTimeOffset ToLocal(DateTimeOffset time) => Instant.FromDateTimeOffset(time).InZone(Zone).ToDateTimeOffset();

    /// <summary>For people to read, as in "2027-03-01 14:00:05 CET". The seconds show only where there are some.</summary>
    public static string FormatLocal(DateTimeOffset time)
    {
        var local = time.ToOffset(OffsetAt(time));
        var clock = local.ToString(local.Second == 0 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
        return $"{clock} {(local.Offset.Hours == 2 ? "CEST" : "CET")}";
    }

    /// <summary>The start of the Brussels day that holds a time, or of a later day.</summary>
    public static DateTimeOffset Midnight(DateTimeOffset time, int daysLater = 0)
    {
        // The clock never changes between midnight in Brussels and midnight UTC.
        var day = time.ToOffset(OffsetAt(time)).Date.AddDays(daysLater);
        return new DateTimeOffset(day, OffsetAt(new DateTimeOffset(day, TimeSpan.Zero)));
    }

    /// <summary>For the answers to commands, which give their times in UTC because a board has no time zones.</summary>
    public static string WithLocalTimes(string text) =>
        UtcTime().Replace(text, utc => TryParse(utc.Value, out var time, out _) ? FormatLocal(time) : utc.Value);

    /// <summary>The form of every time that we write for programs: UTC, with a fraction only where there is one.</summary>
    public static string FormatUtc(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>The European Union's rule since 1996. <see cref="Zone"/> says the same, but costs a running fcrd 2 MB.</summary>
    private static TimeSpan OffsetAt(DateTimeOffset time)
    {
        DateTime ChangeIn(int month)
        {
            var lastDay = new DateTime(time.UtcDateTime.Year, month, 31, 1, 0, 0, DateTimeKind.Utc);
            return lastDay.AddDays(-(int)lastDay.DayOfWeek);
        }

        return TimeSpan.FromHours(time.UtcDateTime >= ChangeIn(3) && time.UtcDateTime < ChangeIn(10) ? 2 : 1);
    }

    /// <summary>ISO 8601 allows a comma and any number of digits; .NET takes a point and seven.</summary>
    [GeneratedRegex("[.,]([0-9]{1,7})[0-9]*")]
    private static partial Regex Fraction();

    /// <summary>So that what <see cref="FormatLocal"/> printed can be pasted back.</summary>
    [GeneratedRegex(" CES?T$")]
    private static partial Regex ZoneName();

    [GeneratedRegex(@"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?Z")]
    private static partial Regex UtcTime();
}
