using System.Text.Json;

namespace FcrController.Web.Client;

/// <summary>Reads an answer's members. One that is missing counts as null, since the server may be another version than we are.</summary>
internal static class AnswerMembers
{
    public static JsonElement? Object(this JsonElement owner, string name) => Member(owner, name, JsonValueKind.Object);

    public static IReadOnlyList<JsonElement> List(this JsonElement owner, string name) =>
        Member(owner, name, JsonValueKind.Array) is { } list ? [.. list.EnumerateArray()] : [];

    /// <summary>Without control characters, so that a device's or a user's words cannot steer the terminal.</summary>
    public static string? Text(this JsonElement owner, string name) => owner.Lines(name)?.Replace('\n', ' ');

    /// <summary>As <see cref="Text"/>, with the line ends kept.</summary>
    public static string? Lines(this JsonElement owner, string name) => Member(owner, name, JsonValueKind.String) is { } text
        ? string.Concat(text.GetString()!.Where(letter => letter == '\n' || !char.IsControl(letter)))
        : null;

    public static double? Number(this JsonElement owner, string name) => Member(owner, name, JsonValueKind.Number)?.GetDouble();

    public static bool IsTrue(this JsonElement owner, string name) => Member(owner, name, JsonValueKind.True) is not null;

    public static DateTimeOffset? Time(this JsonElement owner, string name) =>
        Member(owner, name, JsonValueKind.String) is { } text && text.TryGetDateTimeOffset(out var time) ? time : null;

    private static JsonElement? Member(JsonElement owner, string name, JsonValueKind kind) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(name, out var member) && member.ValueKind == kind ? member : null;
}
