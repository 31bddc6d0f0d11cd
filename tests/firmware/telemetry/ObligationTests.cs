using System.Text.Json;
using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Journal.Events;
using FcrController.Site;
using FcrController.Site.Alarms;
using FcrController.TestSupport;

namespace FcrController.Telemetry.Tests;

/// <summary>What the site owes never goes out of sight: not in an outage, a gap or a schedule that runs out.</summary>
public sealed class ObligationTests : IAsyncDisposable
{
    private const string Provider = "[provider]\nname = 'Quarry Power'\nelia_contact = 'dispatch@tso.example'";

    private readonly RunningSite site = new(Provider);
    private int step;

    public ValueTask DisposeAsync() => site.DisposeAsync();

    [Fact]
    public async Task With_one_of_two_inverters_tripped_the_notice_is_complete_and_the_cause_comes_first()
    {
        await StartCoveredAsync();
        site.Raise(AlarmKind.PowerShort, "site");
        site.Raise(AlarmKind.InverterFault, "inverter 2");

        await RunAsync(5, record => record with { AvailableW = 625_000 });

        var status = await site.StatusAsync();
        Assert.Equal(("critical", "False"), (status.Text("condition.level"), status.Text("condition.delivering")));
        Assert.Equal(
            "Forced outage: the site can deliver only 0.625 of the 1 MW that it owes. Alarms: inverter fault (inverter 2), and 1 more.",
            status.Text("condition.headline"));
        Assert.Equal(["inverter_fault", "power_short"], status.GetProperty("alarms").EnumerateArray().Select(alarm => alarm.Text("name")));
        Assert.Equal("0.625", status.Text("forced_outage.updated_volume_mw"));
        Assert.Equal(
            """
            To: dispatch@tso.example
            Subject: FCR Service – Forced Outage Notification

            Quarry Power would like to notify ELIA of the following Forced Outage:

            FCR Energy Bid Reference: the bids that hold Delivery Point Reference site
            Updated Volume after FO [MW]: 0.625 for this Delivery Point, in place of 1
            Justification of FO: Reference site has been unable to deliver all of its 1 MW since 2026-03-01 14:00 CET.
            Cause: inverter fault (inverter 2).
            Estimated duration of FO: not yet known; we will send an update as soon as it is.
            """,
            status.Text("forced_outage.notice"));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 8)]
    [InlineData(4, 20)]
    [InlineData(10, 10)]
    public async Task A_fault_that_comes_and_goes_stands_as_one_outage_until_it_has_stayed_away_for_2_minutes(int downSteps, int upSteps)
    {
        site.Start();
        for (var round = 0; round < 12; round++)
        {
            await RunAsync(downSteps, record => record with { DeliversFcr = false });
            await RunAsync(upSteps);
            Assert.True(round < 4 || site.Telemetry.Live.Outage.Active);
        }

        Assert.Contains("unable to deliver its 1 MW reliably", (await site.StatusAsync()).Text("forced_outage.notice"));
        await RunAsync(59 - upSteps);
        Assert.True(site.Telemetry.Live.Outage.Active);
        await RunAsync(1);
        await site.StopAsync();
        Assert.Equal(Journals.Iso(Records.Step(step - 60).TimeUtcMs), (await site.EventsAsync(EventKind.ForcedOutage))[^1].Text("until"));
    }

    [Fact]
    public async Task A_restart_a_rare_dropout_and_a_prequalification_are_no_outage()
    {
        site.Start();
        for (var round = 0; round < 3; round++)
        {
            await RunAsync(4, record => Records.Blind(record.TimeUtcMs));
            await RunAsync(60);
        }

        await RunAsync(30, record => record with { DeliversFcr = false, TestPhase = TestPhase.FollowUp });
        await site.StopAsync();

        Assert.NotEmpty(await site.EventsAsync(EventKind.Mode));
        Assert.Empty(await site.EventsAsync(EventKind.ForcedOutage));
    }

    [Fact]
    public async Task Without_a_clock_a_scheduled_volume_is_still_owed()
    {
        await StartCoveredAsync(mw: 0.8);
        site.Raise(AlarmKind.ClockUntrusted, "site");

        await RunAsync(5, _ => Records.Blind(30_000) with { ClockTrusted = false, VolumeW = 0 });

        var outage = (await site.StatusAsync()).GetProperty("forced_outage");
        Assert.Equal(("0.8", "0", "clock untrusted"), (outage.Text("volume_mw"), outage.Text("updated_volume_mw"), outage.Text("cause")));
    }

    [Fact]
    public async Task A_start_journals_the_gap_with_what_was_owed_in_it()
    {
        await site.Start()
            .SendAsync("PUT", "/api/schedule", """[{"start":"2099-03-01T13:15:00Z","end":"2099-03-01T13:30:00Z","mw":0.8}]""");
        var oneMs = DateTimeOffset.Parse("2099-03-01T13:00:00Z", null).ToUnixTimeMilliseconds();
        await site.RecordAsync(Records.At(oneMs - 2000) with { VolumeW = 0 });
        await site.StopAsync();

        await site.Start().RecordAsync(Records.At(oneMs + 1_200_000));

        await Eventually.TrueAsync(async () => (await site.EventsAsync(EventKind.Gap)).Length == 1, () => "No gap.");
        var gap = (await site.EventsAsync(EventKind.Gap))[0];
        Assert.Equal(
            ["2099-03-01T13:00:00Z", "2099-03-01T13:20:00Z", "0.8", "300"],
            "since until volume_mw owed_seconds".Split(' ').Select(name => gap.Text(name)));
        await site.JournaledAsync(2);
        Assert.StartsWith("1200 s have no record", Assert.Single(Journals.Export(site.Folder.Path).Warnings));
    }

    [Fact]
    public async Task The_end_of_the_schedule_is_a_metric_and_is_announced_6_hours_before()
    {
        await site.Start().RecordStepsAsync(0, 1);
        Assert.Contains("\nfcr_schedule_end_timestamp_seconds 0\n", (await site.SendAsync("GET", "/metrics")).Body);

        var end = await CoverAsync(1, hours: 5);

        Assert.Contains(
            $"\nfcr_schedule_end_timestamp_seconds {end.ToUnixTimeSeconds()}\n", (await site.SendAsync("GET", "/metrics")).Body);
        var status = await site.StatusAsync();
        Assert.Equal(("notice", end), (status.Text("condition.level"), status.GetProperty("schedule_until").GetDateTimeOffset()));
        Assert.Contains("Its schedule runs out at", status.Text("condition.headline"));
        await CoverAsync(1, hours: 7);
        Assert.Equal("""{"level":"ok","delivering":true,"headline":"The site is delivering the 1 MW that it owes."}""",
            (await site.StatusAsync()).Text("condition"));
    }

    [Fact]
    public async Task An_Alert_State_and_each_change_of_mode_are_events_and_are_in_the_headline()
    {
        await StartCoveredAsync();
        await RunAsync(2);
        await RunAsync(2, record => record with { Alert = true });
        await RunAsync(2, record => record with { Alert = true, Mode = OperatingMode.EnteringReserve, WeightPpm = 6_667 });

        var condition = (await site.StatusAsync()).GetProperty("condition");
        await RunAsync(1);
        await site.StopAsync();

        Assert.Equal("notice", condition.Text("level"));
        Assert.StartsWith("The grid is in Alert State. The site is in Reserve Mode", condition.Text("headline"));
        Assert.Equal(
            ["True 2026-03-01T13:00:04Z", "False 2026-03-01T13:00:12Z"],
            (await site.EventsAsync(EventKind.AlertState)).Select(change => $"{change.Text("active")} {change.Text("record")}"));
        Assert.Equal(
            [" normal", "normal entering_reserve", "entering_reserve normal"],
            (await site.EventsAsync(EventKind.Mode)).Select(change => $"{change.Text("previous")} {change.Text("mode")}"));
        Assert.Contains("The grid is in Alert State.", site.Log);
        Assert.Contains("The mode changed from normal to entering_reserve.", site.Log);
    }

    private async Task StartCoveredAsync(double mw = 1)
    {
        site.Start();
        await CoverAsync(mw, hours: 24);
    }

    private async Task<DateTimeOffset> CoverAsync(double mw, int hours)
    {
        var start = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds() / 900 * 900);
        var end = start.AddHours(hours);
        await site.SendAsync("PUT", "/api/schedule", JsonSerializer.Serialize(new[] { new { start, end, mw } }));
        return end;
    }

    private Task RunAsync(int steps, Func<SiteRecord, SiteRecord>? change = null)
    {
        step += steps;
        return site.RecordAsync(Enumerable.Range(step - steps, steps).Select(Records.Step).Select(change ?? (record => record)));
    }
}
