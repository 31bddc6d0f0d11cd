using FcrController.Site.Inverters;
using FcrController.SiteFile.Profiles;
using FcrController.TestSupport;

namespace FcrController.Commissioning.Tests.Makers;

public sealed class MakersMapTests : IDisposable
{
    private const string Pylontech = "pylontech-powercube";

    private static readonly Dictionary<string, Func<FakeInverter>> Fakes = new()
    {
        ["goodwe-et"] = () => new GoodWe(),
        ["huawei-sun2000"] = () => new Huawei(),
        ["kaco-gridsave"] = () => new Kaco(),
        ["kostal-plenticore"] = () => new Kostal(),
        ["refu-refustore"] = () => new Refu(),
        ["sigenergy-sigenstor"] = () => new Sigenergy(),
        ["sinexcel-pws2"] = () => new Sinexcel(),
        ["sma-sunny-island"] = () => new Sma(),
        ["socomec-sunsys"] = () => new Socomec(),
        ["sungrow-sh"] = () => new Sungrow(),
        ["sungrow-sh-solar"] = () => new Sungrow(),
        ["sungrow-sh-watchdog"] = () => new Sungrow(),
        ["sunspec"] = () => new Fronius(),
        ["tesla-powerpack"] = () => new Tesla(),
        ["victron-ess"] = () => new Victron(phases: 3),
        ["victron-ess-large"] = () => new Victron(phases: 3),
        ["victron-ess-single-phase"] = () => new Victron(phases: 1),
    };

    /// <summary>8 kW of FCR at −100, +50, −200 and 0 mHz.</summary>
    private static readonly double[] DroopW = [4_000, -2_000, 8_000, 0];

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Profiles => [.. new ProfileCatalog(DeviceKind.Inverter).ShippedNames];

    public void Dispose() => folder.Dispose();

    private static SiteOnFakes Start(string name, string? file = null, string bms = Pylontech)
    {
        var fake = Fakes[name]();
        var site = new SiteOnFakes(fake, file ?? name, fake is Kaco or Refu or Sinexcel ? bms : null);
        site.Run(15, 0);
        return site;
    }

    private static double[] Droop(SiteOnFakes site) => [site.Run(30, -100), site.Run(30, 50), site.Run(30, -200), site.Run(30, 0)];

    [Theory]
    [MemberData(nameof(Profiles))]
    public void Each_inverter_delivers_droop_passes_through_no_wrong_power_and_spares_its_flash(string name)
    {
        using var site = Start(name);
        Assert.Equal([0], site.PowersSeenW);
        var flashWrites = site.Inverter.FlashWrites;
        Assert.Equal(DroopW, Droop(site));
        Assert.InRange(flashWrites, 0, 4);
        Assert.Equal(flashWrites, site.Inverter.FlashWrites);

        // A Victron's phases take their parts in separate requests.
        Assert.All(site.PowersSeenW, powerW => Assert.True(
            site.Inverter is Victron ? powerW is >= -2_000 and <= 8_000 : DroopW.Contains(powerW), $"It passed through {powerW} W."));
        Assert.Equal(0.5, site.Loop.Devices.Fleet.Inverters[0].Gauge.Fraction, 0.02);
    }

    [Theory]
    [MemberData(nameof(Profiles))]
    public void Silence_ends_the_power_exactly_where_the_profile_claims_a_watchdog(string name)
    {
        using var site = Start(name);
        Assert.Equal(4_000, site.Run(5, -100));
        var settings = site.Loop.Devices.Fleet.Inverters[0].Settings;
        site.FallSilent((settings.RevertMs / 1_000) + 1);
        Assert.Equal(settings.Device.Map.HasWatchdog(), site.Inverter.DischargeW == 0);
    }

    [Theory]
    [MemberData(nameof(Profiles))]
    public void A_trip_is_read(string name)
    {
        using var site = Start(name);
        site.Inverter.Tripped = true;
        site.Run(3, 0);

        // Kostal's profile reads no state.
        Assert.Equal(site.Inverter is Kostal, site.Loop.Devices.Fleet.Inverters[0].Ready);
    }

    [Theory]
    [InlineData("goodwe-et")]
    [InlineData("huawei-sun2000")]
    [InlineData("sigenergy-sigenstor")]
    [InlineData("sma-sunny-island")]
    [InlineData("sungrow-sh")]
    [InlineData("socomec-sunsys")]
    [InlineData("sunspec")]
    [InlineData("victron-ess")]
    public void A_clean_exit_hands_control_back(string name)
    {
        using var site = Start(name);
        Assert.Equal((4_000, true), (site.Run(5, -100), site.Inverter.UnderRemoteControl));
        site.Loop.BeginShutdown();
        Assert.Equal((0, false), (site.Run(4, -100), site.Inverter.UnderRemoteControl));
    }

    [Fact]
    public void The_plain_SunSpec_profile_writes_the_heartbeat_that_a_Socomec_needs()
    {
        using var site = Start("socomec-sunsys", "sunspec");
        Assert.Equal(DroopW, Droop(site));
    }

    [Fact]
    public void A_Pylontechs_limits_and_protections_are_kept()
    {
        using var site = Start("sinexcel-pws2");
        site.Bms.LimitA = 10;

        // 10 A at 400 V is 4 kW, of which 95 % reaches the grid.
        Assert.Equal((3_800, -4_000), (site.Run(5, -200), site.Run(5, 200)));
        site.Bms.Status |= 1 << 4;
        Assert.Equal((0, InverterState.Faulted), (site.Run(3, 200), site.Loop.Devices.Fleet.Inverters[0].State));
    }

    [Fact]
    public void A_Kaco_is_never_sent_a_voltage_of_zero()
    {
        using var site = Start("kaco-gridsave");
        site.Bms.HighestDecivolts = 0;
        site.Run(5, -100);
        Assert.False(((Kaco)site.Inverter).WasSentNoVoltage);
    }

    [Theory]
    [InlineData("tesla-powerpack", ", values = [0xAA55, 0x55AA]", "")]
    [InlineData("tesla-powerpack", "\"discharge\"", "\"charge\"")]
    [InlineData("tesla-powerpack", "address = 1000", "address = 1002")]
    [InlineData("tesla-powerpack", "kind =", "word_order = 'low_first'\nkind =")]
    [InlineData("sungrow-sh", "0xAA, 0xBB", "0xBB, 0xAA")]
    [InlineData("sungrow-sh", "function = 4, ", "")]
    [InlineData("sungrow-sh", "value = 2", "value = 1")]
    [InlineData("sungrow-sh", "address = 13051, ", "address = 13051, scale = 10, ")]
    [InlineData(Pylontech, ", magnitude = true", "")]
    [InlineData(Pylontech, "scale = 0.01", "scale = 0.001")]
    [InlineData(Pylontech, "bits = [13]", "bits = [10]")]
    public void A_fake_catches_a_wrong_profile(string name, string right, string wrong)
    {
        var text = File.ReadAllText(Repository.PathOf($"firmware/linux/site-file/Profiles/{name}.toml"));
        Assert.Contains(right, text);
        double[] DroopWith(string profile)
        {
            var file = folder.Write("mine.toml", profile);
            using var site = name == Pylontech ? Start("sinexcel-pws2", bms: file) : Start(name, file);
            return Droop(site);
        }

        Assert.Equal(DroopW, DroopWith(text));
        Assert.NotEqual(DroopW, DroopWith(text.Replace(right, wrong)));
    }

    [Theory]
    [InlineData("kaco-gridsave")]
    [InlineData("sinexcel-pws2")]
    [InlineData("victron-ess")]
    [InlineData("victron-ess-single-phase")]
    public void A_profile_of_format_1_still_delivers(string name)
    {
        using var site = Start(name, Repository.PathOf($"tests/firmware/site-file/format-1/{name}.toml"));
        Assert.Equal(DroopW, Droop(site));
    }
}
