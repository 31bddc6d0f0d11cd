using FcrController.Bench.Frequency;
using FcrController.CommandLine;
using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Judge;
using FcrController.Judge.Availability;
using FcrController.Judge.Envelope;
using FcrController.Judge.Measurements;
using FcrController.Judge.Prequalification;
using FcrController.Reports;
using FcrController.Site;
using FcrController.SiteFile;
using FcrController.Studies.EnergyProof;
using FcrController.Studies.Simulation;
using FcrController.Tables.Recordings;

namespace FcrController.Studies.DryRuns;

/// <summary>One of Elia's tests, run by the controller on generated frequency and scored by the judge from measurements alone.</summary>
internal sealed record TestRehearsal(SiteDescription Site, TestKind Kind)
{
    public const int DefaultSeed = 1;

    private const int LeadInMs = 10 * Times.MinuteMs;
    private const int RunOutMs = Times.MinuteMs;

    /// <summary>Samples come between Time Steps, as on a site, so the controller and the judge see the same measured power.</summary>
    private const int SamplePhaseMs = 500;

    private static readonly long StartMs = Times.ScenarioMs;
    private static readonly long SignalMs = StartMs - Core.Contract.TestNoticeMs;

    /// <summary>Of an energy test; the others go up and then down.</summary>
    public Direction Direction { get; init; } = Direction.Up;

    public double? SocPercent { get; init; }

    /// <summary>When only part of the volume is tested.</summary>
    public double? Mw { get; init; }

    public int Seed { get; init; } = DefaultSeed;

    private int VolumeW => Mw is { } mw ? Units.Watts(mw) : Site.Controller.FcrW;

    private PrequalificationTest Prequalification => new(Times.At(StartMs), Units.Mw(VolumeW))
    {
        MeterAccuracyPercent = Site.PowerMeterAccuracyPercent,
        Envelope = ResponseEnvelope.With(Site.Derogations.StartSeconds, Site.Derogations.LinearRise),
    };

    private AvailabilityTest Availability =>
        new(Times.At(SignalMs), Times.At(StartMs), Units.Mw(VolumeW)) { BidMw = Units.Mw(Site.Controller.FcrW) };

    private long EndMs => Kind == TestKind.Prequalification
        ? Prequalification.FollowUp.End.ToUnixTimeMilliseconds()
        : StartMs + (long)(Kind == TestKind.Capacity ? CapacityJudgement.Length : EnergyJudgement.Length).TotalMilliseconds;

    public DryRunResult Run()
    {
        if (VolumeW > Site.Controller.FcrW)
        {
            throw BadInputException.In(Site.Path, $"--mw cannot be more than the {Show.Mw(Units.Mw(Site.Controller.FcrW))} of fcr_mw.");
        }

        var (socPercent, why) = SocPercent is { } given ? (given, "as given") : DefaultSoc();
        var simulated = new SimulatedSite(Site.Controller.AtFullVolume(), Site.Model, socPercent);
        var plots = new RunPlots(simulated) { Origin = Times.At(StartMs) };
        List<SiteRecord> trace = [];
        simulated.Recorded += (in record) => trace.Add(record);
        var atRisk = Play(simulated);

        var judgement = Score(MeasuredTrace.Of("dry run", trace.Select(Measurements.Of)));
        var remarks = Remarks(simulated.Totals, atRisk, socPercent).ToList();
        var report = judgement.ToReport();
        report.Title = $"{report.Title}: dry run";
        report.Subtitle = DryRunResult.Subtitle(Site);
        report.Verdict = report.Verdict with { Reasons = [.. report.Verdict.Reasons, .. remarks] };
        report.Section("The rehearsal").Plot(plots.Soc()).Figures(
            new("SoC at the start", $"{Show.Percent(socPercent)}, {why}"),
            new("SoC reached", $"{Show.Number(simulated.Totals.SocMinPercent, 1)} to {Show.Percent(simulated.Totals.SocMaxPercent)}"),
            new("Frequency", $"generated from seed {Seed}"));
        DryRunResult.DescribeModel(report, Site);
        var warnings = judgement.Warnings.Concat(remarks);
        var own = new { DryRun = true, SocPercent = Math.Round(socPercent, 6), Seed, AtRisk = atRisk, Warnings = warnings };
        return new DryRunResult(judgement.Passed, ResultJson.Merge(judgement.ToJson(), own), report, trace);
    }

    /// <summary>The provider picks the moment of a prequalification. Elia picks that of an availability test.</summary>
    private (double Percent, string Why) DefaultSoc()
    {
        var settings = Site.Controller.AtFullVolume();
        if (Kind == TestKind.Prequalification)
        {
            // A battery without an energy band could pass from nearly full, and could still never deliver its volume.
            var band = EnergyBand.Of(settings, VolumeW);
            return band.LowPercent > band.HighPercent
                ? (50, "half full, since it has no energy band")
                : (Math.Round(50 + (band.LowPercent / 2), 1), "which centres the profile's swing");
        }

        return StrategyProbe.WorstRestingSoc(settings, Kind == TestKind.Energy ? Direction : Direction.Up) is { Managed: true } worst
            ? (worst.Percent, "the worst at which energy management rests")
            : (50, "half full");
    }

    /// <returns>Whether the controller flagged the test just before its start.</returns>
    private bool Play(SimulatedSite simulated)
    {
        var frequency = new FrequencyGenerator(Seed);
        var startJ = simulated.Battery.StoredJ;
        var (atRisk, lastMs) = (false, EndMs + RunOutMs);
        for (var nowMs = StartMs - LeadInMs - SamplePhaseMs; nowMs <= lastMs; nowMs += Times.SecondMs)
        {
            simulated.Feed(new Sample(nowMs, frequency.NextMhz()));
            if (nowMs + SamplePhaseMs == (Kind == TestKind.Prequalification ? StartMs - LeadInMs : SignalMs))
            {
                Request(simulated.Controller);
            }

            // The lead-in is there for the baseline, and must not move the SoC that the test is to start from.
            if (nowMs < StartMs)
            {
                simulated.Battery.StoredJ = startJ;
                atRisk = simulated.Decision.TestAtRisk;
            }
        }

        return atRisk;
    }

    private void Request(Controller controller)
    {
        var refusal = controller.RequestTest(new TestRequest
        {
            Kind = Kind,
            SignalUtcMs = SignalMs,
            StartUtcMs = StartMs,
            VolumeW = VolumeW,
            Upward = Direction == Direction.Up,
        });
        if (refusal != TestRefusal.None)
        {
            throw BadInputException.In(Site.Path, $"the controller refused the test: {refusal}.");
        }
    }

    private Judgement Score(MeasuredTrace trace) => Kind switch
    {
        TestKind.Prequalification => new PrequalificationJudgement(trace, Prequalification),
        TestKind.Capacity => new CapacityJudgement(trace, Availability),
        _ => new EnergyJudgement(trace, Availability, Direction),
    };

    private static IEnumerable<string> Remarks(RunTotals totals, bool atRisk, double socPercent)
    {
        if (atRisk)
        {
            yield return $"At risk: before the start the controller flagged that from {Show.Percent(socPercent)} the battery lacks "
                + "the energy or the power to finish this test.";
        }

        if (totals.TestEnding == TestEnding.AlertState)
        {
            yield return "An Alert State in the generated frequency aborted the test. Try another --seed.";
        }

        if (totals.UndeliveredBlocks.Count > 0)
        {
            yield return $"The test left {Show.Count(totals.UndeliveredBlocks.Count, "traded block")} short.";
        }
    }
}
