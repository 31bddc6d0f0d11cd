using System.Text.Json;

namespace FcrController.Telemetry.Past;

/// <summary>Reads the members of a journaled event. One that an older version did not write counts as null.</summary>
internal static class EventMembers
{
    public static string? Words(this JsonElement json, string name) => Member(json, name, JsonValueKind.String)?.GetString();

    public static long? UtcMs(this JsonElement json, string name) =>
        Member(json, name, JsonValueKind.String)?.GetDateTimeOffset().ToUnixTimeMilliseconds();

    public static decimal Amount(this JsonElement json, string name) => Member(json, name, JsonValueKind.Number)?.GetDecimal() ?? 0;

    public static int Watts(this JsonElement json, string name) => (int)(json.Amount(name) * 1_000_000);

    public static bool IsTrue(this JsonElement json, string name) => Member(json, name, JsonValueKind.True) is not null;

    private static JsonElement? Member(JsonElement json, string name, JsonValueKind kind) =>
        json.TryGetProperty(name, out var member) && member.ValueKind == kind ? member : null;
}
