using System.Globalization;
using FcrController.Commissioning.Init;
using FcrController.Commissioning.Probe;
using FcrController.Host.Commands;
using FcrController.TestSupport;

namespace FcrController.EndToEnd.Tests;

public class CheckAndProbeTests
{
    private static Task<CommandOutcome> ProbeAsync(Desk desk) =>
        CommandOutcome.OfAsync(ProbeCommand.Create(), "probe", "--site", desk.SiteFile);

    [Fact]
    public async Task Check_explains_the_reference_site()
    {
        var outcome = await CommandOutcome.OfAsync(CheckCommand.Create(), "check", "--site", Repository.PathOf("examples/site.toml"));
        Assert.Equal(0, outcome.ExitStatus);
        Assert.All(
            ["0.439 to 1.604 MWh", "4.17 to 95.83 %", "0.25 MW for energy management"], text => Assert.Contains(text, outcome.Output));
    }

    [Fact]
    public async Task A_bad_site_file_exits_with_2_and_names_the_line()
    {
        using var desk = new Desk("revert_second = 5");
        var outcome = await Desk.RunAsync("fcrd", "check", "--site", desk.SiteFile);
        Assert.Equal((2, ""), (outcome.ExitStatus, outcome.Output));
        Assert.Contains("site.toml, line 15: unknown key 'revert_second'", outcome.Error);
    }

    [Fact]
    public async Task Probe_says_what_it_cannot_reach()
    {
        using var desk = new Desk();
        var outcome = await ProbeAsync(desk);
        Assert.Equal(1, outcome.ExitStatus);
        Assert.All(["No such file or directory", "Connection refused", "2 problems"], text => Assert.Contains(text, outcome.Output));
    }

    [Fact]
    public async Task Init_recognises_the_bench_on_a_serial_port_and_a_socket_and_its_file_passes_the_probe()
    {
        using var desk = new Desk();
        await desk.StartBenchAsync();
        var siteFile = desk.Folder.PathOf("new/site.toml");
        var init = await CommandOutcome.OfAsync(
            InitCommand.Create(),
            "init", "--site", siteFile, "--meter", desk.Folder.PathOf("meter"), "--inverter", $"127.0.0.1:{desk.InverterPort}");
        Assert.All(["sends meinberg telegrams", "Bench battery", "1 MW of FCR"], text => Assert.Contains(text, init.Output));
        Assert.StartsWith("Ready", (await CommandOutcome.OfAsync(ProbeCommand.Create(), "probe", "--site", siteFile)).Output);
    }

    [Fact]
    public async Task A_strict_check_fails_on_a_secret_that_cannot_be_read()
    {
        using var desk = new Desk();
        Task<CommandOutcome> CheckAsync(params string[] flags) =>
            CommandOutcome.OfAsync(CheckCommand.Create(), ["check", "--site", desk.SiteFile, .. flags]);
        Assert.Equal(0, (await CheckAsync("--strict")).ExitStatus);
        File.Delete(desk.Folder.PathOf("token"));
        Assert.Equal((0, 2), ((await CheckAsync()).ExitStatus, (await CheckAsync("--strict")).ExitStatus));
    }

    [Theory]
    [InlineData("function-16-only", 0, "The sign agrees with the inverters' own power, 500 kW discharging")]
    [InlineData("wrong-sign", 1, "the opposite sign of the setpoint that stands")]
    [InlineData("wrong-sign:power-meter", 1, "the opposite sign of the inverters' own power")]
    [InlineData("word-order:power-meter", 1, "check the word order")]
    public async Task Probe_shows_each_device_catches_sign_and_word_order_and_writes_nothing(string fault, int exitStatus, string finding)
    {
        using var desk = new Desk($"[model]\nlag_seconds = 0\n[power_meter]\nprofile = 'janitza-umg604'\nport = {Loopback.FreePort()}");
        var bench = await desk.StartBenchAsync("--step", "-28", "--fault", fault);

        // WSetEna, WSetMod and a WSet of 500 kW, left standing by somebody else.
        var port = desk.InverterPort.ToString(CultureInfo.InvariantCulture);
        await ChildProcess.RunAsync("mbpoll", "-0", "-1", "-o", "10", "-r", "40306", "-p", port, "127.0.0.1", "1", "1", "0", "50000");
        var outcome = await ProbeAsync(desk);
        Assert.True(exitStatus == outcome.ExitStatus, outcome.Output);
        Assert.All(["49.972 Hz", "FcrController Bench battery", "scale factor 1, positive is injection", finding],
            text => Assert.Contains(text, outcome.Output));

        var shown = Desk.Seconds(bench).Count;
        await desk.UntilAsync(() => Desk.Seconds(bench).Count > shown);
        Assert.Equal(-0.5, Desk.SetpointMw(bench));
    }
}
