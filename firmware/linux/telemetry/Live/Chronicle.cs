using FcrController.Core;
using FcrController.Core.Schedules;
using FcrController.Journal.Events;
using FcrController.Site;
using FcrController.Site.Messages;
using Microsoft.Extensions.Logging;
using static FcrController.Journal.Events.EventLog;

namespace FcrController.Telemetry.Live;

/// <summary>Makes events of what only shows between two records, so that the journal can be read without the site beside it.</summary>
internal sealed class Chronicle(LiveState live, EventLog events)
{
    /// <summary>What is in force is told again each day, because the oldest events expire.</summary>
    private const int StepsPerDay = 24 * 3_600_000 / Contract.TimeStepMs;

    private readonly ControllerSettings settings = live.Site.Controller;
    private SiteRecord? previous;

    // The two ends of the gap before this run. Either may be known first.
    private SiteRecord? endOfLastRun;
    private long? runBeganUtcMs;

    /// <summary>Before the record is the newest.</summary>
    public void Follow(SiteRecord record)
    {
        if (record.ClockTrusted && runBeganUtcMs is null)
        {
            runBeganUtcMs = record.TimeUtcMs - (live.Steps * Contract.TimeStepMs);
            TellGap();
        }

        TellChanges(record);
        previous = record;
        if ((live.Steps + 1) % StepsPerDay == 0)
        {
            TellInForce();
        }
    }

    public void TakeOver(SiteRecord lastRecord)
    {
        endOfLastRun = lastRecord;
        TellGap();
    }

    /// <summary>The settings and orders, which earlier events may lack: they can be lost with a file, or to a kill.</summary>
    public void TellInForce() => events.Add(EventKind.InForce, LogLevel.Debug, "The settings and orders in force are journaled.", json =>
    {
        var orders = live.Orders;
        WriteSettings(json.Open("settings")).Close().Flag("in_service", orders.InService);
        EventMessage.WritePeriods(json, "schedule", orders.Schedule, 0, orders.Schedule.Count);
        OrderMessages.WriteBlocks(json, "blocks", orders.Blocks, 0, orders.Blocks.Count);
        AlarmRanks.Write(OrderMessages.WriteTest(json, orders.Test), live.Alarms.All);
    });

    private JsonWriter WriteSettings(JsonWriter json) => json
        .Text("site", live.Site.Name)
        .Text("ean", live.Site.Ean)
        .Megawatts("fcr_mw", settings.FcrW)
        .Text("volume", OrderMessages.VolumeName(settings))
        .Megawatts("steady_load_mw", settings.SteadyLoadW)
        .Megawatts("power_mw", settings.RatedW)
        .MegawattHours("energy_mwh", settings.CapacityJ)
        .Number("charge_efficiency", settings.ChargeEfficiencyBp, 4)
        .Number("discharge_efficiency", settings.DischargeEfficiencyBp, 4)
        .Number("deadband_mhz", settings.DeadbandMhz)
        .Text("inside_deadband", settings.InsideDeadband.ToString().ToLowerInvariant())
        .Flag("reserve_mode", settings.ReserveMode)
        .Number("minimum_activation_seconds", settings.MinimumActivationMs, Scaled.Thousandths)
        .Number("afrr_activation_seconds", settings.AfrrActivationMs, Scaled.Thousandths)
        .Number("test_margin_percent", settings.TestMarginBp, 2)
        .Text("strategy", OrderMessages.StrategyName(settings))
        .Number("lead_time_seconds", settings.LeadTimeMs, Scaled.Thousandths)
        .Number("meters", live.Site.Site.Meters.Length)
        .Number("inverters", live.Site.Site.Inverters.Length)
        .Flag("power_meter", live.Site.Site.PowerMeter is not null);

    private void TellChanges(SiteRecord record)
    {
        if (record.Alert != (previous?.Alert ?? false))
        {
            events.Add(
                EventKind.AlertState,
                record.Alert ? LogLevel.Warning : LogLevel.Information,
                record.Alert ? "The grid is in Alert State." : "The Alert State is over.",
                json => json.Flag("active", record.Alert).Time("record", record.TimeUtcMs));
        }

        if (record.Mode != previous?.Mode)
        {
            var (mode, before) = (Names.Of(record.Mode), previous is { } last ? Names.Of(last.Mode) : null);
            events.Add(
                EventKind.Mode,
                LogLevel.Information,
                before is null ? $"The mode is {mode}." : $"The mode changed from {before} to {mode}.",
                json => json.Text("mode", mode).Text("previous", before).Time("record", record.TimeUtcMs));
        }

        // The site's own blocks are events when it orders them. The provider's become one when they begin.
        var quarter = QuarterHour.At(record.TimeUtcMs);
        var isNewQuarter = record.ClockTrusted && (previous is not { } earlier || QuarterHour.At(earlier.TimeUtcMs) != quarter);
        var powerW = settings.Strategy == EnergyStrategy.External ? live.Orders.Blocks.PowerAtW(record.TimeUtcMs) : 0;
        if (isNewQuarter && powerW != 0)
        {
            events.Add(EventKind.BlockBegun, LogLevel.Debug, $"A block of {Mw(powerW)} MW begins.", json => json
                .Time("start", QuarterHour.StartUtcMs(quarter)).Time("end", QuarterHour.StartUtcMs(quarter + 1)).Megawatts("mw", powerW));
        }
    }

    private void TellGap()
    {
        if (endOfLastRun is not { } last || runBeganUtcMs is not { } untilMs || untilMs <= last.TimeUtcMs + Contract.TimeStepMs)
        {
            return;
        }

        // A schedule cannot have changed while fcrd was away. If it is lost, the last volume is the best that is known.
        var sinceMs = last.TimeUtcMs + Contract.TimeStepMs;
        var periods = !settings.FollowsSchedule ? [new Period(sinceMs, untilMs, settings.FcrW)]
            : live.Orders.Schedule.Count == 0 ? [new Period(sinceMs, untilMs, last.VolumeW)]
            : live.Orders.Schedule.Periods();
        Period[] owed = [.. periods.Where(period => period.PowerW > 0 && period.OverlapMs(sinceMs, untilMs) > 0)];
        var volumeW = owed.Max(period => (int?)period.PowerW) ?? 0;
        var owedSeconds = owed.Sum(period => period.OverlapMs(sinceMs, untilMs)) / 1000;
        events.Add(
            EventKind.Gap,
            volumeW > 0 ? LogLevel.Warning : LogLevel.Information,
            $"fcrd was not running from {Local(sinceMs)} for {(untilMs - sinceMs) / 1000} s."
                + (volumeW > 0 ? $" For {owedSeconds} s of that it owed up to {Mw(volumeW)} MW, which it did not deliver." : ""),
            json => json.Time("since", sinceMs).Time("until", untilMs).Megawatts("volume_mw", volumeW).Number("owed_seconds", owedSeconds));
    }
}
