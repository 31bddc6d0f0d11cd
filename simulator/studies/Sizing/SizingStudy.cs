using FcrController.CommandLine;
using FcrController.Core;
using FcrController.SiteFile;
using FcrController.Studies.Earnings;
using FcrController.Studies.Files;
using FcrController.Studies.Simulation;
using FcrController.Tables.Recordings;

namespace FcrController.Studies.Sizing;

internal enum SizeLimit
{
    PowerRatio,
    EnergyBand,
    Recordings,
}

/// <summary>What the user asks of a sizing.</summary>
/// <param name="VolumesMw">Further volumes to compare; null for the usual ones.</param>
/// <param name="ReservoirsMwh">Further reservoirs to compare; null for the usual ones.</param>
internal sealed record SizingRequest(
    double SocPercent,
    double PowerRatio,
    Outlook? Outlook,
    IReadOnlyList<double>? VolumesMw,
    IReadOnlyList<double>? ReservoirsMwh,
    double? ReservoirEurPerMwhYear);

/// <summary>The most FCR that a battery holds on recordings, and what other volumes, reservoirs, lead times and deadbands bring.</summary>
internal sealed class SizingStudy
{
    private static readonly int[] LeadTimesMinutes = [15, 30, 60, 120];
    private static readonly int[] DeadbandsMhz = [0, 5, 10];

    // Without prices more volume and more reservoir are simply better, so these are compared only in euros.
    private static readonly double[] VolumeShares = [0.8, 0.9];
    private static readonly double[] ReservoirShares = [0.75, 1.5];

    private readonly HeldRecording held;

    public SizingStudy(SiteDescription site, RecordingSource source, HeldRecording held, SizingRequest request)
    {
        (Site, Source, this.held, Request) = (site, source, held, request);
        if (Recording.EndMs - Recording.StartMs < Times.MinuteMs)
        {
            throw BadInputException.In(source.Paths[0], "sizing needs at least a minute of frequency, and means little under some months.");
        }

        var own = site.Controller;
        (ByPowerW, ByEnergyW) = ((int)Math.Round(own.RatedW / request.PowerRatio), MostWithBandW(own));
        var topW = VolumeSearch.TopW(Math.Min(ByPowerW, ByEnergyW));
        var atTop = ProgressBar.Wait(source.Messages, "Replaying", () => topW > 0 ? CompareIfItHolds(own.AtFullVolume(topW)) : null);
        HeldW = atTop is null ? ProgressBar.Wait(source.Messages, "Searching", () => LargestHeldW(own, failsW: topW)) : topW;
        Limit = HeldW < topW ? SizeLimit.Recordings : ByPowerW <= ByEnergyW ? SizeLimit.PowerRatio : SizeLimit.EnergyBand;
        ProvenW = ProgressBar.Wait(
            source.Messages, "Proving", () => VolumeSearch.LargestW(HeldW, watts => IsProven(own.AtFullVolume(watts))));

        // If no volume holds, the site's own or the largest shows why.
        TabledW = HeldW > 0 ? HeldW : Math.Max(own.FcrW, topW);
        TradeOffs = ProgressBar.Wait<List<TradeOff>>(
            source.Messages, "Comparing",
            () => [.. atTop ?? Compare(SettingsToCompare(own.AtFullVolume(TabledW))), .. Compare(SizesToCompare())]);
    }

    public SiteDescription Site { get; }

    public RecordingSource Source { get; }

    public SizingRequest Request { get; }

    public RecordingStatistics Recording => held.Statistics;

    public int ByPowerW { get; }

    public int ByEnergyW { get; }

    public int HeldW { get; }

    public int ProvenW { get; }

    /// <summary>The volume at which lead times and deadbands are compared.</summary>
    public int TabledW { get; }

    public SizeLimit Limit { get; }

    public IReadOnlyList<TradeOff> TradeOffs { get; }

    /// <summary>The site as it is, at the volume found.</summary>
    public TradeOff Own => TradeOffs.First(one => IsOwn(one.Settings));

    /// <summary>Null without FCR prices, or if no choice holds. Of equals, the site's own settings go first.</summary>
    public TradeOff? Best => TradeOffs.Prepend(Own).Where(one => one is { Holds: true, NetEur: not null }).MaxBy(one => one.NetEur);

    public bool IsProven(ControllerSettings settings) => Criteria.IsProven(settings, Site.Model);

    private static int MostWithBandW(ControllerSettings site) =>
        Bisection.Largest(0, ControllerSettings.LargestPowerW, watts => Criteria.HasBand(site.AtFullVolume(watts)));

    /// <summary>One setting at a time is changed from the site's own. Only the scheduled strategy has a lead time.</summary>
    private static List<ControllerSettings> SettingsToCompare(ControllerSettings own)
    {
        var leadTimesMs = own.Strategy == EnergyStrategy.Scheduled ? LeadTimesMinutes.Select(minutes => minutes * Times.MinuteMs) : [];
        return
        [
            .. leadTimesMs.Append(own.LeadTimeMs).Distinct().Order().Select(ms => own.AtFullVolume(leadTimeMs: ms)),
            .. DeadbandsMhz.Except([own.DeadbandMhz]).Select(mhz => own.AtFullVolume(deadbandMhz: mhz)),
        ];
    }

    /// <summary>Other volumes on the site's reservoir, and other reservoirs at the most that each holds.</summary>
    private List<ControllerSettings> SizesToCompare()
    {
        var (own, hasPrices) = (Site.Controller, Request.Outlook?.Prices?.Fcr is not null);
        var volumesW = Request.VolumesMw?.Select(mw => Units.Watts(mw))
            ?? VolumeShares.Where(_ => hasPrices).Select(share => (int)(share * HeldW));
        var reservoirsJ = Request.ReservoirsMwh?.Select(mwh => Units.Joules(mwh))
            ?? ReservoirShares.Where(_ => hasPrices).Select(share => (long)(share * own.CapacityJ))
                .Where(joules => joules <= ControllerSettings.LargestCapacityJ);
        return
        [
            .. volumesW.Except([0, TabledW]).Select(watts => own.AtFullVolume(watts)),
            .. from joules in reservoirsJ.Except([own.CapacityJ])
               let resized = own.AtFullVolume(capacityJ: joules)
               select resized.AtFullVolume(LargestHeldW(resized) is > 0 and var watts ? watts : TabledW),
        ];
    }

    private bool IsOwn(ControllerSettings settings) =>
        settings.LeadTimeMs == Site.Controller.LeadTimeMs && settings.DeadbandMhz == Site.Controller.DeadbandMhz;

    private SimulatedSite Simulate(ControllerSettings settings) => new(settings, Site.Model, Request.SocPercent);

    /// <param name="failsW">A volume that is already known not to hold.</param>
    private int LargestHeldW(ControllerSettings site, int failsW = 0) =>
        VolumeSearch.LargestW(Math.Min(ByPowerW, MostWithBandW(site)), watts => watts != failsW && Holds(site.AtFullVolume(watts)));

    private bool Holds(ControllerSettings settings)
    {
        var simulated = Simulate(settings);
        return held.Blocks.All(block =>
        {
            simulated.Feed(block);
            return Criteria.HasHeld(simulated.Totals);
        });
    }

    /// <summary>
    /// Most batteries hold the most that their power allows, so the table is begun there and its own row is the search's first try.
    /// Null as soon as that row fails.
    /// </summary>
    private List<TradeOff>? CompareIfItHolds(ControllerSettings own)
    {
        using var failed = new CancellationTokenSource();
        bool GoesOn(SimulatedSite site)
        {
            if (IsOwn(site.Settings) && !Criteria.HasHeld(site.Totals))
            {
                failed.Cancel();
            }

            return !failed.IsCancellationRequested;
        }

        var choices = SettingsToCompare(own);
        var runs = VolumeSearch.OnEveryCore([.. choices.OrderByDescending(IsOwn)], settings => Run(settings, GoesOn));
        return failed.IsCancellationRequested ? null : [.. runs.OfType<TradeOff>().OrderBy(one => choices.IndexOf(one.Settings))];
    }

    private List<TradeOff> Compare(List<ControllerSettings> choices) =>
        [.. VolumeSearch.OnEveryCore(choices, settings => Run(settings, _ => true)!)];

    private TradeOff? Run(ControllerSettings settings, Func<SimulatedSite, bool> goesOn)
    {
        var site = Simulate(settings);
        if (ValuedRun.Of(site, Site.Model, held, new Timetables(), Request.Outlook, () => goesOn(site)) is not { } run)
        {
            return null;
        }

        var holds = settings.FcrW <= ByPowerW && Criteria.HasBand(settings) && Criteria.HasHeld(site.Totals);
        var costEur = Request.ReservoirEurPerMwhYear is { } eur
            ? eur * Units.Mwh(settings.CapacityJ) * held.Coverage.Days / 365
            : (double?)null;
        return new TradeOff(run, holds, MonthEarnings.Cents(costEur));
    }
}
