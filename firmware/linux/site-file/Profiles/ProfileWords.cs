using System.Text.Json;
using FcrController.Site.Registers;

namespace FcrController.SiteFile.Profiles;

/// <summary>A profile's words are the names of the enums, in snake case.</summary>
internal static class ProfileWords
{
    public static string Of<T>(T value)
        where T : struct, Enum =>
        value is RegisterType ? value.ToString().ToLowerInvariant() : JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static (string Name, T Value)[] Choices<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(value => (Of(value), value))];
}
