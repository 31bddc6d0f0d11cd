using FcrController.Board;
using FcrController.Board.Settings;
using FcrController.SelfTest;

namespace FcrController.Portable.Tests.Board;

/// <summary>A board between the self-test's devices, with a flash and a broker, from 2025-01-01 00:00 UTC at 49.900 Hz.</summary>
internal sealed class Desk
{
    /// <param name="settings">A settings file; by default that of the reference site, following a schedule.</param>
    /// <param name="uptimeMs">How long the board has been on before the application starts.</param>
    public Desk(bool takesCommands = true, int socPercent = 50, byte[]? settings = null, MemoryFiles? flash = null, long uptimeMs = 0)
    {
        Plant = new MemoryPlant(inverters: 1, socPercent);
        Plant.Pass(uptimeMs);
        Meter.DeviationMhz = -100;
        Flash = flash ?? new MemoryFiles();
        var site = Plant.Describe(followsSchedule: true, hasPowerMeter: false);
        settings ??= BoardSettingsWriter.ToBytes(new BoardSettings(site, new BoardWiring())
        {
            Broker = new BrokerSettings("broker", 1883, "fcr/a") { SiteName = "Reference site", TakesCommands = takesCommands },
        });
        Rig = new BoardRig(Plant, settings, Flash, Broker);
    }

    public MemoryPlant Plant { get; }

    public BoardRig Rig { get; }

    public MemoryFiles Flash { get; }

    public MemoryBroker Broker { get; } = new();

    public MemoryMeter Meter => Plant.Meter;

    public MemoryInverter Inverter => Plant.Inverters[0];

    public BoardController Controller => Rig.Controller;

    public static string Envelope(string id, string command, string body, string expires = "2025-01-01T00:10:00Z") =>
        $$"""{"id":"{{id}}","expires":"{{expires}}","command":"{{command}}","body":{{body}}}""";

    public static string Schedule(string id, string mw) =>
        Envelope(id, "schedule", $$"""[{"start":"2025-01-01T00:00:00Z","end":"2025-01-01T04:00:00Z","mw":{{mw}}}]""");

    public static string Service(string id, bool inService) =>
        Envelope(id, "service", $$"""{"in_service":{{(inService ? "true" : "false")}}}""");

    public void Restart() => Rig.CutPower();

    /// <summary>Sends a command and returns its acknowledgement's status and message.</summary>
    public (string? Status, string? Message) Command(string json, bool retained = false)
    {
        var earlier = Broker.On("ack").Count;
        Broker.Send(json, retained);
        Run(1);
        var ack = Assert.Single(Broker.On("ack").Skip(earlier));
        return (ack.GetProperty("status").GetString(), ack.GetProperty("message").GetString());
    }

    /// <summary>Every acknowledgement so far, as its id and status.</summary>
    public IEnumerable<string> Answers() => Broker.On("ack").Select(ack => $"{ack.GetProperty("id")} {ack.GetProperty("status")}");

    public Desk Run(int seconds)
    {
        Rig.Run(1_000L * seconds);
        return this;
    }
}
