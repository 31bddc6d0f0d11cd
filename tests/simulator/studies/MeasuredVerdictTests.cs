using FcrController.Judge.Activation;
using FcrController.Judge.Delivery;
using FcrController.Judge.Measurements;
using FcrController.Site;
using FcrController.SiteFile;
using FcrController.Studies.Simulation;

namespace FcrController.Studies.Tests;

/// <summary>The reference site on measured frequency, held against the judge. January has one of the year's four Alert States.</summary>
public sealed class MeasuredVerdictTests : StudyTest
{
    private const int January = 31;
    private const int Year = 365;
    private const int QuartersPerDay = 96;
    private const string Managed = "[control]\ninside_deadband = \"managed\"\n";

    [Theory]
    [InlineData(January)]
    [InlineData(Year, Explicit = true)]
    public void The_managed_site_fails_at_most_a_quarter_as_many_activations_as_the_idle_one(int days)
    {
        var frequency = new MeasuredYear(days);

        var idle = new ActivationJudgement(Trace(frequency, Site()), new(Mw: null));
        var managed = new ActivationJudgement(Trace(frequency, Site(Managed)), new(Mw: null));

        Assert.Equal(idle.JudgedCount, managed.JudgedCount);
        Assert.True(idle.FailedCount >= days, "The idle site must fail often enough to compare with.");
        Assert.InRange(managed.FailedCount, 0, idle.FailedCount / 4);
    }

    [Theory]
    [InlineData(January, 1)]
    [InlineData(Year, 4, Explicit = true)]
    public void The_managed_site_delivers_in_every_quarter_hour_and_every_Alert_State(int days, int alertStates)
    {
        var result = new DeliveryJudgement(Trace(new MeasuredYear(days), Site(Managed)), new());

        Assert.Equal((0, days * QuartersPerDay, alertStates), (result.Status, result.JudgedCount, result.Scan.Grid.AlertCount));
        Assert.Equal((100, 0), (result.AvailabilityPercent, result.MissingEnergyMwh));
    }

    [Theory]
    [InlineData(January, "gain_error_percent = -20")]
    [InlineData(January, "delay_seconds = 40")]
    [InlineData(Year, "gain_error_percent = -20", Explicit = true)]
    [InlineData(Year, "delay_seconds = 40", Explicit = true)]
    public void A_battery_that_gives_80_percent_or_lags_by_40_s_fails_most_quarter_hours(int days, string flaw)
    {
        var result = new DeliveryJudgement(Trace(new MeasuredYear(days), Site($"{Managed}[model]\n{flaw}\n")), new());

        Assert.Equal((1, days * QuartersPerDay), (result.Status, result.JudgedCount));
        Assert.InRange(result.AvailabilityPercent!.Value, 0, 50);
    }

    /// <summary>A year's trace is over a gigabyte, so the site is run again each time that the judge reads it.</summary>
    private static MeasuredTrace Trace(MeasuredYear frequency, string sitePath) =>
        MeasuredTrace.Of("2025", Replay(frequency, SiteDescription.Load(sitePath)));

    private static IEnumerable<Measurement> Replay(MeasuredYear frequency, SiteDescription description)
    {
        var site = new SimulatedSite(description.Controller, description.Model, socPercent: 50);
        Queue<Measurement> rows = [];
        site.Recorded += (in record) => rows.Enqueue(RowOf(record));
        foreach (var sample in frequency.Samples)
        {
            site.Feed(sample);
            while (rows.TryDequeue(out var row))
            {
                yield return row;
            }
        }
    }

    private static Measurement RowOf(in SiteRecord record) => new(
        Times.At(record.TimeUtcMs),
        50 + (record.DeviationMhz / 1000.0),
        Units.Mw(record.MeasuredW),
        Units.Mw(record.ChargeDischargeW),
        record.WeightPpm / 1e6)
    {
        VolumeMw = Units.Mw(record.VolumeW),
        MarginMwh = Units.Mwh(record.MarginJ),
    };
}
