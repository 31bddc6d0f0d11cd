using FcrController.Site;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Commissioning.Connections;

/// <summary>The drivers that fcrd run uses, on connections of their own and without the controller.</summary>
internal sealed class DeviceSession : ILinkFactory, IDisposable
{
    private readonly ISurroundings surroundings;
    private readonly IConnections connections;
    private readonly List<(LinkSettings Settings, Cable Cable)> cables = [];
    private long nextTickMs;

    public DeviceSession(SiteSettings site, ISurroundings surroundings, bool readOnly)
    {
        this.surroundings = surroundings;
        connections = surroundings.Connect();
        Devices = new SiteDevices(site, this, readOnly);
    }

    public SiteDevices Devices { get; }

    /// <summary>The time of the newest turn.</summary>
    public long NowMs { get; private set; }

    /// <summary>Runs in each turn between reading and sending, as the controller does in fcrd run.</summary>
    public Action? Decide { get; set; }

    /// <summary>False if the patience ran out first.</summary>
    public bool RunUntil(Func<bool> done, long patienceMs)
    {
        var endMs = surroundings.MonotonicMs + patienceMs;
        while (true)
        {
            NowMs = surroundings.MonotonicMs;
            var tick = NowMs >= nextTickMs;
            if (tick)
            {
                nextTickMs = ((NowMs / SiteLoop.TickMs) + 1) * SiteLoop.TickMs;
            }

            Devices.Receive(NowMs);
            Devices.Meters.Choose(NowMs);
            Devices.Fleet.Refresh(tick, NowMs);
            Decide?.Invoke();
            var wakeMs = Math.Min(Devices.Send(NowMs), Math.Min(nextTickMs, endMs));
            var finished = done();
            if (finished || NowMs >= endMs)
            {
                return finished;
            }

            connections.Wait(wakeMs - NowMs);
        }
    }

    /// <summary>For the rest of this session. Devices on other links are still read.</summary>
    public void PullCable(LinkSettings link)
    {
        foreach (var (_, cable) in cables.Where(each => each.Settings.SameEndpointAs(link)))
        {
            cable.Pulled = true;
        }
    }

    IByteLink ILinkFactory.Create(LinkSettings settings)
    {
        cables.Add((settings, new Cable(connections.Create(settings))));
        return cables[^1].Cable;
    }

    public void Dispose() => connections.Dispose();
}
