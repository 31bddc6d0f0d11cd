using FcrController.Bench;
using FcrController.Bench.Faults;
using FcrController.Bench.Wires;
using FcrController.Host.Links;
using FcrController.Site.Ports;
using FcrController.Site.Settings;
using FcrController.SiteFile;
using FcrController.TestSupport;

namespace FcrController.Hardware.Tests.Links;

public sealed class SerialLinkTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly LinkSet links = new();

    private string Port => folder.PathOf("port");

    public static TheoryData<int> Bauds => [1_200, 2_400, 4_800, 9_600, 19_200, 38_400, 57_600, 115_200, 230_400];

    public void Dispose()
    {
        links.Dispose();
        folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Bauds))]
    public async Task The_line_has_the_speed_and_the_raw_mode_that_stty_expects(int baud)
    {
        using var terminal = new PseudoTerminal(Port);
        await ChildProcess.RunAsync("stty", ["-F", Port, "300", "sane", "ixon", "ixoff", "crtscts"]);
        await OpenAsync(new LinkSettings(Port) { Baud = baud, StopBits = 2, Parity = SerialParity.Even });

        var shown = (await ChildProcess.RunAsync("stty", ["-F", Port, "-a"])).Output;
        Assert.StartsWith($"speed {baud} baud;", shown);
        Assert.Contains("min = 1; time = 0;", shown);
        string[] raw =
            ["cstopb", "inpck", "cread", "clocal", "-crtscts", "-ixon", "-ixoff", "-icrnl", "-opost", "-icanon", "-echo", "-isig"];
        Assert.Empty(raw.Except(shown.Split()));
    }

    [Fact]
    public async Task A_bench_that_insists_on_its_baud_is_heard_only_at_that_speed()
    {
        var site = SiteDescription.Load(folder.Write("site.toml", $$"""
            delivery_point.fcr_mw = 1.0
            battery = { power_mw = 1.25, energy_mwh = 2.0 }
            meter = [{ port = '{{Port}}', baud = 9600 }]
            inverter = [{ port = {{Loopback.FreePort()}} }]
            """));
        using var bench = new LiveBench(new BenchSite(site.Site, site.Model, socPercent: 50, seed: 1), _ => 0, telegramsPerSecond: 50);
        bench.Inject(FaultOrder.Parse("strict-baud"));
        bench.Start();
        bool Hears(IByteLink link)
        {
            links.Wait(20);
            return link.Read(new byte[1], 0, 1) == 1;
        }

        var wrong = await OpenAsync(new LinkSettings(Port) { Baud = 19_200 });
        Assert.DoesNotContain(true, Enumerable.Range(0, 10).Select(_ => Hears(wrong)));
        wrong.Close();
        var right = await OpenAsync(site.Site.Meters[0].Link!);
        await Eventually.TrueAsync(() => Hears(right), () => "no telegram came");
    }

    private async Task<IByteLink> OpenAsync(LinkSettings settings)
    {
        var link = links.Create(settings);
        await Eventually.TrueAsync(
            () =>
            {
                if (link.State == LinkState.Closed)
                {
                    link.Open();
                }

                links.Wait(100);
                return link.State == LinkState.Open;
            },
            () => link.Failure);
        return link;
    }
}
