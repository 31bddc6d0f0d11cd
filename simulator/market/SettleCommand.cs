using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Market.Input;
using FcrController.Market.Settlement;
using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;
using FcrController.Reports;

namespace FcrController.Market;

/// <summary>`fcrsim settle`: a month's remuneration and penalties.</summary>
internal static class SettleCommand
{
    public static Command Create()
    {
        var month = MarketOptions.Month("--month", "The month to settle.");
        month.Required = true;
        var bids = MarketOptions.Table("--bids", "Energy bids: start, end, mw. Include the 29 days before the month.", required: true);
        var outages = MarketOptions.Table("--outages", "Forced outages: notified, and optionally end and the mw lost.");
        var prices = MarketOptions.Table("--auction-prices", "Auction averages, for a shortfall after 30 days without awards.");
        var tests = new Option<string[]>("--tests")
        {
            Description = "Results of 'judge --json', or folders of them, from this month and before.",
            HelpName = "JSON",
            AllowMultipleArgumentsPerToken = true,
        };
        var reportedOn = MarketOptions.Day("--reported-on", "The day of Elia's report, to show the last day to dispute it.");
        var workbook = new Option<string?>("--xlsx") { Description = "Write the report as a workbook.", HelpName = "FILE.xlsx" };

        var command = new Command("settle", "Work out a month's remuneration and penalties, to check Elia's report.") { month }
            .WithExample("fcrsim settle --month 2026-10 --awards awards.csv --bids bids.csv --tests tests --report october.html");
        var market = new MarketOptions(command, bids);
        foreach (var option in (Option[])[outages, prices, tests, reportedOn, workbook])
        {
            command.Options.Add(option);
        }

        var output = new ResultOutput(command);
        var flags = MarketOptions.TableFlagsOf(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var first = parsed.GetValue(month)!.Value;
            var tables = InputTables.OfCommand(flags.Read(parsed));
            var days = Days.OfMonth(first.Year, first.Month);
            var input = new SettlementInput(days, market.Awards(parsed, tables), tables.Bids(parsed.GetValue(bids)!))
            {
                Transfers = market.Transfers(parsed, tables),
                Outages = parsed.GetValue(outages) is { } outageFile ? tables.Outages(outageFile) : [],
                AuctionPrices = parsed.GetValue(prices) is { } priceFile ? tables.AuctionPrices("auction-prices", priceFile) : [],
                Results = JudgeFiles.Read(parsed.GetValue(tests) ?? []),
                Pool = market.Pool(parsed, tables),
                FcrMaxMw = market.FcrMaxMw(parsed),
                ReportedOn = parsed.GetValue(reportedOn),
                Rules = market.Rules(parsed),
            };
            tables.RefuseUnusedFlags();
            var result = new SettlementOutput(new MonthlySettlement(input), tables);
            if (parsed.GetValue(workbook) is { } path)
            {
                RefuseAsWorkbook(parsed, path);
                await Workbook.SaveAsync(path, result.ToSheets(), cancellation);
            }

            output.Write(parsed, result.ToJson(), result.ToReport, result.ToSummary());
            return ExitStatus.Done;
        });
        return command;
    }

    private static void RefuseAsWorkbook(ParseResult parsed, string path)
    {
        if (!path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
        {
            throw new BadInputException($"--xlsx takes the name of an .xlsx file, not '{path}'.");
        }

        MarketOptions.RefuseToOverwriteInput(parsed, path);
    }
}
