using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Market.Bidding;
using FcrController.Market.Input;
using FcrController.Obligations;
using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;
using FcrController.Reports;
using FcrController.Tables;
using Period = FcrController.Obligations.Calendar.Period;

namespace FcrController.Market;

/// <summary>`fcrsim bids`: from awards to energy bids and site schedules.</summary>
internal static class BidsCommand
{
    private const int MostDays = 400;

    public static Command Create()
    {
        var bids = MarketOptions.Table("--bids", "Energy bids to check: start, end, mw. Without it, schedules follow the proposed bids.");
        var from = MarketOptions.Day("--from", "The first day. Default: the first in the files.");
        var to = MarketOptions.Day("--to", "The last day. Default: the last in the files.");
        var submitted = Options.Time("--submitted", "When the bids are sent, to check gate closure. A 'submitted' column overrides it.");
        var folder = new Option<string?>("--out") { Description = "Write the proposed bids and the site schedules.", HelpName = "FOLDER" };

        var command = new Command("bids", "Work out the obligation, check and propose energy bids, and write site schedules.");
        var market = new MarketOptions(command, bids);
        foreach (var option in (Option[])[from, to, submitted, folder])
        {
            command.Options.Add(option);
        }

        var output = new ResultOutput(command);
        var flags = new TableFlags(command, withFrequency: false);
        command.SetAction(parsed =>
        {
            var tables = new InputTables(flags.Read(parsed));
            var (awards, transfers) = (market.Awards(parsed, tables), market.Transfers(parsed, tables));
            var ownBids = parsed.GetValue(bids) is { } path ? tables.Bids(path) : null;
            var periods = awards.Select(award => award.Cctu.Period).Concat(transfers.Select(transfer => transfer.Period))
                .Concat(ownBids?.Select(bid => bid.Period) ?? []);
            var days = DaysToPlan(parsed.GetValue(from), parsed.GetValue(to), [.. periods]);
            var fcrMax = market.FcrMaxMw(parsed) is { } mw ? new FcrMax(mw, days.Period.First) : null;
            var obligation = new Obligation(days.Period, awards, transfers, fcrMax);
            var plan = new BidPlan(days, obligation, ownBids, market.Pool(parsed, tables), parsed.GetValue(submitted));
            var written = parsed.GetValue(folder) is { } target ? WriteFiles(parsed, plan, target) : [];
            var result = new BidPlanOutput(plan, tables.Statements, written);
            output.Write(parsed, result.ToJson(), result.ToReport, result.ToSummary());
            return plan.Passed ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command;
    }

    private static Days DaysToPlan(DateOnly? from, DateOnly? to, IReadOnlyList<Period> periods)
    {
        if (periods.Count == 0 && (from ?? to) is null)
        {
            throw new BadInputException("The files hold no award, transfer or bid. Name the days with --from and --to.");
        }

        var first = from ?? periods.Select(period => Days.DayOf(period.First.Start)).Append(to ?? DateOnly.MaxValue).Min();
        var last = to ?? periods.Select(period => Days.DayOf(period.End.Start.AddTicks(-1))).Append(first).Max();
        var days = new Days(first, last);
        return days.Count switch
        {
            < 1 => throw new BadInputException($"--to {Words.Day(last)} lies before --from {Words.Day(first)}."),
            > MostDays => throw new BadInputException($"{days} is more than {MostDays} days. Choose fewer with --from and --to."),
            _ => days,
        };
    }

    private static List<string> WriteFiles(ParseResult parsed, BidPlan plan, string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new BadInputException($"--out takes the name of a folder, not '{folder}'.");
        }

        var files = ScheduleFiles.For(plan).Select(file => (Path: Path.Combine(folder, file.Name), file.Text)).ToList();
        files.ForEach(file => MarketOptions.RefuseToOverwriteInput(parsed, file.Path));
        Directory.CreateDirectory(folder);
        files.ForEach(file => File.WriteAllText(file.Path, file.Text));
        return [.. files.Select(file => file.Path)];
    }
}
