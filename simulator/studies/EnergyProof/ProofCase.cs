using FcrController.Core;
using FcrController.Core.Schedules;
using FcrController.Judge;
using FcrController.SiteFile;
using FcrController.SiteFile.Sections;
using FcrController.Studies.Simulation;
using FcrController.Tables.Recordings;
using Contract = FcrController.Core.Contract;

namespace FcrController.Studies.EnergyProof;

internal enum Stress
{
    /// <summary>(a) 49 mHz for 24 h.</summary>
    NormalState,

    /// <summary>(b) 200 mHz for 25 min, then 50 Hz.</summary>
    FullActivation,

    /// <summary>(c) 200 mHz until T = 1, then 50 Hz.</summary>
    ReserveMode,

    /// <summary>(d) 49 mHz until the strategy has settled, and on while aFRR takes its whole share.</summary>
    AfrrInNormalState,

    /// <summary>(e) As (b), while aFRR takes its whole share.</summary>
    AfrrInFullActivation,
}

/// <summary>One stress of the deterministic proof, in one direction.</summary>
internal sealed record ProofCase(ControllerSettings Settings, ModelSettings Model, Stress Stress, Direction Direction, double SocPercent)
{
    private const int DayMs = 24 * Times.HourMs;
    private const int CoarseStepMs = 30 * Times.SecondMs;

    /// <summary>Once the lead time is over, a band that is held for this long counts as regained.</summary>
    private const int WatchedMs = 3 * Times.HourMs;

    /// <summary>The one standing reservation that the case is run with, if the site has any.</summary>
    public AfrrReservation? Afrr => Settings.Afrr.SingleOrDefault();

    /// <summary>The band must hold throughout. In the other cases it must be back within 2 h.</summary>
    public bool StaysInNormalState => Stress is Stress.NormalState or Stress.AfrrInNormalState;

    public bool CallsAfrr => Stress is Stress.AfrrInNormalState or Stress.AfrrInFullActivation;

    /// <summary>The outside setpoint that takes aFRR's whole share in this direction, and for how long.</summary>
    public (int PowerW, long DurationMs) AfrrCall
    {
        get
        {
            var (powerW, energyJ) = Afrr is null || !CallsAfrr ? (0, 0)
                : Direction == Direction.Up ? (-Afrr.UpW, Afrr.UpJ) : (Afrr.DownW, Afrr.DownJ);
            var durationMs = powerW == 0 ? 0 : Math.Min(energyJ * Times.SecondMs / Math.Abs(powerW), DayMs);
            return (powerW, durationMs - (durationMs % Contract.TimeStepMs));
        }
    }

    /// <summary>The contract's band, even if the site file asks the controller for another.</summary>
    private EnergyBand Band => EnergyBand.Of(Settings.AtFullVolume(minimumActivationMs: Contract.MinimumActivationMs));

    /// <summary>Tries a start every 30 s of the quarter-hour, then on every Time Step around the worst.</summary>
    public ProofOutcome AtWorstMoment()
    {
        var coarse = Worst(0, Contract.QuarterHourMs, CoarseStepMs);
        return Worst(coarse.MomentMs - CoarseStepMs, coarse.MomentMs + CoarseStepMs, Contract.TimeStepMs);
    }

    /// <param name="momentMs">How far into a quarter-hour the stress starts.</param>
    /// <param name="watch">Gets the site before its first sample.</param>
    public ProofOutcome Run(int momentMs, Action<SimulatedSite>? watch = null)
    {
        var site = new SimulatedSite(Settings, Model, SocPercent);
        watch?.Invoke(site);
        var band = Band;
        var startMs = Times.ScenarioMs + momentMs;
        var (nowMs, leastMarginPercent) = (startMs, double.MaxValue);
        long? firstOutsideMs = null, lastOutsideMs = null;
        var (afrrW, afrrMs) = AfrrCall;
        var afrrFromMs = startMs + (Stress == Stress.AfrrInNormalState ? Settings.LeadTimeMs + WatchedMs : 0);
        double afrrMissingJ = 0;
        void Hold(int deviationMhz, Func<bool> goesOn)
        {
            for (; goesOn(); nowMs += Contract.TimeStepMs)
            {
                site.OutsideW = nowMs >= afrrFromMs && nowMs < afrrFromMs + afrrMs ? afrrW : 0;
                site.Feed(new Sample(nowMs, deviationMhz));
                afrrMissingJ += Math.Abs(site.OutsideW - site.Decision.OutsideW) * (Contract.TimeStepMs / 1000.0);
                var marginPercent = band.MarginPercent(site.Battery.SocPercent);
                leastMarginPercent = Math.Min(leastMarginPercent, marginPercent);
                if (marginPercent < 0)
                {
                    (firstOutsideMs, lastOutsideMs) = (firstOutsideMs ?? nowMs, nowMs);
                }
            }
        }

        var sizeMhz = StaysInNormalState ? Contract.StandardRangeMhz - 1 : Contract.FullActivationMhz;
        var lastsMs = Stress switch
        {
            Stress.FullActivation or Stress.AfrrInFullActivation => Contract.MinimumActivationMs,
            Stress.AfrrInNormalState => afrrFromMs - startMs + afrrMs + Settings.LeadTimeMs + WatchedMs,
            _ => DayMs,
        };
        Hold(-(int)Direction * sizeMhz, () => nowMs == startMs || (nowMs - startMs < lastsMs && !IsSpent(site)));

        var endMs = nowMs;
        bool IsOutside() => lastOutsideMs == nowMs - Contract.TimeStepMs;
        if (!StaysInNormalState)
        {
            Hold(0, () => nowMs - endMs < afrrMs + Settings.LeadTimeMs + (IsOutside() ? DayMs : WatchedMs));
        }

        return new ProofOutcome(this, momentMs, startMs, endMs)
        {
            LeastMarginPercent = leastMarginPercent,
            Outside = firstOutsideMs is { } first ? (first, lastOutsideMs!.Value + Contract.TimeStepMs) : null,
            EndsInsideBand = !IsOutside(),
            UndeliveredMwh = site.Totals.UndeliveredMwh,
            AfrrMissingMwh = Units.Mwh(afrrMissingJ),
            TradedMwh = site.Totals.TradedMwh,
        };
    }

    /// <summary>What ends case (c). Without Reserve Mode T never moves, and the end of the reservoir takes its place.</summary>
    private bool IsSpent(SimulatedSite site) => Stress == Stress.ReserveMode
        && (Settings.ReserveMode ? site.Decision.Mode == OperatingMode.Reserve : site.Battery.SocPercent is <= 0 or >= 100);

    private ProofOutcome Worst(int fromMs, int toMs, int stepMs) => Enumerable.Range(0, (toMs - fromMs) / stepMs)
        .AsParallel()
        .AsOrdered()
        .Select(step => Run((fromMs + (step * stepMs) + Contract.QuarterHourMs) % Contract.QuarterHourMs))
        .ToList()
        .MaxBy(outcome => outcome.Severity)!;
}
