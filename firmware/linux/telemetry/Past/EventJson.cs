using System.Text.Json;

namespace FcrController.Telemetry.Past;

/// <summary>
/// A journaled event, whose members are read where they stand: a year's marks come from a thousand events, and documents made of
/// them would take megabytes. A member that an older version did not write counts as null.
/// </summary>
internal readonly struct EventJson(ReadOnlyMemory<byte> bytes)
{
    public string? Words(string name) => TryFind(name, JsonTokenType.String, out var value) ? value.GetString() : null;

    public long? UtcMs(string name) =>
        TryFind(name, JsonTokenType.String, out var value) ? value.GetDateTimeOffset().ToUnixTimeMilliseconds() : null;

    public decimal Amount(string name) => TryFind(name, JsonTokenType.Number, out var value) ? value.GetDecimal() : 0;

    public int Watts(string name) => (int)(Amount(name) * 1_000_000);

    public bool IsTrue(string name) => TryFind(name, JsonTokenType.True, out _);

    public EventJson? Inner(string name) =>
        TryFind(name, JsonTokenType.StartObject, out var value) ? new EventJson(bytes[(int)value.TokenStartIndex..]) : null;

    private bool TryFind(string name, JsonTokenType type, out Utf8JsonReader reader)
    {
        reader = new Utf8JsonReader(bytes.Span);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            if (reader.ValueTextEquals(name))
            {
                return reader.Read() && reader.TokenType == type;
            }

            reader.Skip();
        }

        return false;
    }
}
