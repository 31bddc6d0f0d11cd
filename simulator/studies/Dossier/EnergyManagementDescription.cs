using FcrController.Core;
using FcrController.Judge;
using FcrController.Reports;
using FcrController.SiteFile;
using FcrController.SiteFile.Sections;
using FcrController.Studies.DryRuns;
using FcrController.Studies.EnergyProof;
using FcrController.Studies.Simulation;

namespace FcrController.Studies.Dossier;

/// <summary>The description that Annex 2.D asks for, in the order of its list.</summary>
internal static class EnergyManagementDescription
{
    public static Report Of(SiteDescription site, string proofFile)
    {
        var (settings, review) = (site.Controller, new SiteReview(site));
        var otherUses = settings.Afrr.Length > 0 ? "mFRR or other" : "aFRR, mFRR or other";
        List<string> open = ["whether this strategy replaces one that Elia validated", $"any {otherUses} use of the battery"];
        if (site.Ean is null)
        {
            open.Add("the Delivery Point's EAN");
        }

        open.Add(settings.Strategy switch
        {
            EnergyStrategy.Scheduled => "who trades the blocks, and in which market",
            EnergyStrategy.Immediate => "which assets of the pool compensate, and how fast",
            EnergyStrategy.External => "the rules by which the blocks are decided, with their proof",
            _ => "how the reservoir is kept in its band",
        });
        var toAdd = open.ConvertAll(item => $"The provider must add {item}.");
        var verdict = new Verdict(VerdictKind.Neutral, $"The site runs the strategy \"{review.Strategy}\".", toAdd);
        return new Report("Energy management: description for Annex 2.D", verdict) { Subtitle = DryRunResult.Subtitle(site) }
            .Note("This is material for Elia's \"EMS description\" template, which we do not have. It is filled in from the site file.")
            .Section("The Delivery Point")
            .Figures(
                new("Name", site.Name),
                new("EAN", site.Ean ?? "to be filled in"),
                new("Rated power", Show.Mw(Units.Mw(settings.RatedW))),
                new("Effective Energy Reservoir", Show.Mwh(Units.Mwh(settings.CapacityJ))),
                new("Device readings at empty and full", Range(review.DeviceReadingPercent(0), review.DeviceReadingPercent(100))),
                new("Efficiency, charging", Show.Percent(settings.ChargeEfficiencyBp / 100.0)),
                new("Efficiency, discharging", Show.Percent(settings.DischargeEfficiencyBp / 100.0)),
                new("Limited Energy Reservoir", review.LimitedEnergy ? "yes" : "no"))
            .Section("FCR Capacity")
            .Figures(
                new("Volume", $"{(settings.FollowsSchedule ? "by schedule, up to " : "")}{Show.Mw(Units.Mw(settings.FcrW))}"),
                new("Rated power per MW of FCR", Show.Number(review.PowerRatio, 2)),
                new("Power left for energy management", Show.Mw(review.HeadroomMw)),
                new("Deadband", $"{settings.DeadbandMhz} mHz", "11"),
                new("Minimum activation, each way", Length(settings.MinimumActivationMs), "Art. II.11.7"),
                new("Energy band", Range(review.BandLowPercent, review.BandHighPercent), "Art. II.11.7"),
                new("SoC_min to SoC_max", Range(review.SocMinPercent, review.SocMaxPercent), "11.B"),
                new("Reserve Mode", settings.ReserveMode ? "implemented" : "switched off", "11.B"))
            .Section("The strategy")
            .List([.. Strategy(settings.AtFullVolume()), .. InsideDeadband(settings), .. CommonRules(settings)])
            .Section("aFRR beside FCR (Art. II.3.7)")
            .List(Afrr(settings))
            .Section("Demonstration")
            .FileLink(proofFile, "the proof, run with the controller's own code.");
    }

    private static IEnumerable<string> Strategy(ControllerSettings settings)
    {
        var aim = $"The aim is the energy band plus {Length(settings.AfrrActivationMs)} of full power each way, "
            + $"where the reservoir allows. At 50 Hz nothing is done from {RestingRange(settings)} SoC.";
        return settings.Strategy switch
        {
            EnergyStrategy.Scheduled =>
            [
                $"Energy is bought and sold in whole quarter-hour blocks, each ordered {Length(settings.LeadTimeMs)} before it starts. "
                    + "The provider trades each block intraday, so the imbalance market is not the means of charging.",
                "At each gate the controller orders the smallest block that keeps its aim even if the frequency stays 50 mHz off, either "
                    + "way, until that block ends. It counts losses and the blocks already ordered. It goes on ordering during an event.",
                aim,
                "A block is delivered at constant power. One that a test, a fault or a limit leaves short is reported with its missing "
                    + "energy, so that the provider can keep it from burdening the BRP.",
            ],
            EnergyStrategy.Immediate =>
            [
                "The battery charges or discharges at once, with all the power that FCR leaves free, when a quarter-hour at 50 mHz could "
                    + "breach the aim. It stops when a further quarter-hour's worth is regained.",
                aim,
                "The provider's pool compensates that power, which it reads from DP_CH-DCH. Without that it would be an imbalance.",
            ],
            EnergyStrategy.External =>
            [
                "The provider decides and trades quarter-hour blocks and sends them to the controller, which orders nothing by itself.",
                "A block that a test, a fault or a limit leaves short is reported with its missing energy.",
            ],
            _ => ["The controller does not manage the reservoir, so nothing keeps it from running empty or full (Art. II.11.6)."],
        };
    }

    private static IEnumerable<string> InsideDeadband(ControllerSettings settings)
    {
        if (settings.InsideDeadband == DeadbandUse.Idle)
        {
            yield return "Inside the deadband the unit gives no response.";
            yield break;
        }

        yield return "Inside the deadband the unit gives the droop value or nothing, as section 7.2 of the design note allows. It gives "
            + "the droop value when that moves the SoC towards the middle of the band, counting the blocks on order, and for 90 s after "
            + "the frequency was 30 mHz off on the other side or 50 mHz on either. It never exceeds or opposes the droop.";
        if (settings.Strategy == EnergyStrategy.Scheduled)
        {
            yield return "When the frequency has leaned one way in the last hour, blocks against that lean are ordered earlier: twice "
                + "the mean deviation beyond 11 mHz is added to the 50 mHz on that side. Each block stays within the range that is safe "
                + "against 50 mHz either way.";
        }
    }

    private static IEnumerable<string> Afrr(ControllerSettings settings) => settings.Afrr.Length == 0
        ? ["The site file reserves nothing for aFRR."]
        :
        [
            .. AfrrReview.Describe(settings),
            "Energy management keeps that energy beside FCR's band, and leaves that power free. When a limit binds, aFRR's share "
                + "comes after FCR and before energy management.",
            AfrrReview.Limit,
        ];

    private static IEnumerable<string> CommonRules(ControllerSettings settings) =>
    [
        "Energy management uses only the power that the FCR volume leaves free. When a limit binds, FCR comes first, then energy "
            + "management, then any setpoint for another service.",
        "FCR comes first in energy too: a block that would take the SoC out of the band is cut, and reported.",
        "All power other than FCR is reported as DP_CH-DCH on every Time Step. It is zero during a test profile (Annex 12.B).",
        settings.ReserveMode
            ? "If an Alert State still takes the SoC to a threshold, the unit changes to Reserve Mode (Annex 11.B)."
            : "Without Reserve Mode, the unit follows the frequency until the reservoir ends.",
    ];

    private static string RestingRange(ControllerSettings settings) => Range(
        StrategyProbe.WorstRestingSoc(settings, Direction.Up).Percent, StrategyProbe.WorstRestingSoc(settings, Direction.Down).Percent);

    private static string Range(double lowPercent, double highPercent) => $"{Show.Number(lowPercent, 1)} to {Show.Percent(highPercent)}";

    private static string Length(int ms) => Show.Duration(TimeSpan.FromMilliseconds(ms));
}
