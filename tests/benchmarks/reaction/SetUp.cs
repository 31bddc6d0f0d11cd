using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using FcrController.Bench.Wires;
using FcrController.SiteFile;

namespace FcrController.ReactionBenchmark;

/// <summary>fcrd and socat, each between a pseudo-terminal and a loopback socket of ours.</summary>
internal sealed class SetUp : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fcr-reaction-");
    private readonly List<Process> children = [];
    private readonly TcpListener inverter = Listen();
    private readonly TcpListener forwarded = Listen();

    /// <summary>It takes connections and never answers.</summary>
    private readonly TcpListener hungBroker = Listen();
    private readonly int webPort;
    private readonly bool stress;
    private readonly bool pages;

    /// <param name="history">A storage directory with a journal to page through; null for an empty one.</param>
    public SetUp(string fcrd, bool stress, string? history)
    {
        pages = history is not null;
        this.stress = stress;
        using (var free = Listen())
        {
            webPort = PortOf(free);
        }

        File.WriteAllText(PathOf("site.toml"), $"""
            delivery_point.fcr_mw = 1.0
            battery.power_mw = 1.25
            battery.energy_mwh = 2.0
            model.lag_seconds = 0
            storage.directory = '{Path.GetFullPath(history ?? PathOf("state"))}'
            web.listen = "127.0.0.1:{webPort}"
            {(stress ? $"mqtt.url = 'mqtt://127.0.0.1:{PortOf(hungBroker)}'\nmqtt.topic = 'fcr/benchmark'" : "")}
            [[meter]]
            port = '{PathOf("meter")}'
            [[inverter]]
            port = {PortOf(inverter)}
            """);
        Site = SiteDescription.Load(PathOf("site.toml"));
        MeterLine = new PseudoTerminal(PathOf("meter"));
        SocatLine = new PseudoTerminal(PathOf("socat"));
        var start = new ProcessStartInfo(fcrd, ["run", "--site", PathOf("site.toml")]);
        if (stress)
        {
            Start(new("cc", ["-shared", "-fPIC", "-o", PathOf("stall.so"), Path.Combine(AppContext.BaseDirectory, "stalled_disk.c")]))
                .WaitForExit();
            start.Environment["LD_PRELOAD"] = PathOf("stall.so");
            start.Environment["FCR_STALL_FLAG"] = PathOf("stalled");
        }

        // socat first: if it is not installed, no fcrd is left running.
        Start(new("socat", ["-u", $"OPEN:{PathOf("socat")},rawer", $"TCP:127.0.0.1:{PortOf(forwarded)},nodelay"]));
        Controller = Start(start);
        Modbus = Accept(inverter);
        Socat = Accept(forwarded);
    }

    public SiteDescription Site { get; }

    public Process Controller { get; }

    public PseudoTerminal MeterLine { get; }

    public PseudoTerminal SocatLine { get; }

    public Socket Modbus { get; }

    public Socket Socat { get; }

    /// <summary>Null unless the history is paged through.</summary>
    public Process? Pager { get; private set; }

    /// <summary>The load stops by itself.</summary>
    public void BeginLoad(double seconds)
    {
        Pager = pages ? Start(Paging.Command(PathOf("pages"), webPort, seconds)) : null;
        if (stress)
        {
            File.WriteAllText(PathOf("stalled"), "");
            Start(new("wrk",
                ["--threads", "1", "--connections", "64", "--duration", $"{(int)seconds - 1}s", $"http://127.0.0.1:{webPort}/api/status"]));
        }
    }

    public void Dispose()
    {
        foreach (var child in children)
        {
            child.Kill();
            child.WaitForExit();
            child.Dispose();
        }

        foreach (var part in (IDisposable[])[MeterLine, SocatLine, Modbus, Socat, inverter, forwarded, hungBroker])
        {
            part.Dispose();
        }

        folder.Delete(recursive: true);
    }

    private static TcpListener Listen()
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener;
    }

    private static int PortOf(TcpListener listener) => ((IPEndPoint)listener.LocalEndpoint).Port;

    private static Socket Accept(TcpListener listener)
    {
        var socket = listener.Server.Poll(TimeSpan.FromSeconds(20), SelectMode.SelectRead)
            ? listener.AcceptSocket()
            : throw new IOException("Nothing connected.");
        socket.NoDelay = true;
        return socket;
    }

    private string PathOf(string name) => Path.Combine(folder.FullName, name);

    private Process Start(ProcessStartInfo start)
    {
        children.Add(Process.Start(start)!);
        return children[^1];
    }
}
