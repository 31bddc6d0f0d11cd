using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Market.Bidding;
using FcrController.Market.Input;
using FcrController.Obligations;
using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;
using FcrController.Reports;

namespace FcrController.Market;

/// <summary>`fcrsim bids`: from awards to energy bids and site schedules.</summary>
internal static class BidsCommand
{
    private const int MostDays = ObligationSchedule.MostDays;

    public static Command Create()
    {
        var bids = MarketOptions.Table("--bids", "Energy bids to check: start, end, mw. Without it, schedules follow the proposed bids.");
        var from = MarketOptions.Day("--from", "The first day. Default: the first in the files.");
        var to = MarketOptions.Day("--to", "The last day. Default: the last in the files.");
        var submitted = Options.Time("--submitted", "When the bids are sent, to check gate closure. A 'submitted' column overrides it.");
        var folder = new Option<string?>("--out") { Description = "Write the proposed bids and the site schedules.", HelpName = "FOLDER" };
        var named = new Option<bool>("--name-sites")
        {
            Description = "Write each site's name in its JSON schedule, so that any other site refuses it.",
        };

        var command = new Command("bids", "Work out the obligation, check and propose energy bids, and write site schedules.")
            .WithExample("fcrsim bids --awards awards.csv --transfers transfers.csv --delivery-points pool.csv --out out");
        var market = new MarketOptions(command, bids);
        foreach (var option in (Option[])[from, to, submitted, folder, named])
        {
            command.Options.Add(option);
        }

        var output = new ResultOutput(command);
        var flags = MarketOptions.TableFlagsOf(command);
        command.SetAction(parsed =>
        {
            var tables = InputTables.OfCommand(flags.Read(parsed));
            var (awards, transfers) = (market.Awards(parsed, tables), market.Transfers(parsed, tables));
            var ownBids = parsed.GetValue(bids) is { } path ? tables.Bids(path) : null;
            var pool = market.Pool(parsed, tables);
            tables.RefuseUnusedFlags();
            var periods = awards.Select(award => award.Cctu.Period).Concat(transfers.Select(transfer => transfer.Period))
                .Concat(ownBids?.Select(bid => bid.Period) ?? []);
            var days = DaysToPlan(parsed.GetValue(from), parsed.GetValue(to), [.. periods]);
            var fcrMax = market.FcrMaxMw(parsed) is { } mw ? new FcrMax(mw, days.Period.First) : null;
            var obligation = new Obligation(days.Period, awards, transfers, fcrMax);
            var plan = new BidPlan(days, obligation, ownBids, pool, parsed.GetValue(submitted), market.Rules(parsed));
            var files = parsed.GetValue(folder) is { } target
                ? ScheduleFolder.Write(
                    target, ScheduleFiles.For(plan, parsed.GetValue(named)), file => MarketOptions.RefuseToOverwriteInput(parsed, file))
                : new ScheduleFolder.Changes([], []);
            var result = new BidPlanOutput(plan, tables, files);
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
}
