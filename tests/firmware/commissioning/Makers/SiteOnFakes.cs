using FcrController.Commissioning.Connections;
using FcrController.Commissioning.Tests.Plant;
using FcrController.Core.EliaTests;
using FcrController.Site;
using FcrController.Site.Alarms;
using FcrController.Site.Ports;
using FcrController.SiteFile;

namespace FcrController.Commissioning.Tests.Makers;

/// <summary>The real site loop, with 8 kW of FCR, on a maker's fake.</summary>
internal sealed class SiteOnFakes : IStateStore, ISiteListener, IDisposable
{
    private readonly Janitza meter = new();
    private readonly SimulatedNetwork network;
    private readonly IConnections connections;

    /// <param name="bmsProfile">Null for an inverter that knows its battery.</param>
    public SiteOnFakes(FakeInverter inverter, string profile, string? bmsProfile = null)
    {
        Inverter = inverter;
        inverter.Changed = () => PowersSeenW.Add(Math.Round(inverter.DischargeW / 100) * 100);
        network = new SimulatedNetwork(host => host == "meter" ? meter : host == "bms" ? Bms : inverter, nowMs => inverter.NowMs = nowMs);
        connections = network.Connect();
        var text = $"{SiteOnBench.Small}{SiteOnBench.Meter}[energy_management]|strategy = 'off'|{SiteOnBench.Inverter}"
            + $"profile = '{profile}'|require_revert_timer = {(inverter.HasWatchdog ? "true" : "false")}|"
            + (bmsProfile == null ? "" : $"[inverter.bms]|host = 'bms'|profile = '{bmsProfile}'");
        Loop = new SiteLoop(SiteDescription.Parse(text.Replace('|', '\n'), "site.toml").Site, network, connections, this, null, this);
    }

    public FakeInverter Inverter { get; }

    public Pylontech Bms { get; } = new();

    public SiteLoop Loop { get; }

    /// <summary>Into the grid and to 100 W, after each write request.</summary>
    public HashSet<double> PowersSeenW { get; } = [];

    string? IStateStore.Failure => null;

    /// <summary>Returns the power into the grid at the end, to 100 W.</summary>
    public double Run(int seconds, int deviationMhz)
    {
        meter.DeviationMhz = deviationMhz;
        for (var endMs = network.MonotonicMs + (1_000 * seconds); network.MonotonicMs < endMs;)
        {
            connections.Wait(Loop.Poll() - network.MonotonicMs);
        }

        return Math.Round(Inverter.DischargeW / 100) * 100;
    }

    public void FallSilent(int seconds) => network.Pass(1_000 * seconds);

    public void Dispose() => connections.Dispose();

    byte[]? IStateStore.Load(StateSlot slot) => null;

    void IStateStore.SetAside(StateSlot slot)
    {
    }

    void IStateStore.Save(StateSlot slot, byte[] bytes, int length)
    {
    }

    void ISiteListener.Recorded(ref SiteRecord record)
    {
    }

    void ISiteListener.AlarmChanged(Alarm alarm)
    {
    }

    public void BlockOrdered(long startUtcMs, int powerW)
    {
    }

    public void BlockUndelivered(long startUtcMs, int powerW, long missingJ)
    {
    }

    public void TestEnded(TestRequest test, TestEnding ending)
    {
    }
}
