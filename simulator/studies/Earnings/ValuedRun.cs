using FcrController.CommandLine;
using FcrController.Obligations.Calendar;
using FcrController.SiteFile;
using FcrController.SiteFile.Sections;
using FcrController.Studies.Ageing;
using FcrController.Studies.Files;
using FcrController.Studies.Simulation;

namespace FcrController.Studies.Earnings;

/// <summary>A site run over a held recording, with its activations judged and, given an outlook, its wear and its euros.</summary>
internal sealed record ValuedRun(SimulatedSite Site, ActivationTally Activations, BatteryWear? Wear, Valuation? Valuation)
{
    /// <param name="goesOn">Asked after every hour or so of the recording. The result is null once it says no.</param>
    public static ValuedRun? Of(
        SimulatedSite site, ModelSettings model, HeldRecording recording, Timetables timetables, Outlook? outlook, Func<bool> goesOn)
    {
        var activations = new ActivationTally(site, recording.Variations);
        var wear = outlook is null ? null : new BatteryWear(site, outlook.TemperatureC);
        var ledger = outlook?.Prices is null ? null : new EnergyLedger(site);
        foreach (var block in recording.Blocks)
        {
            site.Feed(block);
            if (!goesOn())
            {
                return null;
            }
        }

        wear?.Finish();
        ledger?.CloseQuarterHour();
        if (ledger is null || outlook?.Prices is not { } prices)
        {
            return new ValuedRun(site, activations, wear, Valuation: null);
        }

        Position PositionAt(QuarterHour at)
        {
            var (share, energy) = (recording.Coverage.Shares.GetValueOrDefault(at), ledger.QuarterHours.GetValueOrDefault(at));
            var volumeMw = Units.Mw(timetables.VolumeW(site.Settings, at.Start.ToUnixTimeMilliseconds()));
            var auxiliaryMwh = model.AuxiliaryMw * share / QuarterHour.PerHour;
            return new Position(at, volumeMw * share, energy.BlocksMwh, energy.BatteryMwh + auxiliaryMwh - energy.BlocksMwh);
        }

        var positions = recording.Coverage.Shares.Keys.Union(ledger.QuarterHours.Keys).OrderBy(at => at.Number).Select(PositionAt).ToList();
        return positions.Count > 0
            ? new ValuedRun(site, activations, wear, new Valuation(prices, positions, activations.In))
            : throw new BadInputException("The recording is a single instant, which cannot be valued.");
    }
}
