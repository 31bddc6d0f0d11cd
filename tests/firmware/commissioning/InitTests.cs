using FcrController.Commissioning.Init;
using FcrController.Commissioning.Tests.Plant;
using FcrController.Core;
using FcrController.SiteFile;
using FcrController.TestSupport;
using static FcrController.Commissioning.Tests.Plant.SiteOnBench;

namespace FcrController.Commissioning.Tests;

public sealed class InitTests : IDisposable
{
    private const string Sizes = "--power-mw 0.01 --energy-mwh 0.02";

    private readonly ScratchFolder folder = new();

    private string SiteFile => folder.PathOf("site.toml");

    public void Dispose() => folder.Dispose();

    private Task<CommandOutcome> InitAsync(SiteOnBench? plant, string flags, string typed = "") => CommandOutcome.OfAsync(
        InitCommand.Create(new StringReader(typed), plant?.Network),
        ["init", "--site", SiteFile, .. (plant == null ? $"--offline {flags}" : flags).Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

    [Fact]
    public async Task From_three_addresses_it_writes_the_whole_site_and_a_private_token()
    {
        using var plant = new SiteOnBench(Reference);
        var outcome = await InitAsync(plant, "--meter meter --inverter inverter:502 --power-meter power-meter");
        Assert.True(outcome.ExitStatus == 0, outcome.Error);
        Assert.Equal(["inverter", "meter", "power-meter"], plant.Network.HostsTried.Order());
        Assert.Equal(0, plant.Network.WriteRequests);

        var site = SiteDescription.Load(SiteFile).RequireDevices();
        var settings = site.Controller;
        Assert.Equal((1_000_000, 1_250_000, 7_200_000_000), (settings.FcrW, settings.RatedW, settings.CapacityJ));
        Assert.Equal(DeadbandUse.Managed, settings.InsideDeadband);
        Assert.Equal(("SunSpec", "Janitza UMG 604"), (site.Site.Inverters[0].Device.Map.Name, site.Site.PowerMeter!.Device.Map.Name));
        Assert.Contains("# FcrController Bench battery", File.ReadAllText(SiteFile));
        site.Telemetry.ReadSecrets();
        Assert.Matches("^[0-9a-f]{48}\n$", File.ReadAllText(folder.PathOf("token")));
        Assert.True(OperatingSystem.IsWindows()
            || File.GetUnixFileMode(folder.PathOf("token")) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }

    [Fact]
    public async Task A_meter_that_nobody_named_is_suggested_but_not_opened()
    {
        using var plant = new SiteOnBench(Reference);
        Assert.Equal(0, (await InitAsync(plant, "--inverter inverter")).ExitStatus);
        Assert.Equal(["inverter"], plant.Network.HostsTried);
        Assert.Contains("/dev/ttyUSB0", File.ReadAllText(SiteFile));
    }

    [Fact]
    public async Task Without_flags_it_asks_and_an_empty_answer_takes_the_suggestion()
    {
        using var plant = new SiteOnBench(Reference);
        var outcome = await InitAsync(plant, "", "Quarry \"North\" \\ Liège\nmeter\ninverter\n\n\n1,8\n1.8\n0.9\n");
        Assert.All(["power in MW [1.25]", "with a decimal point"], text => Assert.Contains(text, outcome.Output));
        var site = SiteDescription.Load(SiteFile);
        Assert.Equal(("Quarry \"North\" \\ Liège", 900_000, 6_480_000_000), (site.Name, site.Controller.FcrW, site.Controller.CapacityJ));
        Assert.Null(site.Site.PowerMeter);
    }

    [Theory]
    [InlineData("tesla-powerpack", "sunspec", "abb-b23")]
    [InlineData("kaco-gridsave", "pylontech-powercube", "eastron-sdm630")]
    [InlineData("refu-refustore", "victron-battery", "sunspec")]
    [InlineData("sungrow-sh", "sunspec", "carlo-gavazzi-em300")]
    [InlineData("sigenergy-sigenstor", "sunspec", "siemens-pac2200")]
    [InlineData("sinexcel-pws2", "sunspec", "socomec-countis-e23")]
    public async Task It_recognises_devices_by_their_registers(string inverter, string bms, string powerMeter)
    {
        using var plant = new SiteOnBench($"{Small}{Meter}{Inverter}profile = '{inverter}'|require_revert_timer = false|"
            + $"[inverter.bms]|host = 'bms'|profile = '{bms}'|[power_meter]|host = 'grid'|profile = '{powerMeter}'");
        var outcome = await InitAsync(
            plant, $"--meter meter --inverter inverter,require_revert_timer=false --bms bms --power-meter grid {Sizes}");
        Assert.True(outcome.ExitStatus == 0, outcome.Error);
        var profiles = File.ReadLines(SiteFile).Where(line => line.StartsWith("profile", StringComparison.Ordinal));
        Assert.Equal(["janitza-umg604", inverter, bms, powerMeter], profiles.Select(line => line.Split('"')[1]));
    }

    [Fact]
    public async Task It_does_not_guess_between_profiles_that_would_write_differently()
    {
        using var plant = new SiteOnBench($"{Small}{Meter}{Inverter}profile = 'victron-ess'");
        Assert.Contains("profile=NAME", (await InitAsync(plant, $"--meter meter --inverter inverter {Sizes}")).Error);
    }

    [Fact]
    public async Task A_device_that_does_not_answer_is_written_down_as_such()
    {
        using var plant = new SiteOnBench(Reference);
        Assert.Equal(0, (await InitAsync(plant, $"--meter meter --inverter elsewhere {Sizes}")).ExitStatus);
        Assert.Contains("# Nothing answered: Connection refused.", File.ReadAllText(SiteFile));
    }

    [Theory]
    [InlineData("--inverter a", "--power-mw is needed")]
    [InlineData("", "--inverter is needed")]
    [InlineData($"--inverter a:99999 {Sizes}", "--inverter a:99999: an address is")]
    [InlineData($"--inverter a,unit=300 {Sizes}", "--inverter a,unit=300: unit is 300")]
    [InlineData($"--inverter a,3 {Sizes}", "such as unit=3")]
    [InlineData($"--inverter a,unti=3 {Sizes}", "nearest known key is 'unit'")]
    [InlineData($"--inverter a,profile=tesla {Sizes}", "tesla-powerpack")]
    [InlineData($"--inverter a,profile=sungrow-sh {Sizes}", "has no watchdog")]
    [InlineData($"--inverter a,profile=kaco-gridsave {Sizes}", "needs --bms")]
    [InlineData($"--inverter a --bms b --bms c {Sizes}", "more of --bms")]
    [InlineData($"--inverter a --fcr-mw 1 {Sizes}", "power_mw is less than fcr_mw")]
    public async Task Bad_input_is_named_and_nothing_is_written(string flags, string cause)
    {
        var outcome = await InitAsync(null, flags);
        Assert.Contains(cause, outcome.Error);
        Assert.Equal((2, 0), (outcome.ExitStatus, Directory.GetFileSystemEntries(folder.Path).Length));
    }

    [Fact]
    public async Task Neither_a_site_file_nor_a_token_is_ever_lost()
    {
        folder.Write("site.toml", "mine");
        folder.Write("token", "my token");
        Assert.Contains("--force", (await InitAsync(null, $"--inverter a {Sizes}")).Error);
        Assert.Equal(0, (await InitAsync(null, $"--inverter a {Sizes} --force")).ExitStatus);
        Assert.Equal(("mine", "my token"), (File.ReadAllText(SiteFile + ".old1"), File.ReadAllText(folder.PathOf("token"))));
    }
}
