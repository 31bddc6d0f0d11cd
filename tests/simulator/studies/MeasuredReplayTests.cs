using FcrController.CommandLine;
using FcrController.SiteFile;
using FcrController.Studies.Simulation;
using FcrController.TestSupport;

namespace FcrController.Studies.Tests;

public sealed class MeasuredReplayTests : StudyTest
{
    [Fact]
    public void The_year_2025_has_four_Alert_States_and_the_band_holds()
    {
        var reference = Simulate(Site());
        var small = Simulate(Site("[energy_management]\nlead_time_minutes = 30\n", mwh: 1.5));
        var managed = Simulate(Site("[control]\ninside_deadband = \"managed\"\n"));

        foreach (var sample in new MeasuredYear(days: 365).Samples)
        {
            reference.Feed(sample);
            small.Feed(sample);
            managed.Feed(sample);
        }

        Assert.Equal(
            [
                "2025-01-04T01:05:11Z 2025-01-04T01:11:51Z", "2025-03-04T10:44:01Z 2025-03-04T10:45:37Z",
                "2025-04-04T15:06:36Z 2025-04-04T15:10:16Z", "2025-04-15T15:22:18Z 2025-04-15T15:23:48Z",
            ],
            reference.Totals.AlertStates.Select(alert => $"{BrusselsTime.FormatUtc(alert.Start)} {BrusselsTime.FormatUtc(alert.End)}"));
        Assert.Equal((0, 0), (reference.Totals.BandViolationSeconds, small.Totals.BandViolationSeconds));
        Assert.InRange(reference.Totals.TradedMwh, 1, 145);
        Assert.InRange(reference.Totals.EquivalentFullCycles, 1, 195);
        Assert.Equal(0, managed.Totals.BandViolationSeconds);
        Assert.InRange(managed.Totals.TradedMwh, 1, 97);
        Assert.InRange(managed.Totals.EquivalentFullCycles, 1, 190);
    }

    [Theory]
    [InlineData("mainsfrequency-2024-09-08.csv", 85_012)]
    [InlineData("toledo-2025-04-28.csv", 2828)]
    [InlineData("elexon-2019-08-09.csv", 5757)]
    [InlineData("elia-2026.csv", 19_911)]
    [InlineData("netzsinus-2015-03-20.txt", 6992)]
    public async Task A_publishers_file_replays_without_a_flag(string name, int samples)
    {
        var (recording, trace) = (Repository.Recording($"raw/{name}"), Folder.PathOf("trace.csv"));

        var outcome = await RunAsync(ReplayCommand.Create(), recording, "--site", Site(), "--json", "--trace", trace);

        Assert.Equal((0, samples), (outcome.ExitStatus, outcome.Json.Number("samples")));
        Assert.InRange(File.ReadLines(trace).Count(), 1000, 200_000);
    }

    [Fact]
    public async Task The_Iberian_blackout_gets_full_activation_and_then_a_meter_fault()
    {
        var trace = Folder.PathOf("trace.csv");

        await RunAsync(ReplayCommand.Create(), Repository.Recording("raw/toledo-2025-04-28.csv"), "--site", Site(), "--trace", trace);

        var rows = Rows(trace);
        var collapse = rows.Single(row => row["time_utc"] == "2025-04-28T10:33:22Z");
        Assert.Equal(("47.476", "1", "1"), (collapse["frequency_hz"], collapse["fcr_requested_mw"], collapse["alert"]));
        Assert.Equal(-1, collapse.Number("setpoint_mw") - collapse.Number("dp_ch_dch_mw"), 1e-9);
        Assert.All(rows[^700..], row => Assert.Equal(("", "0", "0"), (row["frequency_hz"], row["setpoint_mw"], row["dp_fcr"])));
    }

    private static SimulatedSite Simulate(string path)
    {
        var site = SiteDescription.Load(path);
        return new SimulatedSite(site.Controller, site.Model, 50);
    }
}
