using FcrController.Core;
using FcrController.Site.Commands;

namespace FcrController.Site.Messages;

/// <summary>Reads one command. It can pause after each period, so that a slow processor can do other work in between.</summary>
internal sealed class CommandReader
{
    private readonly byte[] bytes;
    private readonly int length;
    private readonly long nowUtcMs;
    private readonly int mostPeriods;
    private readonly JsonReader json;
    private JsonFields? envelope;
    private PeriodsReader? periods;
    private string name = "";
    private string? id;
    private long expiresUtcMs = Unknown.Wide;
    private int bodyAt = -1;

    public CommandReader(byte[] bytes, int length, long nowUtcMs, int mostPeriods)
    {
        this.bytes = bytes;
        this.length = length;
        this.nowUtcMs = nowUtcMs;
        this.mostPeriods = mostPeriods;
        json = new JsonReader(bytes, length);
        if (length > CommandMessage.MostBytes)
        {
            json.Fail("a command is at most 512 KiB.");
        }
    }

    private bool TakesPeriods => name is CommandMessage.Schedule or CommandMessage.Blocks;

    public CommandMessage ReadBody(string commandName)
    {
        name = commandName;
        var command = ReadCommand();
        json.RequireEnd();
        return MessageWith(command);
    }

    /// <summary>Reads one member of the envelope or one period. Null until the whole message is read.</summary>
    public CommandMessage? ReadEnvelopeSlice()
    {
        if (periods != null && periods.ReadNext())
        {
            return null;
        }

        envelope ??= new JsonFields(json, ["id", "expires", "command", "body"]);
        if (envelope.Next(required: 3))
        {
            ReadMember(envelope);
            return null;
        }

        json.RequireEnd();
        if (bodyAt < 0 && name != CommandMessage.AbortTest)
        {
            json.Fail("body is missing.");
        }

        json.MoveTo(Whole.Max(bodyAt, 0));
        var command = ReadCommand();
        id ??= CommandId.FindIn(bytes, length);
        return MessageWith(command);
    }

    private void ReadMember(JsonFields fields)
    {
        if (fields.Is("id"))
        {
            id = CommandId.Read(json);
        }
        else if (fields.Is("expires"))
        {
            expiresUtcMs = json.ReadTime();
        }
        else if (fields.Is("command"))
        {
            string[] names =
            [
                CommandMessage.Schedule, CommandMessage.Blocks, CommandMessage.Test,
                CommandMessage.AbortTest, CommandMessage.Service, CommandMessage.Setpoint,
            ];
            var place = fields.ReadChoice(names);
            name = json.Error == null ? names[place] : "";
        }
        else
        {
            BeginBody();
        }
    }

    /// <summary>The command's name may still be to come. A list can only be periods; any other body is short, and is read again.</summary>
    private void BeginBody()
    {
        bodyAt = json.Position;
        if (json.SkipSpace() == '[' && (TakesPeriods || name.Length == 0))
        {
            periods = new PeriodsReader(json, length, mostPeriods);
        }
        else
        {
            json.SkipValue(1);
        }
    }

    private SiteCommand ReadCommand()
    {
        if (TakesPeriods)
        {
            periods ??= new PeriodsReader(json, length, mostPeriods);
            return new SiteCommand(name == CommandMessage.Schedule ? CommandKind.Schedule : CommandKind.Blocks)
            {
                Periods = periods.ReadRest(),
            };
        }

        // What is left has no body: an abort, or a name that has already been refused.
        return name == CommandMessage.Test ? CommandBodies.ReadTest(json, nowUtcMs)
            : name == CommandMessage.Service ? CommandBodies.ReadService(json)
            : name == CommandMessage.Setpoint ? CommandBodies.ReadSetpoint(json)
            : new SiteCommand(CommandKind.AbortTest);
    }

    private CommandMessage MessageWith(SiteCommand command) => new()
    {
        Command = json.Error == null ? command : null,
        Error = json.Error,
        Name = name,
        Id = id,
        ExpiresUtcMs = expiresUtcMs,
        Site = periods?.Site,
    };
}
