using FcrController.Core;
using FcrController.Core.Energy;
using FcrController.Core.EnergyManagement;
using FcrController.SiteFile.Sections;

namespace FcrController.SiteFile;

/// <summary>What a site's numbers come to under Elia's rules, and what an engineer should look at.</summary>
internal sealed class SiteReview(SiteDescription site)
{
    private readonly ControllerSettings settings = site.Controller;
    private readonly Reservoir reservoir = new(site.Controller);

    public double PowerRatio => (double)settings.RatedW / settings.FcrW;

    public double HeadroomMw => Units.Mw(settings.RatedW - settings.FcrW);

    public double BandLowMwh => Units.Mwh(reservoir.BandLowJ(settings.FcrW));

    public double BandHighMwh => Units.Mwh(reservoir.BandHighJ(settings.FcrW));

    public double BandLowPercent => Percent(reservoir.BandLowJ(settings.FcrW));

    public double BandHighPercent => Percent(reservoir.BandHighJ(settings.FcrW));

    public double SocMinPercent => Percent(reservoir.CriticalJ(settings.FcrW));

    public double SocMaxPercent => 100 - SocMinPercent;

    public bool LimitedEnergy => reservoir.IsLimitedEnergy(settings.FcrW);

    public string Strategy => ControlSections.Strategies.First(choice => choice.Value == settings.Strategy).Name;

    /// <summary>What the device shows when the effective reservoir is at this SoC.</summary>
    public double DeviceReadingPercent(double socPercent) =>
        (site.Site.SocEmptyBp + (socPercent / 100 * (site.Site.SocFullBp - site.Site.SocEmptyBp))) / 100;

    public IEnumerable<string> Warnings()
    {
        if (100L * settings.RatedW < (long)Contract.PowerRatioPercent * settings.FcrW)
        {
            yield return FormattableString.Invariant($"The power ratio is {PowerRatio:0.###}, under the 1.25 that Elia expects. ")
                + "Energy management cannot offset a lasting 50 mHz, so the strategy has to prove that less will do.";
        }

        if (settings.Strategy == EnergyStrategy.Scheduled && DriftJ(settings.LeadTimeMs + Contract.QuarterHourMs) > BandWidthJ)
        {
            yield return "The energy band is narrower than what 50 mHz can move in the lead time plus a quarter-hour, "
                + "so it cannot be guaranteed and trading never rests. Shorten lead_time_minutes or lower fcr_mw.";
        }

        if (LimitedEnergy && settings.Strategy == EnergyStrategy.Off)
        {
            yield return "With strategy = \"off\" nothing keeps a limited reservoir in its band (Annex 2.D).";
        }

        if (LimitedEnergy && !settings.ReserveMode && !site.Derogations.ReserveMode)
        {
            yield return "A unit with limited energy needs Reserve Mode, unless Elia has granted a derogation (Art. II.6.2). "
                + "Declare one in [derogations].";
        }

        if (settings.MinimumActivationMs != Contract.MinimumActivationMs || settings.AfrrActivationMs != Contract.AfrrActivationMs)
        {
            yield return "The contract has 25 min of minimum activation and 5 min for aFRR; use other times only if Elia has changed them.";
        }

        if (site.EncodingIsGuessed)
        {
            yield return "The file is not UTF-8, so its letters were taken as Windows-1252. Save it as UTF-8 if a name looks wrong.";
        }

        foreach (var warning in AfrrReview.Warnings(settings).Concat(site.DeviceWarnings).Concat(site.Telemetry.Warnings()))
        {
            yield return warning;
        }
    }

    private long BandWidthJ => reservoir.BandHighJ(settings.FcrW) - reservoir.BandLowJ(settings.FcrW);

    /// <summary>Both ways together.</summary>
    private long DriftJ(int durationMs)
    {
        var driftW = EnergyAim.EndlessResponseW(settings.FcrW);
        return reservoir.ChangeJ(driftW, durationMs) - reservoir.ChangeJ(-driftW, durationMs);
    }

    private double Percent(long energyJ) => 100.0 * energyJ / settings.CapacityJ;
}
