using FcrController.CommandLine;
using FcrController.Pool.Commands;
using FcrController.Pool.Settings;
using FcrController.Pool.Storage;
using FcrController.TestSupport;
using FcrController.Toml;

namespace FcrController.Pool.Tests;

public sealed class PoolFileTests
{
    private const string Source = """
        [pool]
        name = "North"
        [[site]]
        name = "source"
        fcr_mw = 1.0
        virtual_delivery_point = "v"
        zone = "Ruien"

        """;

    [Theory]
    [InlineData("0.4|virtual_delivery_point = 'w'|zone = 'Ruien'|frequency_from = 'source'", 13, "only within a Virtual Delivery Point")]
    [InlineData("0.4|zone = 'Ruien'|frequency_from = 'source'", 12, "only within a Virtual Delivery Point")]
    [InlineData("0.4|virtual_delivery_point = 'V'|zone = 'Stalen'|frequency_from = 'source'", 13, "one electrical zone")]
    [InlineData("0.4|virtual_delivery_point = 'v'|frequency_from = 'source'", 12, "one electrical zone")]
    [InlineData("0.6|virtual_delivery_point = 'v'|zone = 'ruien'|frequency_from = 'source'", 13, "1.6 MW would follow the meter")]
    [InlineData("0.5|virtual_delivery_point = 'v'", 11, "must stay under 1.5 MW")]
    [InlineData("0.4|frequency_from = 'unit'", 11, "no meter of its own")]
    [InlineData("0.4|frequency_from = 'elsewhere'", 11, "no site named 'elsewhere'")]
    [InlineData("0.4|topic = 'fcr/source'", 11, "the same topic")]
    [InlineData("0.4|topic = 'fcr/#'", 11, "cannot hold")]
    [InlineData("0.4|virtual_delivery_point = 'a/b'", 11, "part of a topic")]
    [InlineData("0.4|virtual_delivery_point = 'source'", 4, "a Virtual Delivery Point has the same name")]
    [InlineData("0.4|[[site]]|name = 'UNIT'|fcr_mw = 1", 12, "the same name")]
    [InlineData("0.4|[broker]|listen = '0.0.0.0:1883'", 12, "no access control")]
    [InlineData("0.4|[mqtt]|[broker]", 12, "beside [mqtt]")]
    [InlineData("0.4|fcr_kw = 1", 11, "unknown key")]
    public void A_pool_file_that_breaks_a_rule_is_refused_at_its_line(string rest, int line, string cause)
    {
        var text = $"{Source}[[site]]\nname = \"unit\"\nfcr_mw = {rest.Replace('|', '\n')}\n";
        var refusal = Assert.Throws<BadInputException>(() => new PoolSettings(TomlFile.Parse(text, "pool.toml")));
        Assert.StartsWith($"pool.toml, line {line}: ", refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public async Task The_example_is_valid()
    {
        var check = FcrpoolCommands.Create().Subcommands.Single(command => command.Name == "check");
        var outcome = await CommandOutcome.OfAsync(check, "check", "--pool", Repository.PathOf("examples/pool.toml"));
        Assert.Contains("North can hold 4 MW, and 2 MW without its largest site, harbour.", outcome.Output);
        Assert.Contains("The frequency meter of depot-north also serves depot-south.", outcome.Output);
    }

    [Fact]
    public async Task Awards_and_transfers_become_the_obligation()
    {
        using var folder = new ScratchFolder();
        var outcome = await CommandOutcome.OfAsync(ObligationCommand.Create(), "obligation", "--print",
            "--awards", folder.Write("awards.csv", "day;cctu;mw;price_eur_per_mw_h\n2027-03-01;3;2,5;10\n"),
            "--transfers", folder.Write("transfers.csv", "start,end,mw\n2027-03-01T11:00,2027-03-01T12:00,-1\n"));
        Assert.Equal(
            [("2027-03-01T07:00:00Z", 2.5), ("2027-03-01T10:00:00Z", 1.5)],
            outcome.Json.EnumerateArray()
                .Select(period => (period.GetProperty("start").GetString(), period.GetProperty("mw").GetDouble())));
    }

    [Theory]
    [InlineData("""{"version":1,"obligation":[{"start_utc""", "damaged")]
    [InlineData("""{"version":1}""", "damaged")]
    [InlineData("""{"version":2,"obligation":null,"trades":[],"outages":[],"test":null}""", "newer")]
    public void Saved_state_that_cannot_be_read_is_never_taken_for_an_empty_obligation(string text, string cause)
    {
        using var folder = new ScratchFolder();
        folder.Write("state.json", text);
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => SavedState.Load(folder.Path)).Message);
    }
}
