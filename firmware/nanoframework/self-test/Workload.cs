using FcrController.Board;
using FcrController.Board.Settings;
using FcrController.Core;
using FcrController.Site.Messages;

namespace FcrController.SelfTest;

/// <summary>
/// A whole board at work: a frequency meter, inverters, a power meter and a broker, with readings that never stand still.
/// The self-test times it and the benchmark counts its instructions.
/// </summary>
internal sealed class Workload
{
    private const int PeriodsInDay = 96;

    private int second;

    public Workload(int inverters)
    {
        Plant = new MemoryPlant(inverters, socPercent: 50);
        var broker = new BrokerSettings("192.168.10.2", 1883, BoardSurroundings.Topic) { SiteName = "Self-test", TakesCommands = true };
        var site = Plant.Describe(followsSchedule: true, hasPowerMeter: true);
        var settings = BoardSettingsWriter.ToBytes(new BoardSettings(site, new BoardWiring()) { Broker = broker });
        Plant.Digest.Add(settings, settings.Length);
        Rig = new BoardRig(Plant, settings, Around, Around);
    }

    public MemoryPlant Plant { get; }

    public BoardSurroundings Around { get; } = new();

    public BoardRig Rig { get; }

    public void SendDaySchedule(string id, int volumeW) => Send(DaySchedule(id, volumeW));

    /// <summary>The 96 quarter-hours of the first day: the first with one volume, and every other one a little below it.</summary>
    public byte[] DaySchedule(string id, int volumeW)
    {
        var text = new MessageBuffer();
        var json = OpenEnvelope(text, id, CommandMessage.Schedule).OpenList("body");
        var midnightUtcMs = Plant.UtcMs - Plant.MonotonicMs;
        for (var period = 0; period < PeriodsInDay; period++)
        {
            var startUtcMs = midnightUtcMs + ((long)period * Contract.QuarterHourMs);
            json.Open().Time("start", startUtcMs).Time("end", startUtcMs + Contract.QuarterHourMs)
                .Megawatts("mw", volumeW - (period % 2 * 50_000)).Close();
        }

        json.CloseList().Close();
        return Bytes.Copy(text.Bytes, text.Length);
    }

    public void SendService(string id, bool inService)
    {
        var text = new MessageBuffer();
        OpenEnvelope(text, id, CommandMessage.Service).Open("body").Flag("in_service", inService).Close().Close();
        Send(Bytes.Copy(text.Bytes, text.Length));
    }

    public void Send(byte[] payload)
    {
        Rig.Work.Start();
        Around.Send(payload);
        Rig.Work.Stop();
    }

    /// <summary>The frequency swings by 3 mHz a second between −60 and +60 mHz, so nearly every sample gives a new setpoint.</summary>
    public void Swing(int seconds)
    {
        for (var i = 0; i < seconds; i++)
        {
            Hold((3 * Whole.Abs((++second % 80) - 40)) - 60, seconds: 1);
        }
    }

    public void Hold(int deviationMhz, int seconds)
    {
        Plant.Meter.DeviationMhz = deviationMhz;
        Rig.Run(1_000L * seconds);
        Around.TakePublished(Plant.Digest);
    }

    private JsonWriter OpenEnvelope(MessageBuffer text, string id, string command) =>
        new JsonWriter(text).Open().Text("id", id).Time("expires", Plant.UtcMs + 600_000).Text("command", command);
}
