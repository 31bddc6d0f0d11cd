using System.Text.Json;
using System.Text.Json.Serialization;
using FcrController.CommandLine;
using FcrController.Pool.Cover;
using FcrController.Pool.EliaTests;
using FcrController.Pool.Outages;
using FcrController.Pool.Trades;

namespace FcrController.Pool.Storage;

/// <summary>
/// What a restart must not lose, and no site can tell the pool again. It has a file of its own, so that it outlasts a damaged journal.
/// </summary>
/// <param name="EarlierTests">Aborted tests that some site may still hold.</param>
internal sealed partial record SavedState(
    int Version, Period[]? Obligation, Trade[] Trades, Outage[] Outages, SavedTest? Test, SavedTest[]? EarlierTests = null)
{
    public const int NewestVersion = 1;

    public static readonly SavedState Empty = new(NewestVersion, null, [], [], null);

    public static SavedState Load(string directory)
    {
        var path = PathIn(directory);
        if (!File.Exists(path))
        {
            return Empty;
        }

        try
        {
            return JsonSerializer.Deserialize(File.ReadAllBytes(path), Format.Default.SavedState) is { Version: NewestVersion } state
                ? state
                : throw BadInputException.In(path, $"this is not format {NewestVersion}, so a newer fcrpool must have written it.");
        }
        catch (JsonException problem)
        {
            throw BadInputException.At(path, problem.LineNumber + 1 ?? 1, "the saved state is damaged. Move the file away, start again, "
                + "and send the obligation anew. The sites keep their schedules meanwhile.");
        }
    }

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, Format.Default.SavedState);

    /// <summary>The file is replaced in one step, so a crash leaves the old state or the new one.</summary>
    public static void Save(string directory, byte[] json)
    {
        var draft = PathIn(directory) + ".new";
        using (var file = File.Create(draft))
        {
            file.Write(json);
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, PathIn(directory), overwrite: true);
    }

    public static string PathIn(string directory) => Path.Combine(directory, "state.json");

    [JsonSerializable(typeof(SavedState))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        UseStringEnumConverter = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true)]
    private sealed partial class Format : JsonSerializerContext;
}
