using FcrController.Core;
using FcrController.Site;
using FcrController.SiteFile;
using FcrController.SiteFile.Sections;
using FcrController.Studies.Simulation;

namespace FcrController.Studies.ReserveMode;

/// <summary>A Time Step: what the controller said, what the battery did, and what the rules required.</summary>
internal readonly record struct ReserveModeRow(SiteRecord Record, bool Critical, double BatteryMw, Required Required)
{
    public DateTimeOffset Time => Times.At(Record.TimeUtcMs);

    public double Weight => Record.WeightPpm / 1e6;

    public double SocPercent => Record.SocPpm / 1e4;

    public double ManagementMw => Units.Mw(Record.ChargeDischargeW);
}

/// <summary>The controller and the rules side by side, on the same frequency and the same battery.</summary>
internal sealed class ReserveModeRun
{
    public ReserveModeRun(ControllerSettings settings, ModelSettings model, double socPercent)
    {
        InitialSocPercent = socPercent;
        Site = new SimulatedSite(settings, model, socPercent);
        var band = EnergyBand.Of(settings.AtFullVolume(minimumActivationMs: Contract.MinimumActivationMs));
        Rules = new ReserveModeRules(VolumeMw, Units.Mwh(settings.CapacityJ), band);
        Site.Stepped += () => Rules.Observe(Site.NowMs, Site.DeviationMhz);
        Site.Recorded += (in record) =>
            Rows.Add(new(record, Site.Decision.SocCritical, Units.Mw(Site.Battery.PowerW), Rules.TakeTimeStep(Site.Battery.SocPercent)));
    }

    public double InitialSocPercent { get; }

    public SimulatedSite Site { get; }

    public ReserveModeRules Rules { get; }

    public List<ReserveModeRow> Rows { get; } = [];

    public double VolumeMw => Units.Mw(Site.Settings.FcrW);

    /// <summary>Where the frequency came from, and whatever else a reader must know of the scenario.</summary>
    public List<string> Notes { get; } = [];

    public bool CallsForReserveMode => Rows.Exists(row => row.Required.Weight == 1);
}
