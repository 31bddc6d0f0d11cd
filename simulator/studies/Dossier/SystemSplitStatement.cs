using FcrController.Reports;
using FcrController.Site.Settings;
using FcrController.SiteFile;
using FcrController.Studies.DryRuns;

namespace FcrController.Studies.Dossier;

/// <summary>The description of the FCR controller that Annex 2.E asks for.</summary>
internal static class SystemSplitStatement
{
    private static readonly string[] OwnMeter =
    [
        "One controller at the Delivery Point turns the local frequency into the battery's setpoint, so the unit supports whichever "
            + "part of the grid it is in. No frequency or FCR setpoint comes from elsewhere.",
    ];

    private static readonly string[] SharedMeter =
    [
        "The controller at the site turns frequency into the battery's setpoint. That frequency may come from another site's meter.",
        "A sample older than the limit below is not used. Without a healthy local meter the power is then zero.",
        "A local meter, if the site has one, wins when it differs by more than 30 mHz, until the two have agreed for 60 s.",
        "fcrpool checks that the sites on one meter are in one Virtual Delivery Point and one electrical zone, and stay under 1.5 MW. "
            + "Its observation function compares all sites' frequencies on each Time Step, and raises the alarm system_split.",
    ];

    public static Report Of(SiteDescription site)
    {
        var meters = site.Site.Meters;
        var shared = Array.Exists(meters, meter => meter.Protocol == MeterProtocol.Mqtt);
        var headline = meters.Length == 0 ? "The control is decentralized, but the site file names no frequency meter yet."
            : shared ? "The site follows a frequency meter that it shares within a Virtual Delivery Point."
            : "The control is decentralized: the Delivery Point follows the frequency that it measures.";
        var verdict = new Verdict(meters.Length == 0 ? VerdictKind.Warning : VerdictKind.Neutral, headline);
        var report = new Report("System split: statement for Annex 2.E", verdict) { Subtitle = DryRunResult.Subtitle(site) }
            .Note("This is material for Elia's \"FCR System Split Countermeasures Requirements\", which we do not have. It is filled in "
                + "from the site file. The provider must confirm where each meter is installed.")
            .Figures(
                new("Delivery Point", site.Name),
                new("EAN", site.Ean ?? "to be filled in"),
                new("Type of control", shared ? "shared measurement (the design note's third approach)" : "decentralized", "2.E"),
                new("Observation function", shared ? "in fcrpool, and against a local meter" : "not needed without central control", "2.E"))
            .Section("In a system split")
            .List(
            [
                .. shared ? SharedMeter : OwnMeter,
                "The controller tracks the Alert State itself. Beyond 200 mHz it gives the full volume until Reserve Mode.",
                site.Controller.FollowsSchedule
                    ? "If the link to the provider is lost, the site follows the schedule that it holds, and delivers no FCR after its end."
                    : "If the link to the provider is lost, the site keeps its whole volume in force.",
                "The first healthy meter is used. With none, the power goes to zero, DP_FCR is reported as 0 and an alarm is raised.",
            ]);
        return meters.Length == 0 ? report : report.Section("Frequency meters").Table(
            ["Order", "Source", "Taken as lost after"],
            meters.Select((meter, index) =>
                new[] { $"{index + 1}", Source(meter), Show.Duration(TimeSpan.FromMilliseconds(meter.StaleAfterMs)) }));
    }

    private static string Source(MeterSettings meter) => meter.Protocol switch
    {
        MeterProtocol.Inverter => $"The frequency that inverter {meter.InverterIndex + 1} measures",
        MeterProtocol.Mqtt => $"The meter of the site at {meter.Topic}, sample by sample over MQTT",
        MeterProtocol.Modbus => "A meter read over Modbus",
        _ => $"{meter.Protocol} telegrams over {(meter.Link is { IsSerial: false } ? "a serial device server" : "a serial line")}",
    };
}
