using FcrController.Market.Output;
using FcrController.Obligations;
using FcrController.Obligations.Files;
using FcrController.Reports;

namespace FcrController.Market.Bidding;

/// <summary>A bid plan as a report, a summary and JSON.</summary>
internal sealed class BidPlanOutput(BidPlan plan, InputTables tables, ScheduleFolder.Changes files)
{
    private const int MostBidsInSummary = 24;

    private readonly IReadOnlyList<string> findings = [.. plan.Problems, .. Warnings(plan, tables, files)];

    public Report ToReport()
    {
        var report = Overview();
        report.Section("Obligation").Plot(Plot());
        Positions().AddTo(report);
        plan.Check.Obligation.RejectedTransfers.ToListing("Rejected transfers", "These leave the obligation as it is.").AddTo(report);
        report.Section("Bids");
        plan.Check.Rejections.ToListing("Rejected bids", "These make nothing available.").AddTo(report);
        Proposal().AddTo(report);
        if (plan.Pool is not null)
        {
            report.Section("Sites");
            Sites().AddTo(report);
            Schedules().AddTo(report);
        }

        report.Section("How the tables were read").List([.. tables.Statements, .. tables.IgnoredByFile]);
        return Headlines.AreCut(findings) ? report.Section("All findings").List(findings) : report;
    }

    public string ToSummary()
    {
        List<string> lines = [Overview().ToSummary()];
        if (!plan.ChecksOwnBids && plan.Proposal.Count is > 0 and <= MostBidsInSummary)
        {
            lines.AddRange([.. plan.Proposal.Select(bid => $"  Bid {Words.Mw(bid.Mw)} from {bid.Period}"), ""]);
        }

        var written = files.Written.Select(file => $"Wrote {file}");
        return string.Join(Environment.NewLine, [.. lines, plan.Check.Rules.Statement, .. tables.IgnoredByFile, .. written]);
    }

    public object ToJson() => new
    {
        plan.Passed,
        From = plan.Days.First,
        To = plan.Days.Last,
        Obligation = plan.Positions.SelectMany(position => position.Period.QuarterHours, (position, at) => new
        {
            at.Start,
            End = at.Next.Start,
            Mw = position.ObligationMw,
            position.AwardedMw,
            position.TransferredMw,
            position.MadeAvailableMw,
        }),
        RejectedTransfers = plan.Check.Obligation.RejectedTransfers.ToJson(),
        RejectedBids = plan.Check.Rejections.ToJson(),
        ProposedBids = plan.Proposal.Select(bid => ScheduleFiles.Entry(bid.Period, bid.Mw)),
        MeteringFaults = plan.MeteringFaults.Select(one =>
            new { one.Origin.Line, one.DeliveryPoint, one.Fault.Code, one.Fault.Reason, one.Fault.Rule }),
        Schedules = plan.Schedules.Select(one => new
        {
            Site = one.Site.Name,
            Periods = one.Periods.Select(share => ScheduleFiles.Entry(share.Period, share.Mw)),
        }),
        plan.Problems,
        Warnings = Warnings(plan, tables, files),
        Files = files.Written,
        Rules = plan.Check.Rules.Name,
        IgnoredColumns = tables.Ignored,
    };

    private static IEnumerable<string> Warnings(BidPlan plan, InputTables tables, ScheduleFolder.Changes files) =>
        [.. tables.Warnings, .. files.Warnings, .. plan.Warnings];

    private Report Overview()
    {
        var bids = plan.ChecksOwnBids ? "The bids" : "The proposed bids";
        var verdict = plan.Passed
            ? new Verdict(VerdictKind.Passed, $"{bids} meet the obligation", Headlines.Of(findings))
            : new Verdict(VerdictKind.Failed, $"{Show.Count(plan.Problems.Count, "problem")} to put right", Headlines.Of(findings));
        var report = new Report($"FCR bids for {plan.Days}", verdict)
        {
            Subtitle = $"{plan.Check.Rules.Statement} Times are Brussels time.",
        };
        return report.Figures(
            new Figure("Quarter-hours with an obligation", $"{QuarterHours(position => position.ObligationMw > 0)}", "Art. II.9.5"),
            new Figure("Quarter-hours that fall short", $"{QuarterHours(position => position.ShortfallMw > 0)}", "Art. II.10.11"),
            new Figure("Rejected transfers", $"{plan.Check.Obligation.RejectedTransfers.Count}", "Annex 9.B"),
            new Figure("Rejected bids", $"{plan.Check.Rejections.DistinctBy(rejection => rejection.Origin).Count()}", "Annex 10.B"),
            new Figure("Proposed bids", $"{plan.Proposal.Count}", "Annex 10.A"));
    }

    private int QuarterHours(Func<Position, bool> which) => plan.Positions.Where(which).Sum(position => position.Period.Length);

    private TimePlot Plot()
    {
        PlotSeries owed = new(), available = new();
        var period = plan.Check.Obligation.Period;
        foreach (var at in period.QuarterHours)
        {
            foreach (var time in (DateTimeOffset[])[at.Start, at.Next.Start])
            {
                owed.Add(time, (double)plan.Check.Obligation.Mw(at));
                available.Add(time, (double)plan.Check.MadeAvailableMw(at));
            }
        }

        return new TimePlot("Obligation and volume made available", "MW") { Lowest = 0, Height = 220, InBrusselsTime = true }
            .Line("Obligation", owed, PlotColour.Orange).Line("Made available", available, PlotColour.Blue);
    }

    private Listing Positions() => new(
        "Volumes",
        "Art. II.9.5: the obligation is what was awarded, plus or minus accepted transfers.",
        ["From", "To", "Awarded (MW)", "Transferred (MW)", "Obligation (MW)", "Made available (MW)", "Short (MW)"],
        plan.Positions.Select(one => new object?[]
        {
            one.Period.First, one.Period.End, one.AwardedMw, one.TransferredMw, one.ObligationMw, one.MadeAvailableMw, one.ShortfallMw,
        }));

    private Listing Proposal() => new(
        "Proposed bids",
        $"{plan.Check.Rules.StepRule}: the most that passes every check, on the whole pool.",
        ["From", "To", "MW", "First due"],
        plan.Proposal.Select(bid => new object?[] { bid.Period.First, bid.Period.End, bid.Mw, bid.DueAt }));

    private Listing Sites() => new(
        "Pool",
        "Annex 3.C: a frequency meter per Delivery Point, or one per Virtual Delivery Point under 1.5 MW.",
        ["Site", "Delivery Point", "DP_FCR,cb (MW)", "Frequency meter", "Source"],
        plan.Schedules.Select(one =>
            new object?[] { one.Site.Name, one.Site.DeliveryPoint, one.Site.Mw, one.Site.Meter, one.Site.Origin }));

    private Listing Schedules() => new(
        "Schedules",
        "Each valid bid is shared among its sites in proportion to their DP_FCR,cb.",
        ["Site", "From", "To", "MW"],
        plan.Schedules.SelectMany(one => one.Periods, (one, share) =>
            new object?[] { one.Site.Name, share.Period.First, share.Period.End, share.Mw }));
}
