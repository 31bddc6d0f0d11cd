using FcrController.Commissioning.Connections;
using FcrController.Commissioning.Probe;
using FcrController.Site;
using FcrController.Site.Inverters;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Commissioning.Commission;

/// <summary>A point of the report's plot.</summary>
internal readonly record struct TracePoint(double Seconds, double AskedW, double MeasuredW);

/// <summary>
/// Holds the connections and the setpoints. Every write goes through the inverters' own drivers, with all their safeguards.
/// An interruption, an open enable input or an inverter that drops out is a surprise in whatever it is doing.
/// </summary>
internal sealed class PlantDriver(SiteSettings site, ISurroundings surroundings, ISitePins? pins, CancellationToken cancellation)
    : IDisposable
{
    /// <summary>A gateway that takes one client may need a while to notice that the last one has left.</summary>
    private const int ConnectPatienceMs = 30_000;

    /// <summary>Within the time that a program which is told to stop is given.</summary>
    private const int StopPatienceMs = 15_000;

    private readonly long startedMs = surroundings.MonotonicMs;
    private readonly List<TracePoint> trace = [];
    private int[] setpointsW = new int[site.Inverters.Length];
    private DeviceSession? session;
    private bool writing;

    public SiteDevices Devices => Session.Devices;

    public Inverter[] Inverters => Devices.Fleet.Inverters;

    public long NowMs => Session.NowMs;

    public IReadOnlyList<int> SetpointsW => setpointsW;

    public IReadOnlyList<TracePoint> Trace => trace;

    private DeviceSession Session => session ?? throw new InvalidOperationException("The plant is not connected.");

    /// <summary>Connects and waits until every inverter is ready at zero power.</summary>
    public void TakeControl()
    {
        StopIfTold();
        Connect(readOnly: false);
        if (!Session.RunUntil(() => StopIfTold() || Array.TrueForAll(Inverters, inverter => inverter.Ready), ConnectPatienceMs))
        {
            StopIfAnInverterDropsOut();
        }
    }

    /// <summary>Connects without writing, so that nothing of ours can change what the plant does.</summary>
    public void OnlyWatch()
    {
        Connect(readOnly: true);
        if (!Session.RunUntil(() => StopIfTold() || Array.TrueForAll(Inverters, inverter => inverter.Device.Online), ConnectPatienceMs))
        {
            throw new SurpriseException("An inverter does not answer any more.");
        }
    }

    public void Command(int[] newSetpointsW) => setpointsW = newSetpointsW;

    public bool RunUntil(Func<bool> done, long patienceMs) =>
        Session.RunUntil(() => StopIfTold() || (writing && StopIfAnInverterDropsOut()) || done(), patienceMs);

    /// <summary>The inverters hear nothing more on these connections, since on some of them even a read feeds the timer.</summary>
    public void FallSilent()
    {
        writing = false;
        setpointsW = new int[setpointsW.Length];
        Array.ForEach(site.Inverters, inverter => Session.PullCable(inverter.Device.Link));
    }

    public void Plot(long atMs, double measuredW) => trace.Add(new TracePoint((atMs - startedMs) / 1_000.0, setpointsW.Sum(), measuredW));

    /// <summary>Goes to zero and hands control back, whatever has happened. False if an inverter did not confirm it.</summary>
    public bool Release()
    {
        if (session == null)
        {
            return true;
        }

        if (!writing)
        {
            Connect(readOnly: false);
        }

        setpointsW = new int[setpointsW.Length];
        Devices.Fleet.HandBack(surroundings.MonotonicMs);
        return Session.RunUntil(() => Devices.Fleet.AtZero, StopPatienceMs);
    }

    public void Dispose() => session?.Dispose();

    private void Connect(bool readOnly)
    {
        var reconnects = session != null;
        session?.Dispose();
        session = new DeviceSession(site, surroundings, readOnly) { Decide = Decide };
        if (reconnects)
        {
            // The power of before the silence may still stand on any of them.
            Array.ForEach(Inverters, inverter => inverter.Standing.Inherit(surroundings.MonotonicMs));
        }

        setpointsW = new int[setpointsW.Length];
        writing = !readOnly;
    }

    private void Decide()
    {
        ShowLife();
        for (var i = 0; writing && i < Inverters.Length; i++)
        {
            Inverters[i].Command(setpointsW[i], isSample: false, NowMs);
        }
    }

    /// <summary>An external watchdog may cut the plant off when the heartbeat stops.</summary>
    private void ShowLife() =>
        pins?.Show(delivering: false, reserveMode: false, alarm: false, heartbeat: surroundings.MonotonicMs / SiteLoop.TickMs % 2 == 0);

    /// <summary>Throws, or returns false so that it can stand in a condition.</summary>
    private bool StopIfTold()
    {
        if (cancellation.IsCancellationRequested)
        {
            throw new SurpriseException("It was interrupted.");
        }

        return pins?.Enabled == false ? throw new SurpriseException("The enable input is open.") : false;
    }

    private bool StopIfAnInverterDropsOut() => Array.FindIndex(Inverters, inverter => !inverter.Ready) is >= 0 and var index
        ? throw new SurpriseException($"Inverter {index + 1} is not ready: {InverterObstacles.StateInWords(Inverters[index])}.")
        : false;
}
