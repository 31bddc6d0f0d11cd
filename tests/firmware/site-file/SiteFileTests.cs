using System.Text;
using FcrController.CommandLine;
using FcrController.Core;
using FcrController.Site.Settings;
using FcrController.TestSupport;

namespace FcrController.SiteFile.Tests;

public sealed class SiteFileTests : IDisposable
{
    /// <summary>Five lines; a test's own start at line 6. A bar stands for a line break.</summary>
    private const string Least = "[delivery_point]|fcr_mw = 1.0|[battery]|power_mw = 1.25|energy_mwh = 2.0|";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    private SiteDescription Load(string text) => SiteDescription.Load(folder.Write("site.toml", text.Replace('|', '\n')));

    [Fact]
    public void The_example_is_the_reference_site_and_shows_the_defaults()
    {
        var example = SiteDescription.Load(Repository.PathOf("examples/site.toml"));
        var expected = new ControllerSettings
        {
            FcrW = 1_000_000,
            RatedW = 1_250_000,
            CapacityJ = 7_200_000_000,
            InsideDeadband = DeadbandUse.Managed,
        };
        Assert.Equivalent(expected, example.Controller, strict: true);
        Assert.Equivalent(example.Site, Load(Least + "[control]|inside_deadband = 'managed'|[[meter]]|[[inverter]]").Site, strict: true);
        Assert.Empty(new SiteReview(example).Warnings());
    }

    [Fact]
    public void The_review_of_the_reference_site()
    {
        var review = new SiteReview(Load(Least + "soc_empty_percent = 5|soc_full_percent = 95"));
        double[] figures = [review.BandLowMwh, review.BandHighMwh, review.SocMinPercent, review.HeadroomMw,
            review.DeviceReadingPercent(review.SocMaxPercent)];
        Assert.Equal([0.4386, 1.6042, 4.1667, 0.25, 91.25], figures.Select(figure => Math.Round(figure, 4)));
        Assert.True(review.LimitedEnergy);
    }

    [Theory]
    [InlineData("[delivery_point]|fcr_mv = 1.0", 2, "unknown key 'fcr_mv' in [delivery_point]; the nearest known key is 'fcr_mw'")]
    [InlineData(Least + "[control]|deadband = 5", 7, "the nearest known key is 'deadband_mhz'")]
    [InlineData(Least + "[[inverters]]", 6, "the nearest known key is 'inverter'")]
    [InlineData(Least + "[meter]", 6, "written [[meter]]")]
    [InlineData("[delivery_point]|fcr_mw = 1,5", 2, "1,5 has a decimal comma; write 1.5")]
    [InlineData("[delivery_point]|fcr_mw = '1,5'", 2, "decimal comma")]
    [InlineData("[delivery_point]|name = “Site”", 2, "typographic quotes")]
    [InlineData("[delivery_point]|fcr_mw = nan", 2, "must be from")]
    [InlineData("[delivery_point]|fcr_mw = 1|fcr_mw = 2", 3, "fcr_mw")]
    [InlineData("[delivery_point]|fcr_mw = 1|[battery]|power_mw = 2", 3, "[battery] needs energy_mwh")]
    [InlineData("[delivery_point]|fcr_mw = 1|[battery]|power_mw = 2|energy_mwh = 0.83", 5, "the energy band is empty")]
    [InlineData("[delivery_point]|fcr_mw = 1|[battery]|power_mw = 0.9|energy_mwh = 2", 4, "power_mw is less than")]
    [InlineData(Least + "charge_efficiency = 95", 6, "must be from 0.5 to 1")]
    [InlineData(Least + "soc_empty_percent = 60|soc_full_percent = 40", 7, "must be above")]
    [InlineData(Least + "[control]|deadband_mhz = 11", 7, "must be from 0 to 10")]
    [InlineData(Least + "[control]|reserve_mode = 'yes'", 7, "true or false")]
    [InlineData(Least + "[energy_management]|strategy = 'auto'", 7, "\"scheduled\", \"immediate\", \"external\", \"off\"")]
    [InlineData(Least + "[[meter]]|port = 'tcp://host'", 7, "tcp://host:port")]
    [InlineData(Least + "[[meter]]|baud = 19000", 7, "must be one of")]
    [InlineData(Least + "[[meter]]|unit = 2", 7, "no meaning for this protocol")]
    [InlineData(Least + "[[meter]]|[[meter]]", 7, "already uses /dev/ttyUSB0")]
    [InlineData(Least + "[[meter]]|protocol = 'inverter'", 7, "no [[inverter]]")]
    [InlineData(Least + "[[inverter]]|revert_seconds = 0", 7, "must be from 2 to 120")]
    [InlineData(Least + "[[inverter]]|host = 'a:502'", 7, "without a port")]
    [InlineData(Least + "[[inverter]]|[[inverter]]", 7, "the same address and unit")]
    [InlineData(Least + "[[inverter]]|profile = 'victron'", 7, "sunspec, goodwe-et, huawei-sun2000, kaco-gridsave")]
    [InlineData(Least + "[[inverter]]|profile = 'kaco-gridsave'", 7, "add an [inverter.bms]")]
    [InlineData(Least + "[[inverter]]|profile = 'janitza-umg604'", 7, "of kind \"meter\"")]
    [InlineData(Least + "x = [[[[[[[[[[1]]]]]]]]]]", 6, "nested deeper")]
    public void A_fault_is_named_with_its_line(string text, int line, string cause)
    {
        var message = Assert.Throws<BadInputException>(() => Load(text)).Message;
        Assert.StartsWith($"{folder.PathOf("site.toml")}, line {line}: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("[delivery_point]|fcr_mw = 1.01|[battery]|power_mw = 1.25|energy_mwh = 2", "under the 1.25")]
    [InlineData("[delivery_point]|fcr_mw = 1|[battery]|power_mw = 1.25|energy_mwh = 1.4", "Shorten lead_time_minutes")]
    [InlineData(Least + "[control]|reserve_mode = false", "derogation")]
    [InlineData(Least + "[[meter]]|protocol = 'modbus'|profile = 'janitza-umg96rm'", "frequency accuracy")]
    [InlineData(Least + "[[inverter]]|profile = 'victron-ess'", "takes 60 s")]
    public void A_doubt_is_a_warning(string text, string warning) =>
        Assert.Contains(new SiteReview(Load(text)).Warnings(), said => said.Contains(warning, StringComparison.Ordinal));

    [Theory]
    [InlineData(65_001, true)]
    [InlineData(1_200, true)]
    [InlineData(1_200, false)]
    [InlineData(1_201, true)]
    [InlineData(28_591, false)]
    public void A_file_survives_a_Windows_editor(int codePage, bool withMark)
    {
        var encoding = Encoding.GetEncoding(codePage);
        var text = Least.Replace("fcr_mw", "name = \"Liège\"|fcr_mw").Replace("|", "\r\n");
        File.WriteAllBytes(folder.PathOf("site.toml"), [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
        var site = SiteDescription.Load(folder.PathOf("site.toml"));
        Assert.Equal(("Liège", encoding.IsSingleByte), (site.Name, new SiteReview(site).Warnings().Any()));
    }

    [Fact]
    public void A_file_past_the_limit_or_not_there_is_refused()
    {
        Assert.Contains("limit of 256 KB", Assert.Throws<BadInputException>(() => Load(new string('#', 300_000))).Message);
        Assert.Contains("no such file", Assert.Throws<BadInputException>(() => SiteDescription.Load(folder.PathOf("none.toml"))).Message);
    }

    [Fact]
    public void A_port_in_quotes_is_RTU_and_a_number_is_TCP()
    {
        var site =
            Load(Least + "[[inverter]]|port = 'tcp://[::1]:4001'|baud = 9600|[[inverter]]|port = 1502|[[meter]]|framing = '7E2'").Site;
        Assert.Equal([(true, "::1", 4_001), (false, "127.0.0.1", 1_502)], site.Inverters.Select(
            i => (i.Device.Rtu, i.Device.Link.Address, i.Device.Link.TcpPort)));
        Assert.Equal(
            (7, SerialParity.Even, 2), (site.Meters[0].Link!.DataBits, site.Meters[0].Link!.Parity, site.Meters[0].Link!.StopBits));
    }

    [Theory]
    [InlineData("meter", "{ role = 'frequency', address = 51, type = 'int16', scale = 0.1 }", "steps of 100 mHz")]
    [InlineData("meter", "{ role = 'power', address = 40, type = 'int32' }", "needs positive")]
    [InlineData("meter", "{ role = 'constant', address = 1, type = 'int16', value = 1 }", "only an inverter is written to")]
    [InlineData("inverter", "{ role = 'setpoint', address = 1, type = 'uint16', positive = 'charge' }", "signed type")]
    [InlineData("inverter", "{ role = 'setpoint', address = 1, type = 'int16', positive = 'charge' }", "needs a power reading")]
    [InlineData(
        "inverter",
        "{ role = 'setpoint', address = 1, type = 'int16', positive = 'charge' }, "
        + "{ role = 'power', address = 2, type = 'int16', positive = 'charge' }, { role = 'soc', address = 3, type = 'int16' }",
        "has no watchdog")]
    public void A_users_profile_is_checked(string kind, string registers, string cause)
    {
        folder.Write("mine.toml", $"name = 'Mine'\nkind = '{kind}'\nregister = [{registers}]\n");
        var table = kind == "meter" ? "[[meter]]|protocol = 'modbus'" : "[[inverter]]";
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Load($"{Least}{table}|profile = 'mine.toml'")).Message);
    }

    [Fact]
    public void No_mutated_file_gives_anything_but_a_site_or_a_clear_error()
    {
        const string Letters = "[]{}=\"'\n.,#-e0 \\\0é";
        var random = new Random(5);
        var example = File.ReadAllText(Repository.PathOf("examples/site.toml"));
        var refused = 0;
        for (var n = 0; n < 2_000; n++)
        {
            var at = random.Next(example.Length - 3);
            var problem =
                Record.Exception(() => Load(example[..at] + Letters[random.Next(Letters.Length)] + example[(at + random.Next(3))..]));
            refused += problem == null ? 0 : Assert.IsType<BadInputException>(problem).Message.Contains(", line ") ? 1 : int.MinValue;
        }

        Assert.InRange(refused, 200, 1_800);
    }
}
