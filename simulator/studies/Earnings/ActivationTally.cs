using FcrController.Core;
using FcrController.Judge.Activation;
using FcrController.Judge.Measurements;
using FcrController.Obligations;
using FcrController.SiteFile;
using FcrController.Studies.Simulation;

namespace FcrController.Studies.Earnings;

/// <summary>The Frequency Variations of one month, and what Elia's checks of them would cost (Annex 14.E).</summary>
internal sealed class MonthOfActivations
{
    private readonly List<double> failureFactors = [];

    public int Variations { get; private set; }

    public int Failed => failureFactors.Count;

    /// <summary>The share of the month's remuneration that is lost on average, if Elia picks its six variations at random.</summary>
    public double ExpectedPenaltyShare =>
        Variations == 0 ? 0 : Penalty(Math.Min(Terms.MostVariationsPerMonth, Variations) * failureFactors.Sum() / Variations);

    /// <summary>The share that is lost if Elia picks the six worst.</summary>
    public double WorstPenaltyShare => Penalty(failureFactors.OrderDescending().Take(Terms.MostVariationsPerMonth).Sum());

    public void Add(double failureFactor)
    {
        Variations++;
        if (failureFactor > 0)
        {
            failureFactors.Add(failureFactor);
        }
    }

    /// <summary>Annex 14.F caps it at the remuneration.</summary>
    private static double Penalty(double sumOfFactors) => Math.Min((double)Terms.ActivationShare * sumOfFactors, 1);
}

/// <summary>
/// Has the judge score each Frequency Variation of a run. It keeps only the rows around the variations that are under way.
/// </summary>
internal sealed class ActivationTally
{
    private const int TimeStepMs = Core.Contract.TimeStepMs;
    private const string TraceName = "the recording";

    private readonly SimulatedSite site;
    private readonly VariationList variations;
    private readonly Dictionary<DateOnly, MonthOfActivations> months = [];
    private readonly List<Row> rows = [];
    private int next;
    private long awaitedEndTicks;
    private long wakeMs;
    private (int VolumeW, long SinceTicks) inForce = (-1, 0);

    public ActivationTally(SimulatedSite site, VariationList variations)
    {
        (this.site, this.variations) = (site, variations);
        Await(0);
        site.Stepped += () =>
        {
            if (site.NowMs >= wakeMs)
            {
                Record();
            }
        };
    }

    public int Variations => months.Values.Sum(month => month.Variations);

    public int Failed => months.Values.Sum(month => month.Failed);

    /// <param name="month">Its first day.</param>
    public MonthOfActivations In(DateOnly month) => months.GetValueOrDefault(month) ?? new MonthOfActivations();

    private void Record()
    {
        var (nowMs, decision) = (site.NowMs, site.Decision);
        if (nowMs % TimeStepMs != 0)
        {
            return;
        }

        var ticks = VariationList.TicksOf(nowMs);
        if (decision.VolumeW != inForce.VolumeW)
        {
            inForce = (decision.VolumeW, rows.Count == 0 ? 0 : ticks);
        }

        rows.Add(site.DeviationMhz == Unknown.Value ? Row.Absent(ticks, TraceName) : RowOf(ticks, decision));
        wakeMs = nowMs + TimeStepMs;
        while (ticks + (TimeStepMs * TimeSpan.TicksPerMillisecond) >= awaitedEndTicks)
        {
            Score(variations[next]);
            Await(next + 1);
        }
    }

    private Row RowOf(long ticks, Decision decision) => new(
        ticks,
        site.DeviationMhz,
        Units.Mw(Math.Round(site.Battery.MeasureW())),
        Units.Mw(decision.ChargeDischargeW),
        decision.WeightPpm / 1e6,
        TraceName)
    {
        ZeroMeanMhz = decision.ZeroMeanMhz,
    };

    /// <summary>A variation during which the volume changes has no one FCR Requested, and is left out.</summary>
    private void Score(Variation variation)
    {
        var data = new Excerpt(TraceName, Judge.Contract.TimeStep, [.. rows]);
        if (inForce.SinceTicks <= variation.Whole.FromTicks
            && VariationScore.Of(data, variation, Units.Mw(inForce.VolumeW)) is { RequestedMw: > 0, FailureFactor: { } factor })
        {
            var month = MonthEarnings.MonthOf(variation.Start);
            months.TryAdd(month, new MonthOfActivations());
            months[month].Add(factor);
        }
    }

    private void Await(int index)
    {
        (next, awaitedEndTicks) = (index, index < variations.Count ? variations[index].Whole.ToTicks : long.MaxValue);
        var fromTicks = variations.NeededFromTicks(index);
        var kept = rows.FindIndex(row => row.Ticks >= fromTicks);
        rows.RemoveRange(0, kept < 0 ? rows.Count : kept);
        wakeMs = Math.Max(wakeMs, (fromTicks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerMillisecond);
    }
}
