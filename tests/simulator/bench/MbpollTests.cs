using System.Globalization;
using System.Text.RegularExpressions;
using FcrController.Bench.Faults;
using FcrController.SiteFile;
using FcrController.TestSupport;

namespace FcrController.Bench.Tests;

/// <summary>The bench's Modbus server against libmodbus. On the bench, model 701 is at 40070 and model 704 at 40284.</summary>
public sealed partial class MbpollTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly int port = Loopback.FreePort();
    private readonly LiveBench bench;

    public MbpollTests()
    {
        var site = SiteDescription.Load(folder.Write("site.toml", $"""
            delivery_point.fcr_mw = 1.0
            battery = {"{"} power_mw = 1.25, energy_mwh = 2.0 {"}"}
            model.lag_seconds = 0
            [[meter]]
            protocol = "modbus"
            profile = "janitza-umg604"
            port = '{folder.PathOf("rs485")}'
            [[inverter]]
            port = {port}
            """));
        bench = new LiveBench(new BenchSite(site.Site, site.Model, socPercent: 50, seed: 1), _ => -28).Start();
    }

    public void Dispose()
    {
        bench.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task It_is_discovered_and_driven_over_TCP()
    {
        await AssertReadsAsync($"-r 40000 -c 4 -p {port} 127.0.0.1", 0x5375, 0x6E53, 1, 66);
        await AssertReadsAsync($"-r 40284 -c 2 -p {port} 127.0.0.1", 704, 65);
        await AssertReadsAsync($"-r 40087 -t 4:int -B -p {port} 127.0.0.1", 49_972);

        // Function 6 for WSetEna and WSetMod, and 16 for WSet. Half a megawatt is 50000 with WSet_SF = 1, and 5000 with W_SF = 2.
        await MbpollAsync($"-r 40306 -p {port} 127.0.0.1 1");
        await MbpollAsync($"-r 40307 -p {port} 127.0.0.1 1");
        await MbpollAsync($"-r 40308 -t 4:int -B -p {port} 127.0.0.1 50000");
        Assert.Equal(-500_000, bench.Status.PowerW);
        await AssertReadsAsync($"-r 40080 -p {port} 127.0.0.1", 5_000);

        await MbpollAsync($"-r 40314 -p {port} 127.0.0.1 1 0 1");
        await Eventually.TrueAsync(() => bench.Status.SetpointW == 0, () => "the revert timer did not run out");
    }

    [Fact]
    public async Task It_answers_RTU_on_a_pseudo_terminal_with_functions_3_and_4()
    {
        foreach (var table in new[] { "4:float", "3:float" })
        {
            Assert.Equal(
                49.972, (await ReadAsync($"-m rtu -P none -r 19050 -t {table} -B {folder.PathOf("rs485")}")).Single(), tolerance: 0.0002);
        }
    }

    [Fact]
    public async Task Its_exceptions_are_understood()
    {
        Assert.Contains("Illegal data address", (await MbpollAsync($"-r 100 -p {port} 127.0.0.1")).Error);
        Assert.Contains("Illegal data address", (await MbpollAsync($"-r 40080 -p {port} 127.0.0.1 5")).Error);
        bench.Inject(FaultOrder.Parse("function-16-only"));
        await Eventually.TrueAsync(() => bench.Status.Faults.Length == 1, () => "the fault did not start");
        Assert.Contains("Illegal function", (await MbpollAsync($"-r 40306 -p {port} 127.0.0.1 1")).Error);
    }

    private static Task<CommandOutcome> MbpollAsync(string arguments) =>
        ChildProcess.RunAsync("mbpoll", $"-0 -1 -o 10 {arguments}".Split(' '));

    private static async Task AssertReadsAsync(string arguments, params double[] expected) =>
        Assert.Equal(expected, await ReadAsync(arguments));

    private static async Task<double[]> ReadAsync(string arguments) =>
        [.. Value().Matches((await MbpollAsync(arguments)).Output)
            .Select(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))];

    [GeneratedRegex(@"^\[\d+\]:\s+(\S+)", RegexOptions.Multiline)]
    private static partial Regex Value();
}
