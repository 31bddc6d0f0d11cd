using FcrController.CommandLine;
using FcrController.SiteFile;

namespace FcrController.Studies.Tests;

/// <summary>FCR beside aFRR: the site file's reservations, and the proof for the two together.</summary>
public sealed class JointProofTests : StudyTest
{
    private const string HalfMwForAnHour = "up_mw = 0.5\nup_mwh = 0.5\ndown_mw = 0.5\ndown_mwh = 0.5\n";
    private const string Morning = "start = \"2027-03-01T08:00\"\nend = \"2027-03-01T12:00\"\n";

    [Theory]
    [InlineData(1.75, 3.2, 0)]
    [InlineData(1.75, 2, 1)]
    [InlineData(1.5, 3.2, 1)]
    public async Task A_battery_must_be_large_and_strong_enough_for_both(double ratedMw, double mwh, int status)
    {
        var site = Site($"[[afrr]]\n{Morning}{HalfMwForAnHour}", mwh, ratedMw);

        var json = await DryRunAsync(status, "ems", site, "--direction", "up");

        Assert.Contains("FCR and aFRR together", json.Text("headline"));
        Assert.Equal(status == 0, json.Items("cases").Single(one => one.Text("stress") == "afrr_in_normal_state").Flag("passed"));
        Assert.Equal(status == 0, !new SiteReview(SiteDescription.Load(site)).Warnings().Any());
    }

    [Fact]
    public void A_reservation_is_read_in_Brussels_time_and_the_batterys_units()
    {
        var afrr = Assert.Single(SiteDescription.Load(Site($"[[afrr]]\n{Morning}up_mw = 0.2\nup_mwh = 0.1\n")).Controller.Afrr);

        Assert.Equal(new DateTimeOffset(2027, 3, 1, 7, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds(), afrr.StartUtcMs);
        Assert.Equal((200_000, 360_000_000, 0, 0), (afrr.UpW, afrr.UpJ, afrr.DownW, afrr.DownJ));
    }

    [Theory]
    [InlineData("up_mw = 0.2\n", "needs up_mwh")]
    [InlineData("up_mw = 0.3\nup_mwh = 0.1\n", "1.3 MW, which is more than power_mw")]
    [InlineData("down_mw = 0.2\ndown_mwh = 1.5\n", "more than energy_mwh")]
    [InlineData("start = \"2027-03-01T08:00\"\n", "needs end")]
    [InlineData("start = \"2027-03-01T08:05\"\nend = \"2027-03-01T12:00\"\n", "on a quarter-hour")]
    [InlineData("start = \"2027-03-01T12:00\"\nend = \"2027-03-01T08:00\"\n", "after start")]
    [InlineData($"{Morning}[[afrr]]\n{Morning}", "overlaps")]
    [InlineData("[[afrr]]\n", "only one")]
    public void A_reservation_that_cannot_be_kept_is_refused_with_its_line(string table, string cause)
    {
        var message = Assert.Throws<BadInputException>(() => SiteDescription.Load(Site($"[[afrr]]\n{table}"))).Message;

        Assert.Contains(cause, message);
        Assert.Contains("line", message);
    }
}
