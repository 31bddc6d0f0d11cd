using System.Text.Json;
using FcrController.Board.Settings;
using FcrController.Simulator.Board;
using FcrController.SiteFile;
using FcrController.TestSupport;

namespace FcrController.EndToEnd.Tests.Board;

public sealed class BoardSettingsCommandTests : IDisposable
{
    private static readonly string ExamplePath = Repository.PathOf("examples/board.toml");
    private static readonly string Example = File.ReadAllText(ExamplePath);

    private readonly ScratchFolder folder = new();

    private string OutPath => folder.PathOf("out/settings.bin");

    private BoardSettings Written => BoardSettingsReader.FromBytes(File.ReadAllBytes(OutPath));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_example_reaches_the_board_whole()
    {
        var outcome = await RunAsync(Example);

        Assert.Equal((0, ""), (outcome.ExitStatus, outcome.Error));
        Assert.Equal(JsonSerializer.Serialize(SiteDescription.Load(ExamplePath).Site), JsonSerializer.Serialize(Written.Site));
        var (wiring, broker) = (Written.Wiring, Written.Broker!);
        Assert.Equal(("192.168.10.20", "255.255.255.0", "192.168.10.1"), (wiring.Address, wiring.Netmask, wiring.Gateway));
        Assert.Equal(("192.168.10.2", 1883, "fcr/reference-site", true), (broker.Address, broker.Port, broker.Topic, broker.TakesCommands));
    }

    [Fact]
    public async Task The_password_goes_into_a_file_that_only_its_owner_reads()
    {
        folder.Write("secret", "open sesame\n");

        var outcome = await RunAsync(Example.Replace("[mqtt]", "[mqtt]\nusername = \"site\"\npassword_file = \"secret\""));

        Assert.Equal(("site", "open sesame"), (Written.Broker!.User, Written.Broker.Password));
        Assert.DoesNotContain("sesame", outcome.Output);
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(OutPath) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }

    /// <summary>The error names the line on which the replacement starts.</summary>
    [Theory]
    [InlineData("port = \"COM2\"", "port = \"/dev/ttyUSB0\"", "its serial ports are \"COM2\" and \"COM3\"")]
    [InlineData("port = \"COM2\"", "port = \"tcp://meter.example:4001\"", "needs an IPv4 address")]
    [InlineData("host = \"192.168.10.30\"", "host = \"inverter.example\"", "needs an IPv4 address")]
    [InlineData("host = \"192.168.10.30\"", "host = \"127.0.0.1\"", "the board itself")]
    [InlineData("url = \"mqtt://192.168.10.2:1883\"", "url = \"mqtts://192.168.10.2\"", "no TLS")]
    [InlineData("url = \"mqtt://192.168.10.2:1883\"", "url = \"mqtt://broker.example\"", "needs an IPv4 address")]
    [InlineData("commands = true", "version = \"5\"", "3.1.1")]
    [InlineData("commands = true", "password_file = \"absent\"\nusername = \"site\"", "cannot be read")]
    [InlineData("[mqtt]", "[mqtt]\nclient_id = \"🔋\"", "garbles emoji")]
    [InlineData("commands = true", "share_frequency = true", "cannot share its frequency")]
    [InlineData("[mqtt]", "[web]\n[mqtt]", "no web server")]
    [InlineData("[mqtt]", "[storage]\n[mqtt]", "no journal")]
    [InlineData("[mqtt]", "[gpio]\n[mqtt]", "go in [board]")]
    [InlineData("[mqtt]", "[modbus_server]\nlisten = \"127.0.0.1:1502\"\n[mqtt]", "no Modbus server")]
    [InlineData("alarm_relay = 32", "alarm_relay = 17", "GPIO 17 cannot be alarm_relay")]
    [InlineData("enable_input = 13", "enable_input = 35", "GPIO 35 cannot be enable_input")]
    [InlineData("tx = 4", "tx = 32", "GPIO 32 is already alarm_relay")]
    [InlineData("heartbeat = 33", "hartbeat = 33", "the nearest known key is 'heartbeat'")]
    [InlineData("address = \"192.168.10.20/24\"", "address = \"192.168.10.20\"", "must be like")]
    [InlineData("gateway = \"192.168.10.1\"", "gateway = \"192.168.1\"", "must be an IPv4 address")]
    [InlineData("time_server = \"192.168.10.1\"", "time_server = \"time.example\"", "no name server")]
    public async Task What_a_board_cannot_do_is_refused_with_line_and_cause(string original, string replacement, string cause)
    {
        var line = Example.AsSpan(0, Example.IndexOf(original, StringComparison.Ordinal)).Count('\n') + 1;

        var outcome = await RunAsync(Example.Replace(original, replacement));

        AssertRefused(outcome, cause);
        Assert.Contains($"site.toml, line {line}:", outcome.Error);
    }

    [Theory]
    [InlineData("[board.com3]", "COM3 needs its pins, in [board.com3]")]
    [InlineData("[board]", "the table [board]")]
    public async Task A_file_that_lacks_pins_is_refused(string cutFrom, string cause) =>
        AssertRefused(await RunAsync(Example[..Example.IndexOf(cutFrom, StringComparison.Ordinal)]), cause);

    [Fact]
    public async Task A_ninth_device_over_TCP_is_refused() => AssertRefused(await RunAsync(WithInverters(9)), "at most 8 devices");

    [Fact]
    public async Task Four_inverters_are_taken_and_a_site_too_heavy_for_the_processor_is_refused_at_its_last_inverter()
    {
        var heavy = WithInverters(6);
        var outcome = await RunAsync(heavy);

        AssertRefused(outcome, "70 % is the limit");
        Assert.Contains($"line {heavy.Count(letter => letter == '\n') - 1}:", outcome.Error);
        Assert.Matches(@"estimated \d\d % of the board's processor", (await RunAsync(WithInverters(4))).Output);
    }

    [Fact]
    public async Task The_site_file_is_never_overwritten()
    {
        var site = folder.Write("site.toml", Example);

        var outcome = await CommandOutcome.OfAsync(BoardSettingsCommand.Create(), "board-settings", "--site", site, "--out", site);

        Assert.Equal((2, Example), (outcome.ExitStatus, File.ReadAllText(site)));
    }

    private static string WithInverters(int count) =>
        Example + string.Concat(Enumerable.Range(1, count - 1).Select(i => $"[[inverter]]\nhost = \"192.168.11.{i}\"\n"));

    private void AssertRefused(CommandOutcome outcome, string cause)
    {
        Assert.Equal(2, outcome.ExitStatus);
        Assert.Contains(cause, outcome.Error);
        Assert.False(File.Exists(OutPath));
    }

    private Task<CommandOutcome> RunAsync(string site) => CommandOutcome.OfAsync(
        BoardSettingsCommand.Create(), "board-settings", "--site", folder.Write("site.toml", site), "--out", OutPath);
}
