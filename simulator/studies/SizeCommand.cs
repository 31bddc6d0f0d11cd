using System.CommandLine;
using System.Globalization;
using FcrController.CommandLine;
using FcrController.Core;
using FcrController.Reports;
using FcrController.SiteFile;
using FcrController.Studies.Earnings;
using FcrController.Studies.Files;
using FcrController.Studies.Replay;
using FcrController.Studies.Sizing;

namespace FcrController.Studies;

/// <summary>fcrsim size.</summary>
internal static class SizeCommand
{
    private const int MostSizes = 10;

    public static Command Create()
    {
        var sitePath = Options.Site();
        var soc = StudyOptions.Soc("The state of charge at the start. Default: 50.");
        var ratio = Options.Number("--power-ratio", "The least rated power per MW of FCR. Default: 1.25, as Elia expects.", 1, 100);
        var volumes = Sizes(
            "--volumes", "MW", "Volumes to compare. With prices: 80 and 90 % of the most.", Units.Mw(ControllerSettings.LargestPowerW));
        var reservoirs = Sizes(
            "--reservoirs", "MWH", "Reservoirs to compare. With prices: 75 and 150 % of the site's.",
            Units.Mwh(ControllerSettings.LargestCapacityJ));
        var cost = Options.Number("--reservoir-cost", "What a MWh of reservoir costs a year. It is taken off each net.", 0, 1e7);
        (ratio.HelpName, cost.HelpName) = ("RATIO", "EUR");
        var command = new Command("size", "Find the most FCR that a battery holds, and what other sizes and settings earn.")
        {
            sitePath, soc, ratio, volumes, reservoirs, cost,
        }.WithExample("fcrsim size 2025.csv --site site.toml --fcr-prices fcr.xlsx --energy-prices day-ahead.csv --reservoir-cost 25000");
        var output = new ResultOutput(command);
        var outlookFlags = new OutlookFlags(command);
        var recordings = RecordingFlags.OrGenerated(command);
        command.SetAction(parsed =>
        {
            var site = SiteDescription.LoadForSizing(parsed.GetRequiredValue(sitePath));
            var source = recordings.Read(parsed);
            var outlook = outlookFlags.Read(parsed, source.Options);
            if (parsed.GetValue(cost) is not null && outlook?.Prices?.Fcr is null)
            {
                throw new BadInputException("--reservoir-cost would be ignored without --fcr-prices.");
            }

            var request = new SizingRequest(
                parsed.GetValue(soc) ?? ReplayRun.DefaultSocPercent,
                parsed.GetValue(ratio) ?? Contract.PowerRatioPercent / 100.0,
                outlook,
                parsed.GetValue(volumes) is [_, ..] mw ? mw : null,
                parsed.GetValue(reservoirs) is [_, ..] mwh ? mwh : null,
                parsed.GetValue(cost));
            using var held = new HeldRecording(site, source.StartingAt(outlook?.Prices?.Start));
            var result = new SizingOutput(new SizingStudy(site, source, held, request));
            output.Write(parsed, result.ToJson(), result.ToReport, result.ToSummary());
            return ExitStatus.Done;
        });
        return command;
    }

    private static Option<double[]> Sizes(string name, string unit, string description, double largest) => new(name)
    {
        Description = description,
        HelpName = $"{unit},{unit}...",
        CustomParser = result =>
        {
            double[] sizes =
            [
                .. result.Tokens.SelectMany(token => token.Value.Split(',')).Select(text =>
                    double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var size) ? size : double.NaN),
            ];
            if (sizes.Length > MostSizes || !sizes.All(size => size >= 0.001 && size <= largest))
            {
                result.AddError($"{name} takes up to {MostSizes} numbers from 0.001 to {largest}, with commas between them: 1.5,2,3.");
            }

            return sizes;
        },
    };
}
