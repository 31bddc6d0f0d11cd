using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Journal.Events;

namespace FcrController.Pool;

/// <summary>Values as they stand in the pool's sentences and files.</summary>
internal static class Words
{
    public static string Mw(long powerW) => EventLog.Mw(powerW);

    public static string Trade(long powerW) => $"{(powerW > 0 ? "buy" : "sell")} {Mw(Math.Abs(powerW))} MW";

    public static string Utc(long utcMs) => BrusselsTime.FormatUtc(DateTimeOffset.FromUnixTimeMilliseconds(utcMs));

    public static string Local(long utcMs) => EventLog.Local(utcMs);

    /// <summary>The word that users script against: OutOfService is out_of_service.</summary>
    public static string Of<T>(T value)
        where T : Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>The first few, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> items)
    {
        const int MostListed = 5;
        return string.Join(", ", items.Take(MostListed)) + (items.Count > MostListed ? $" and {items.Count - MostListed} more" : "");
    }
}
