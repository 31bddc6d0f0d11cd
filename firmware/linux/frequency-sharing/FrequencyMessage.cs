using System.Buffers;
using System.Text.Json;
using FcrController.Core;
using FcrController.Site.Messages;

namespace FcrController.FrequencySharing;

/// <summary>One sample on a site's <c>frequency</c> topic. Its time lets the receiver tell how long it was under way.</summary>
internal sealed record FrequencyMessage(long TakenUtcMs, int DeviationMhz)
{
    public const string Subtopic = "frequency";

    private const int MostBytes = 1024;

    /// <summary>Null if it is no such message.</summary>
    public static FrequencyMessage? Read(ReadOnlySequence<byte> payload)
    {
        if (payload.Length > MostBytes)
        {
            return null;
        }

        try
        {
            using var document = JsonDocument.Parse(payload);
            var takenUtcMs = document.RootElement.GetProperty("time_utc").GetDateTimeOffset().ToUnixTimeMilliseconds();
            return document.RootElement.GetProperty("frequency_hz").GetDouble() is > 0 and < 100 and var hertz
                ? new FrequencyMessage(takenUtcMs, (int)Math.Round(hertz * 1_000) - Contract.NominalMhz)
                : null;
        }
        catch (Exception problem) when (problem is JsonException or FormatException or InvalidOperationException or KeyNotFoundException)
        {
            return null;
        }
    }

    public byte[] ToJson()
    {
        var buffer = new MessageBuffer();
        new JsonWriter(buffer).Open()
            .Time("time_utc", TakenUtcMs).Number("frequency_hz", Scaled.FrequencyMhz(DeviationMhz), Scaled.Thousandths).Close();
        return buffer.Bytes[..buffer.Length];
    }
}
