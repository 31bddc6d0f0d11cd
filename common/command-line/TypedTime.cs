using System.Globalization;
using System.Text.RegularExpressions;

namespace FcrController.CommandLine;

/// <summary>
/// A time on a command line: ISO 8601, or relative to now, as in <c>+3m</c> and <c>yesterday 14:00</c>. Files take only the first
/// kind, through <see cref="BrusselsTime"/>, because they must mean the same tomorrow.
/// </summary>
internal static partial class TypedTime
{
    public const string Forms =
        "T is a time: 2027-03-01T14:00 (in Brussels, unless it has an offset), now, +3m, -2h, -7d, today or \"yesterday 14:00\".";

    public static bool TryParse(string text, DateTimeOffset now, out DateTimeOffset time, out string problem)
    {
        var words = text.Trim().ToLowerInvariant();
        problem = "";
        time = DateTimeOffset.FromUnixTimeSeconds(now.ToUnixTimeSeconds());
        if (words == "now")
        {
            return true;
        }

        if (Distance().Match(words) is { Success: true } distance)
        {
            var count = long.Parse(distance.Groups["count"].Value, CultureInfo.InvariantCulture);
            var seconds = count * SecondsIn(distance.Groups["unit"].Value);
            if (Math.Abs(seconds) > 3_660 * SecondsIn("d"))
            {
                problem = $"'{text}' is more than ten years from now.";
                return false;
            }

            time = time.AddSeconds(seconds);
            return true;
        }

        if (NamedDay().Match(words) is { Success: true } named)
        {
            var day = BrusselsTime.Midnight(now, named.Groups["day"].Value switch { "yesterday" => -1, "tomorrow" => 1, _ => 0 });
            var clock = named.Groups["clock"].Success ? named.Groups["clock"].Value : "00:00";
            var date = day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
            return BrusselsTime.TryParse(clock[1] == ':' ? $"{date}T0{clock}" : $"{date}T{clock}", out time, out problem);
        }

        if (BrusselsTime.TryParse(text, out time, out problem))
        {
            return true;
        }

        if (words is not [>= '0' and <= '9', _, _, _, '-', ..])
        {
            problem += " These work too: now, +3m, -2h, -7d, today, tomorrow and \"yesterday 14:00\".";
        }

        return false;
    }

    private static long SecondsIn(string unit) => unit switch
    {
        "s" => 1,
        "m" or "min" => 60,
        "h" => 3_600,
        _ => 86_400,
    };

    [GeneratedRegex("^(?<count>[+-][0-9]{1,9}) ?(?<unit>s|m|min|h|d)$")]
    private static partial Regex Distance();

    [GeneratedRegex("^(?<day>yesterday|today|tomorrow)([ t](?<clock>[0-9]{1,2}:[0-9]{2}(:[0-9]{2})?))?$")]
    private static partial Regex NamedDay();
}
