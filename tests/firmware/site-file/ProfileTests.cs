using FcrController.CommandLine;
using FcrController.Site.Registers;
using FcrController.Site.Settings;
using FcrController.SiteFile.Profiles;
using FcrController.TestSupport;

namespace FcrController.SiteFile.Tests;

public sealed class ProfileTests : IDisposable
{
    private const string Least = "[delivery_point]|fcr_mw = 1.0|[battery]|power_mw = 1.25|energy_mwh = 2.0|";
    private const string Readings =
        "{ role = 'power', address = 1, type = 'int16', positive = 'charge' }, { role = 'soc', address = 2, type = 'int16' }";
    private const string Size = "{ role = 'setpoint_size', address = 10, type = 'uint16' }";
    private const string Direction = "{ role = 'direction', address = 11, type = 'uint16'";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    private SiteDescription Load(string tables) => SiteDescription.Load(folder.Write("site.toml", (Least + tables).Replace('|', '\n')));

    private DeviceSettings Inverter(string profile, string keys = "")
    {
        folder.Write("mine.toml", $"name = 'Mine'|{profile}".Replace('|', '\n'));
        return Load($"[[inverter]]|profile = 'mine.toml'|require_revert_timer = false|{keys}").Site.Inverters[0].Device;
    }

    [Fact]
    public void The_manuals_table_has_every_shipped_profile_as_it_is()
    {
        string Remarks(Profile profile) => profile.Kind switch
        {
            DeviceKind.Inverter => (profile.Map.FixedRevertSeconds > 0 ? $" {profile.Map.FixedRevertSeconds} s |"
                : profile.Map.HasWatchdog() ? " `revert_seconds` |" : " **none** |") + (profile.TooSlow == null ? " |" : " **yes** |"),
            _ => "",
        };
        var shipped = Enum.GetValues<DeviceKind>().Select(kind => new ProfileCatalog(kind))
            .SelectMany(catalog => catalog.ShippedNames.Select(name => (Name: name, Profile: catalog.Shipped(name)))).ToList();
        Assert.All(shipped, each => Assert.NotNull(each.Profile.Source));
        Assert.DoesNotContain(shipped, each => each.Profile.Verified == Verification.Hardware);

        var manual = File.ReadAllText(Repository.PathOf("docs/devices.md")).Split("\n## ")
            .Single(part => part.StartsWith("Shipped", StringComparison.Ordinal));
        Assert.Equal(
            shipped.Select(each => $"| `{each.Name}` | {each.Profile.Map.Name} |{Remarks(each.Profile)} "
                + $"{ProfileWords.Of(each.Profile.Verified)} | {each.Profile.Source} |").Order(),
            manual.Split('\n').Where(line => line.StartsWith("| `", StringComparison.Ordinal)).Order());
    }

    [Fact]
    public void The_manuals_examples_are_valid_profiles()
    {
        var examples = File.ReadAllText(Repository.PathOf("docs/profiles.md")).Split("```toml\n").Skip(1)
            .Select(part => part.Split("```")[0]);
        Assert.Equal(2, examples.Count(example =>
            Load($"[[inverter]]|profile = '{folder.Write("mine.toml", example)}'").Site.Inverters.Length == 1));
    }

    [Fact]
    public void The_released_meter_and_BMS_profiles_still_open()
    {
        string Old(string name) => $"profile = '{Repository.PathOf($"tests/firmware/site-file/format-1/{name}.toml")}'|";
        var site = Load($"[[meter]]|protocol = 'modbus'|{Old("janitza-umg604")}[power_meter]|{Old("janitza-umg96rm")}"
            + $"[[inverter]]|[inverter.bms]|{Old("victron-battery")}").Site;
        Assert.Equal([19_050, 19_026], site.Meters[0].Device!.Map.Entries.Select(entry => entry.Address));
        Assert.Equal((225, false), (site.Inverters[0].Bms!.Unit, site.Inverters[0].Bms!.Map.Entries.Any(entry => entry.ZeroIsUnknown)));
    }

    [Fact]
    public void A_profile_inherits_and_can_replace_remove_and_add()
    {
        var device = Inverter("""
            extends = 'huawei-sun2000'
            request_gap_ms = 80
            register = [
              { role = 'soc', address = 37760, type = 'uint16', scale = 0.5 },
              { role = 'constant', address = 47087, remove = true },
              { role = 'capacity', address = 37758, type = 'uint32' },
            ]
            """);
        var entries = device.Map.Entries;
        Assert.Equal(
            (80, 1_500, true, 60), (device.RequestGapMs, device.ConnectPauseMs, device.ShareConnection, device.Map.FixedRevertSeconds));
        Assert.Equal(0.5, entries.Single(entry => entry.Role == Role.Soc).Scale);
        Assert.Equal([47_083, 47_246], entries.Where(entry => entry.Role == Role.Constant).Select(entry => entry.Address));
        Assert.True(device.Map.Has(Role.Capacity));
    }

    [Fact]
    public void The_site_file_overrules_the_profiles_pace()
    {
        var device = Inverter("extends = 'huawei-sun2000'", "request_gap_ms = 0|share_connection = false|connect_pause_ms = 20");
        Assert.Equal((0, 20, false), (device.RequestGapMs, device.ConnectPauseMs, device.ShareConnection));
    }

    [Fact]
    public void What_extends_SunSpec_changes_each_of_its_alternatives()
    {
        var map = Inverter(
            "extends = 'sunspec'|register = [{ role = 'fault', address = 7, type = 'uint16', bits = [0] }]", "standby_is_ready = true").Map;
        Assert.NotNull(map.Alternative);
        for (; map != null; map = map.Alternative)
        {
            Assert.Equal((7, 0), (map.Entries[^1].Address, map.Entries[^1].Model));
        }
    }

    [Fact]
    public void Reversed_turns_the_sign_of_an_inherited_power_once()
    {
        folder.Write("base.toml", "name = 'Base'\nextends = 'sunspec'");
        folder.Write("mine.toml", "name = 'Mine'\nextends = 'base.toml'");
        var map = Load("[power_meter]|profile = 'mine.toml'|reversed = true").Site.PowerMeter!.Device.Map;
        Assert.Equal(-1, map.Entries.Single(entry => entry.Role == Role.Power).Scale);
    }

    [Theory]
    [InlineData("format = 3|novelty = 1", "reads profiles of format 1 to 2")]
    [InlineData("extends = 'mine.toml'", "in a circle")]
    [InlineData("extends = 'tesla'", "tesla-powerpack")]
    [InlineData("extends = 'pylontech-powercube'", "of kind \"bms\"")]
    [InlineData("extends = 'sunspec'|verified = 'yes'", "\"driver\"")]
    [InlineData("extends = 'goodwe-et'|register = [{ role = 'heartbeat', remove = true }]", "no such register")]
    [InlineData("extends = 'goodwe-et'|register = [{ role = 'direction', remove = true }]", "a direction with a setpoint_size")]
    [InlineData("extends = 'goodwe-et'|register = [{ role = 'heartbeat', address = 47512, type = 'uint16' }]", "the same address")]
    [InlineData("extends = 'goodwe-et'|register = [{ role = 'heartbeat', address = 1, type = 'uint16', values = [1] }]", "at least two")]
    [InlineData("extends = 'goodwe-et'|register = [{ role = 'energy', address = 1, type = 'uint16' }]", "needs a capacity")]
    [InlineData("extends = 'goodwe-et'|register = [{ role = 'soc', address = 1, type = 'uint16', in_flash = true }]", "no meaning")]
    [InlineData("extends = 'goodwe-et'|register = [{ role = 'soc', address = 1, type = 'uint16', instance = 2 }]", "without a model")]
    [InlineData($"kind = 'inverter'|register = [{Readings}, {Size}, {Direction} }}]", "a direction needs values")]
    [InlineData($"kind = 'inverter'|register = [{Readings}, {Size}, {Direction}, values = [1, 1] }}]", "must differ")]
    [InlineData($"kind = 'inverter'|register = [{Readings}, {Size}, {Direction}, values = [1, 70000] }}]", "does not fit")]
    [InlineData($"kind = 'inverter'|register = [{Readings}, {{ role = 'charge_setpoint', address = 9, type = 'uint16' }}]",
        "discharge_setpoint")]
    public void A_fault_is_named_with_its_file_and_line(string profile, string cause)
    {
        var message = Assert.Throws<BadInputException>(() => Inverter(profile)).Message;
        Assert.StartsWith($"{folder.PathOf("mine.toml")}, line ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("profile = 'sungrow-sh'|require_revert_timer = false", "'Sungrow SH' has no watchdog")]
    [InlineData("profile = 'sma-sunny-island'|require_revert_timer = false", "too slow for FCR")]
    [InlineData("request_gap_ms = 1000", "too slow for FCR")]
    [InlineData("profile = 'tesla-powerpack'", "needs a [power_meter]")]
    [InlineData("[mqtt]|topic = 'a'|version = '3.1.1'", "3.1.1")]
    public void What_makes_a_device_unfit_is_a_warning(string keys, string warning) =>
        Assert.Contains(new SiteReview(Load($"[[inverter]]|{keys}")).Warnings(), said => said.Contains(warning, StringComparison.Ordinal));

    [Fact]
    public void A_profile_in_a_guessed_encoding_is_a_warning()
    {
        File.WriteAllText(folder.PathOf("mine.toml"), "name = 'Liège'\nextends = 'sunspec'", System.Text.Encoding.Latin1);
        Assert.Contains("mine.toml is not UTF-8", Assert.Single(Load("[[inverter]]|profile = 'mine.toml'").DeviceWarnings));
    }

    [Fact]
    public void No_mutated_profile_gives_anything_but_a_site_or_a_clear_error()
    {
        var random = new Random(12);
        var words = Directory.GetFiles(Repository.PathOf("firmware/linux/site-file/Profiles"), "*.toml").Order()
            .Select(path => File.ReadAllText(path).Split(' ')).Where(profile => profile.Contains("\"inverter\"\nsource")).ToList();
        var refused = 0;
        for (var n = 0; n < 400; n++)
        {
            var (profile, donor) = (words[random.Next(words.Count)].ToArray(), words[random.Next(words.Count)]);
            profile[random.Next(profile.Length)] = donor[random.Next(donor.Length)];
            folder.Write("mine.toml", string.Join(' ', profile));
            var problem = Record.Exception(() => Load("[[inverter]]|profile = 'mine.toml'|require_revert_timer = false|[inverter.bms]"));
            if (problem != null)
            {
                Assert.Contains(", line ", Assert.IsType<BadInputException>(problem).Message);
                refused++;
            }
        }

        Assert.InRange(refused, 100, 390);
    }
}
