using System.Text.RegularExpressions;
using FcrController.CommandLine;
using FcrController.Market.Pools;
using FcrController.Obligations;
using FcrController.Obligations.Calendar;
using FcrController.Reports;

namespace FcrController.Market.Bidding;

/// <summary>The proposed bids as CSV, and each site's schedule as CSV and as the body of fcrd's PUT /api/schedule.</summary>
internal static partial class ScheduleFiles
{
    public const string Prefix = "schedule-";

    /// <summary>What fcrd takes in one schedule.</summary>
    public const int MostPeriods = 4_000;

    public static object Entry(Period period, decimal mw) => new { period.First.Start, End = period.End.Start, Mw = mw };

    /// <summary>Each file's name and text. All are made before one is written, so a refusal leaves the folder as it was.</summary>
    /// <param name="nameSites">Each period then names its site, so that another site refuses the schedule.</param>
    public static IReadOnlyList<(string Name, string Text)> For(BidPlan plan, bool nameSites)
    {
        List<(string Name, string Text)> files = [(BidProposal.FileName, Csv(plan.Proposal.Select(bid => (bid.Period, bid.Mw))))];
        Dictionary<string, PoolSite> owners = [];
        foreach (var (site, periods) in plan.Schedules)
        {
            var stem = Prefix + NotForFileNames().Replace(site.Name.ToLowerInvariant(), "-").Trim('-');
            if (!owners.TryAdd(stem, site))
            {
                throw site.Origin.Refuse($"'{site.Name}' and '{owners[stem].Name}' would both be written to {stem}.json. Rename one.");
            }

            if (periods.Count > MostPeriods)
            {
                throw new BadInputException(
                    $"The schedule of '{site.Name}' has {periods.Count} periods and fcrd takes {MostPeriods}. "
                    + "Choose fewer days with --from and --to.");
            }

            var entries = periods.Select(share => Entry(share.Period, share.Mw))
                .Select(entry => nameSites ? ResultJson.Merge(entry, new { Site = site.Name }) : entry);
            files.Add(($"{stem}.json", ResultJson.Format(entries) + "\n"));
            files.Add(($"{stem}.csv", Csv(periods)));
        }

        return files;
    }

    private static string Csv(IEnumerable<(Period Period, decimal Mw)> rows) => "start,end,mw\n" + string.Concat(rows.Select(row =>
        $"{BrusselsTime.FormatUtc(row.Period.First.Start)},{BrusselsTime.FormatUtc(row.Period.End.Start)},{Words.Plain(row.Mw)}\n"));

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex NotForFileNames();
}
