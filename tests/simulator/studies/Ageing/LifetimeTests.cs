namespace FcrController.Studies.Tests.Ageing;

public sealed class LifetimeTests : StudyTest
{
    [Fact]
    public async Task A_battery_at_rest_loses_its_volume_in_the_year_worked_by_hand()
    {
        // The band needs 2 × 25 min × 1 MW = 0.833 MWh, so 1 MWh may lose 16 %. At 40 °C and half charge Naumann's cell loses
        // 5.9193 % × √years: 15.7 % after seven years and 16.7 % after eight.
        var recording = Recording(86_400, _ => 0, stepMs: 30_000);

        var json = (await RunAsync(
            ReplayCommand.Create(), recording, "--site", Site(Lossless + Unmanaged, mwh: 1), "--temperature", "40", "--json")).Json;

        var ageing = json.GetProperty("ageing");
        var naumann = ageing.Items("models")[0];
        Assert.Equal(5.9193 / Math.Sqrt(365), json.GetProperty("capacity_loss_percent").Number("naumann_lfp"), tolerance: 0.00001);
        Assert.Equal((16, ""), (ageing.Number("band_allows_loss_percent"), ageing.Text("proof_allows_loss_percent")));
        Assert.Equal((8, 0), (naumann.Number("year_volume_is_lost"), naumann.Number("cycle_loss_percent")));
    }

    [Fact]
    public async Task Swings_wear_the_cell_by_their_depth_and_a_short_run_gives_no_years()
    {
        // 0.5 MW down and up, 24 min each, five times: swings of 10 % at 0.25 C, half a full cycle in all.
        // Naumann: (0.063 × 0.25 + 0.0971) × (4.0253 × (0.1 − 0.6)³ + 1.0923) × √0.5 = 0.04701 %.
        var recording = Recording(14_400, second => second % 2880 < 1440 ? -100 : 100, stepMs: 2000);
        var site = Site(Lossless + "[control]\nreserve_mode = false\n" + Unmanaged);

        var json = (await RunAsync(ReplayCommand.Create(), recording, "--site", site, "--temperature", "25", "--json")).Json;

        var naumann = json.GetProperty("ageing").Items("models")[0];
        Assert.Equal(0.04701, naumann.Number("cycle_loss_percent"), tolerance: 0.00001);
        Assert.Equal("", naumann.Text("year_volume_is_lost"));
    }
}
