using System.Net;
using System.Net.Sockets;
using FcrController.SiteFile;

namespace FcrController.Simulator.Demo;

/// <summary>The reference site on free loopback ports, in a folder that is gone afterwards.</summary>
internal sealed class DemoSite : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fcr-demo-");

    /// <param name="brokerPort">For a site that takes its schedule from a pool.</param>
    public DemoSite(string name = "Demo site", int? brokerPort = null)
    {
        var ports = FreePorts(3);
        var path = Path.Combine(folder.FullName, "site.toml");
        File.WriteAllText(path, $"""
            [delivery_point]
            name = "{name}"
            fcr_mw = 1.0
            volume = "{(brokerPort is null ? "always" : "schedule")}"

            [battery]
            power_mw = 1.25
            energy_mwh = 2.0

            [[meter]]
            port = '{(OperatingSystem.IsLinux() ? Path.Combine(folder.FullName, "meter") : $"tcp://127.0.0.1:{ports[0]}")}'

            [[inverter]]
            port = {ports[1]}

            [storage]
            directory = "."

            [web]
            listen = "127.0.0.1:{ports[2]}"

            {(brokerPort is null ? "" : $"[mqtt]\nurl = \"mqtt://127.0.0.1:{brokerPort}\"\ncommands = true")}
            """);
        Description = SiteDescription.Load(path);
        PageAddress = $"http://127.0.0.1:{ports[2]}/";
    }

    public SiteDescription Description { get; }

    public string PageAddress { get; }

    public void Dispose() => folder.Delete(recursive: true);

    public static int[] FreePorts(int count)
    {
        var listeners = Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0)).ToList();
        listeners.ForEach(listener => listener.Start());
        int[] ports = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }
}
