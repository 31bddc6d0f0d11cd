using FcrController.Core;
using FcrController.Reports;
using FcrController.SiteFile;
using FcrController.Studies.Ageing;
using FcrController.Studies.Earnings;
using FcrController.Studies.Simulation;

namespace FcrController.Studies.Sizing;

/// <summary>What one choice of volume, reservoir, lead time and deadband brings on the recordings.</summary>
/// <param name="Holds">It meets every criterion that the search for the volume applies.</param>
/// <param name="ReservoirCostEur">For the time that the recordings cover; null if the user gave no cost.</param>
internal sealed record TradeOff(ValuedRun Run, bool Holds, double? ReservoirCostEur)
{
    public ControllerSettings Settings => Run.Site.Settings;

    public RunTotals Totals => Run.Site.Totals;

    public double LeadTimeMinutes => (double)Settings.LeadTimeMs / Times.MinuteMs;

    public double? NetEur => MonthEarnings.Cents(Run.Valuation?.Total.NetEur - (ReservoirCostEur ?? 0));

    public object ToJson()
    {
        object figures = new
        {
            FcrMw = Units.Mw(Settings.FcrW),
            EnergyMwh = Math.Round(Units.Mwh(Settings.CapacityJ), 9),
            LeadTimeMinutes,
            Settings.DeadbandMhz,
            TradedMwh = Math.Round(Totals.TradedMwh, 9),
            EquivalentFullCycles = Math.Round(Totals.EquivalentFullCycles, 9),
            Totals.BandViolationSeconds,
            UndeliveredMwh = Math.Round(Totals.UndeliveredMwh, 9),
            Run.Activations.Variations,
            FailedVariations = Run.Activations.Failed,
            Holds,
        };
        object[] euros = Run.Valuation is null ? [] : [Run.Valuation.Total, new { ReservoirCostEur, NetEur }];
        object[] ageing = Run.Wear is null ? [] : [new { CapacityLossPercent = AgeingOutput.LossByModel(Run.Wear) }];
        return ResultJson.Merge([figures, .. euros, .. ageing]);
    }
}
