using FcrController.Core;
using FcrController.Site.Commands;

namespace FcrController.Site.Messages;

/// <summary>A command read from JSON: either <see cref="Command"/> or <see cref="Error"/>. <see cref="CommandGate"/> takes it on.</summary>
internal sealed class CommandMessage
{
    public const string Schedule = "schedule";
    public const string Blocks = "blocks";
    public const string Test = "test";
    public const string AbortTest = "abort_test";
    public const string Service = "service";
    public const string Setpoint = "setpoint";

    public const int MostPeriods = 4_000;

    /// <summary>Room for the most periods, indented.</summary>
    public const int MostBytes = 512 * 1024;

    public SiteCommand? Command { get; init; }

    public string? Error { get; init; }

    /// <summary>One of the names above; empty if the envelope did not get that far.</summary>
    public string Name { get; init; } = "";

    /// <summary>From the envelope, also when the rest is wrong, so that the refusal can be acknowledged. A bare body has none.</summary>
    public string? Id { get; init; }

    public long ExpiresUtcMs { get; init; } = Unknown.Wide;

    /// <summary>The site for which the periods say that they are meant; null if they do not say.</summary>
    public string? Site { get; init; }

    /// <summary>The body of the command with that name, as HTTP carries it. An abort has none.</summary>
    public static CommandMessage ReadBody(string name, byte[] bytes, int length, long nowUtcMs, int mostPeriods = MostPeriods) =>
        new CommandReader(bytes, length, nowUtcMs, mostPeriods).ReadBody(name);

    /// <summary><c>{"id", "expires", "command", "body"}</c>, as MQTT carries it.</summary>
    public static CommandMessage ReadEnvelope(byte[] bytes, int length, long nowUtcMs, int mostPeriods = MostPeriods)
    {
        var reader = new CommandReader(bytes, length, nowUtcMs, mostPeriods);
        CommandMessage? message = null;
        while (message == null)
        {
            message = reader.ReadEnvelopeSlice();
        }

        return message;
    }
}
