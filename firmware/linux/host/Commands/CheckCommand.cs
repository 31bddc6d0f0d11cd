using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using FcrController.CommandLine;
using FcrController.Core;
using FcrController.Site.Settings;
using FcrController.SiteFile;
using FcrController.SiteFile.Profiles;
using FcrController.SiteFile.Sections;

namespace FcrController.Host.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var site = Options.InstalledSite();
        var json = Options.Json();
        var strict = new Option<bool>("--strict") { Description = "Exit with 2 if fcrd run would not start for the user who runs this." };
        var command = new Command("check", "Check a site file and explain what its numbers come to.") { site, json, strict };
        command.SetAction(parsed =>
        {
            var description = SiteDescription.Load(parsed.GetRequiredValue(site));
            if (parsed.GetValue(strict))
            {
                description.RequireDevices().Telemetry.ReadSecrets();
            }

            var review = new SiteReview(description);
            parsed.InvocationConfiguration.Output.WriteLine(
                parsed.GetValue(json) ? AsJson(description, review) : AsText(description, review));
            return ExitStatus.Done;
        });
        return command.WithExample("fcrd check --site site.toml");
    }

    private static string AsJson(SiteDescription site, SiteReview review) => new JsonObject
    {
        ["name"] = site.Name,
        ["power_ratio"] = review.PowerRatio,
        ["headroom_mw"] = review.HeadroomMw,
        ["limited_energy"] = review.LimitedEnergy,
        ["band_low_mwh"] = review.BandLowMwh,
        ["band_high_mwh"] = review.BandHighMwh,
        ["soc_min_percent"] = review.SocMinPercent,
        ["soc_max_percent"] = review.SocMaxPercent,
        ["warnings"] = new JsonArray([.. Warnings(site, review).Select(warning => JsonValue.Create(warning))]),
    }.ToJsonString(new JsonSerializerOptions { WriteIndented = true });

    private static string AsText(SiteDescription site, SiteReview review)
    {
        var settings = site.Controller;
        var minutes = settings.MinimumActivationMs / 60_000.0;
        var limited = review.LimitedEnergy ? ", limited energy" : "";
        var lead = settings.Strategy == EnergyStrategy.Scheduled ? $", {settings.LeadTimeMs / 60_000} min ahead" : "";
        (string Label, FormattableString Text)[] rows =
        [
            ("FCR", $"{Units.Mw(settings.FcrW)} MW {(settings.FollowsSchedule ? "at most, by schedule" : "at all times")}"),
            ("Droop", $"full power at 200 mHz; no reaction within {settings.DeadbandMhz} mHz"),
            ("Battery", $"{Units.Mw(settings.RatedW)} MW, {Units.Mwh(settings.CapacityJ)} MWh{limited}"),
            ("Headroom", $"{review.HeadroomMw} MW for energy management; power ratio {review.PowerRatio:0.00}"),
            ("Energy band", $"{review.BandLowMwh:0.000} to {review.BandHighMwh:0.000} MWh holds {minutes} min at full power each way"),
            ("", $"SoC {Range(site, review, review.BandLowPercent, review.BandHighPercent)}"),
            ("Reserve Mode", $"{(settings.ReserveMode ? "starts" : "is off, but would start")} in Alert State beyond the thresholds"),
            ("", $"SoC {Range(site, review, review.SocMinPercent, review.SocMaxPercent)}"),
            ("Strategy", $"{review.Strategy}{lead}"),
            .. Rows("aFRR", settings.Afrr.Length == 0 ? [] : AfrrReview.Describe(settings).Append(AfrrReview.Limit)),
            .. Rows("Derogations", site.Derogations.Describe()),
            .. DeviceRows(site.Site),
        ];
        return string.Join(Environment.NewLine, [
            $"{site.Name}: the site file is valid.", "",
            .. rows.Select(row => $"  {row.Label,-13} {FormattableString.Invariant(row.Text)}"),
            .. Warnings(site, review).Select(warning => $"{Environment.NewLine}Warning: {warning}"),
        ]);
    }

    private static IEnumerable<(string, FormattableString)> Rows(string label, IEnumerable<string> lines) =>
        lines.Select((line, index) => (index == 0 ? label : "", (FormattableString)$"{line}"));

    private static List<string> Warnings(SiteDescription site, SiteReview review)
    {
        var warnings = review.Warnings().ToList();
        if (site.Site.Meters.Length == 0 || site.Site.Inverters.Length == 0)
        {
            warnings.Add("Without a [[meter]] and an [[inverter]] this file serves replays and dry runs, but not fcrd run.");
        }

        // Only a warning: the file may be checked on another machine, or by a user who may not read the secrets.
        try
        {
            site.Telemetry.ReadSecrets();
        }
        catch (BadInputException problem)
        {
            warnings.Add($"fcrd run would not start: {problem.Message}");
        }

        return warnings;
    }

    private static string Range(SiteDescription site, SiteReview review, double lowPercent, double highPercent) =>
        FormattableString.Invariant($"{lowPercent:0.00} to {highPercent:0.00} %")
        + (site.Site.SocFullBp - site.Site.SocEmptyBp == Whole.BasisPoints ? "" : FormattableString.Invariant(
            $", on the device {review.DeviceReadingPercent(lowPercent):0.0} to {review.DeviceReadingPercent(highPercent):0.0} %"));

    private static IEnumerable<(string, FormattableString)> DeviceRows(SiteSettings site)
    {
        foreach (var (index, meter) in site.Meters.Index())
        {
            yield return ($"Meter {index + 1}", $"{DeviceWords.Of(meter)}; stale after {meter.StaleAfterMs / 1_000.0} s");
        }

        foreach (var (index, inverter) in site.Inverters.Index())
        {
            var watchdog = inverter.Device.Map.HasWatchdog() ? $"its watchdog acts after {inverter.RevertMs / 1_000} s" : "no watchdog";
            yield return ($"Inverter {index + 1}", $"{DeviceWords.Of(inverter.Device)}; {watchdog}");
            if (inverter.Bms != null)
            {
                yield return ("", $"with {DeviceWords.Of(inverter.Bms)}");
            }
        }

        yield return ("DP_measured",
            $"{(site.PowerMeter == null ? "the inverters' own power, a substitute for a meter" : DeviceWords.Of(site.PowerMeter.Device))}");
    }
}
