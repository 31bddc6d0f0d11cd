using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Site;
using FcrController.Site.Messages;
using FcrController.Toml;

namespace FcrController.Journal.Reading;

/// <summary>A trace's columns, and after them any other members of a record, under the names and in the words of its JSON.</summary>
internal sealed class TraceColumns
{
    private readonly MessageBuffer json = new();
    private readonly string[] added;

    /// <param name="wanted">"all", or names with commas between them; null for none.</param>
    public TraceColumns(string? wanted)
    {
        string[] others = [.. RecordNames.Except(RecordMessage.TraceHeader.Split(','))];
        var names = wanted == "all"
            ? others
            : (wanted ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (names.Except(RecordNames).FirstOrDefault() is { } unknown)
        {
            throw new BadInputException(
                $"There is no column '{unknown}'; the nearest is '{Spelling.Nearest(unknown, others)}'. "
                + $"Give all, or some of {string.Join(",", others)}.");
        }

        added = [.. others.Intersect(names)];
    }

    /// <summary>Every member of a record, in order.</summary>
    public static IReadOnlyList<string> RecordNames { get; } = NamesOfRecord();

    public bool AddsAny => added.Length > 0;

    /// <summary>With its line end.</summary>
    public string Header => string.Join(',', added.Prepend(RecordMessage.TraceHeader)) + "\n";

    public void WriteRow(MessageBuffer buffer, ref SiteRecord record)
    {
        RecordMessage.WriteTraceRow(buffer, ref record);
        if (!AddsAny)
        {
            return;
        }

        // The row's line end becomes the first comma.
        buffer.Bytes[buffer.Length - 1] = (byte)',';
        RecordMessage.WriteJson(json.Clear(), ref record);
        var members = new Utf8JsonReader(json.Bytes.AsSpan(0, json.Length));
        foreach (var name in added)
        {
            while (members.Read() && !(members.TokenType == JsonTokenType.PropertyName && members.ValueTextEquals(name)))
            {
            }

            members.Read();
            foreach (var letter in CellOf(members))
            {
                buffer.Put(letter);
            }

            buffer.Put(name == added[^1] ? '\n' : ',');
        }
    }

    private static ReadOnlySpan<byte> CellOf(Utf8JsonReader value) => value.TokenType switch
    {
        JsonTokenType.Null => [],
        JsonTokenType.True => "1"u8,
        JsonTokenType.False => "0"u8,
        _ => value.ValueSpan,
    };

    private static string[] NamesOfRecord()
    {
        var buffer = new MessageBuffer();
        var record = default(SiteRecord);
        RecordMessage.WriteJson(buffer, ref record);
        return [.. JsonElement.Parse(buffer.Bytes.AsSpan(0, buffer.Length)).EnumerateObject().Select(member => member.Name)];
    }
}
