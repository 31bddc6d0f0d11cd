using System.Text.Json.Nodes;
using FcrController.CommandLine;
using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge;

/// <summary>What every judge returns: the verdict, as JSON, as a report and as an exit status.</summary>
internal abstract class Judgement(string kind, string title, string traceName)
{
    /// <summary>Results are kept as files and read again for settlement.</summary>
    private const int JsonVersion = 1;

    private const int GapsInVerdict = 3;

    public abstract DateTimeOffset Start { get; }

    public abstract double Mw { get; }

    public GapList Gaps { get; } = new();

    /// <summary>False when missing data leaves the verdict open. The figures that depend on it are then null.</summary>
    public abstract bool Judged { get; }

    public bool Passed => Judged && MeetsTheMark;

    /// <summary>What a user should know, though it does not change the verdict.</summary>
    public IEnumerable<string> Warnings => [.. OwnWarnings(), .. LossWarnings()];

    /// <summary>A trace that cannot be judged is bad input: neither a pass nor a failure that Elia would record.</summary>
    public int Status => !Judged ? ExitStatus.BadInput : Passed ? ExitStatus.Done : ExitStatus.Failed;

    public Verdict Verdict => !Judged
        ? new(VerdictKind.CannotJudge, WhyNotJudged, [.. GapSentences(), .. Reasons(), .. Warnings])
        : new(Passed ? VerdictKind.Passed : VerdictKind.Failed, Headline, [.. Reasons(), .. GapSentences(), .. Warnings]);

    /// <summary>The time that the verdict needs measurements for.</summary>
    protected abstract TimeSpan Needed { get; }

    /// <summary>Annex 3 asks for 95 % of the measurements. Within that, the rows at hand stand in for the lost ones.</summary>
    protected bool LossIsBridged => Exact.Reaches(MeasuredShare, Contract.LeastMeasuredShare);

    private double MeasuredShare => Gaps.Count == 0 ? 1 : Math.Max(1 - (Gaps.Lost / Needed), 0);

    protected abstract bool MeetsTheMark { get; }

    protected abstract string Headline { get; }

    protected virtual string WhyNotJudged => "Measurements that the verdict depends on are missing.";

    public JsonObject ToJson() => ResultJson.Merge(
        new { Version = JsonVersion, Kind = kind, Passed, Judged, Start, Mw },
        JsonFigures(),
        new { Verdict.Headline, Reasons = Reasons(), Warnings, MeasuredPercent = Math.Round(100 * MeasuredShare, 6) },
        new { GapCount = Gaps.Count, Gaps = Gaps.Listed });

    /// <summary>A new report each time, to which a caller may add sections of its own.</summary>
    public Report ToReport()
    {
        var report = new Report(title, Verdict) { Subtitle = $"{traceName} · {Show.Mw(Mw)} · from {Show.Time(Start)}" };
        Describe(report);
        if (Gaps.Count > 0)
        {
            report.Section("Missing data").Table(
                ["From", "To", "Missing", "Trace"],
                Gaps.Listed.Select(gap => new[] { Show.Time(gap.Start), Show.Time(gap.End), gap.Missing, gap.Trace }));
        }

        return report.Note(
            "This is the verdict of Elia's published formulas on these measurements. Elia judges from its own measurements.");
    }

    /// <summary>Why the verdict is what it is, in plain sentences.</summary>
    protected abstract IEnumerable<string> Reasons();

    protected virtual IEnumerable<string> OwnWarnings() => [];

    protected abstract object JsonFigures();

    protected abstract void Describe(Report report);

    private IEnumerable<string> LossWarnings()
    {
        if (Judged && Gaps.Count > 0)
        {
            yield return $"Warning: {Show.Duration(Gaps.Lost)} of the {Show.Duration(Needed)} that the verdict needs is missing. "
                + (LossIsBridged ? "That is within the 5 % that Annex 3 allows, so the rows at hand stand in for it."
                    : "That is more than the 5 % that Annex 3 allows. It cannot change the verdict, but a shortfall may be larger.");
        }
    }

    private IEnumerable<string> GapSentences()
    {
        var named = Gaps.Listed.Take(GapsInVerdict).Select(gap => gap.ToString());
        return Gaps.Count > GapsInVerdict ? named.Append($"There are {Gaps.Count} gaps in all.") : named;
    }
}
