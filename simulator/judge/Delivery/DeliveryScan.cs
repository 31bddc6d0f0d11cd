using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Delivery;

/// <summary>Reads a trace once, row by row, and scores each quarter-hour and each event. It keeps no rows.</summary>
internal sealed class DeliveryScan
{
    private const long ShortestGapTicks = 3 * TimeSpan.TicksPerSecond;

    /// <summary>A stamp that is decades off must not fill the memory with empty quarter-hours.</summary>
    private const long LongestCountedGapTicks = 31 * TimeSpan.TicksPerDay;

    private static readonly long QuarterTicks = Contract.QuarterHour.Ticks;

    private readonly DeliveryControl control;
    private readonly GapList gaps;
    private readonly TimeSpan step;
    private readonly Corridor corridor;
    private readonly SlopeFit slope;
    private readonly List<QuarterScore> quarters = [];
    private double volumeMw;
    private double underInNormalStateSeconds;
    private double restingSeconds;
    private double restingOffsetMws;

    public DeliveryScan(MeasuredTrace trace, DeliveryControl control, GapList gaps)
    {
        (this.control, this.gaps, step) = (control, gaps, trace.Step);
        corridor = new Corridor(control.Envelope, step);
        slope = new SlopeFit(control.Envelope, step);
        ReserveMode = new ReserveModeWatch(Grid, Breaches);
        Reservoir = new ReservoirWatch(Grid, Breaches);
        volumeMw = control.Mw ?? (trace.HasVolume() ? 0 : throw trace.NeedsVolume());

        // A row stands until the next, so each is scored one row late.
        Row previous = default;
        long firstTicks = 0;
        foreach (var row in trace.Rows)
        {
            if (firstTicks == 0)
            {
                firstTicks = row.Ticks;
            }
            else
            {
                TakeEachQuarter(previous, row.Ticks);
            }

            previous = row;
        }

        Covered = new Interval(firstTicks, previous.Ticks + step.Ticks);
        Take(previous, Covered.ToTicks);
        CloseQuarter();
    }

    /// <summary>Oldest first. A gap of over a month is left out.</summary>
    public IReadOnlyList<QuarterScore> Quarters => quarters;

    public BreachList Breaches { get; } = new();

    public GridState Grid { get; } = new();

    public ReserveModeWatch ReserveMode { get; }

    public ReservoirWatch Reservoir { get; }

    public Interval Covered { get; }

    /// <summary>The time with a volume in force, outside tests. In a gap the last known volume counts.</summary>
    public double OwedSeconds { get; private set; }

    public double MeasuredSeconds { get; private set; }

    public double RequestedMwh { get; private set; }

    /// <summary>By how much the Delivery Point drew more than its baseline, on average, while nothing was requested.</summary>
    public double RestingOffsetMw => restingSeconds == 0 ? 0 : restingOffsetMws / restingSeconds;

    /// <summary>A gap may last many quarter-hours, and each of them lacks data.</summary>
    private void TakeEachQuarter(Row row, long untilTicks)
    {
        while (untilTicks - row.Ticks is > ShortestGapTicks and < LongestCountedGapTicks
            && row.Ticks - (row.Ticks % QuarterTicks) + QuarterTicks is var endTicks && endTicks < untilTicks)
        {
            Take(row, endTicks);
            row = row with { Ticks = endTicks };
        }

        Take(row, untilTicks);
    }

    private void Take(in Row row, long untilTicks)
    {
        if (control.Mw is null && !double.IsNaN(row.VolumeMw))
        {
            volumeMw = row.VolumeMw;
        }

        var seconds = (double)(untilTicks - row.Ticks) / TimeSpan.TicksPerSecond;
        var quarter = QuarterAt(row.Ticks);
        var owed = volumeMw > 0 && !IsExempt(row.Ticks);
        if (owed)
        {
            OwedSeconds += seconds;
            quarter.OwedSeconds += Math.Min(seconds, Contract.QuarterHour.TotalSeconds);
            quarter.VolumeMw = Math.Max(quarter.VolumeMw, volumeMw);
        }

        if (!double.IsNaN(row.DeviationMhz))
        {
            Grid.Observe(row.Ticks, row.DeviationMhz);
        }

        if (row.Missing != Columns.None)
        {
            corridor.Forget();
            if (owed)
            {
                gaps.Add(Gap.Of(row.Ticks, untilTicks, row.Missing, row.Trace));
            }

            return;
        }

        var marginMinutes = volumeMw > 0 ? 60 * row.MarginMwh / volumeMw : double.PositiveInfinity;
        var weightIsAllowed = ReserveMode.Observe(row, owed ? marginMinutes : double.NaN, seconds);
        if (!owed)
        {
            corridor.Forget();
            return;
        }

        MeasuredSeconds += seconds;
        quarter.MeasuredSeconds += seconds;
        var under = false;
        if (control.ExemptFromReserveMode && ReserveMode.Entitled)
        {
            corridor.Forget();
        }
        else
        {
            under = Score(weightIsAllowed ? row : row with { Weight = 0, Members = null }, quarter, seconds);
        }

        Reservoir.Observe(row, marginMinutes, under, seconds);
    }

    /// <returns>Whether the row is under the corridor.</returns>
    private bool Score(in Row row, QuarterScore quarter, double seconds)
    {
        var requestedMw = row.RequestedWithDeadbandMw(volumeMw);
        var netMw = row.BaselineMw + control.SteadyLoadMw - row.MeasuredMw;
        corridor.Add(requestedMw);
        slope.Add(corridor, netMw, volumeMw);
        RequestedMwh += Math.Abs(requestedMw) * seconds / 3600;
        var mayRest = requestedMw == 0;
        if (mayRest)
        {
            restingSeconds += seconds;
            restingOffsetMws -= netMw * seconds;
        }

        // Inside the deadband nothing is due, but power against the droop still leaves the corridor.
        var sign = Math.Sign(mayRest ? row.RequestedMw(volumeMw) : requestedMw);
        var shortMw = corridor.DueMw(sign) - (sign * netMw);
        if (shortMw <= Exact.Resolution)
        {
            return false;
        }

        quarter.MissingMwh += mayRest ? 0 : shortMw * seconds / 3600;
        if (Exact.Reaches(TennetRule.Tolerance * volumeMw, shortMw))
        {
            return false;
        }

        quarter.UnderSeconds += seconds;
        underInNormalStateSeconds += Grid.Alert ? 0 : seconds;
        return true;
    }

    private bool IsExempt(long ticks)
    {
        for (var index = 0; index < control.Exemptions.Count; index++)
        {
            if (control.Exemptions[index].Interval.Holds(ticks))
            {
                return true;
            }
        }

        return false;
    }

    private QuarterScore QuarterAt(long ticks)
    {
        if (quarters.Count == 0 || ticks >= quarters[^1].StartTicks + QuarterTicks)
        {
            CloseQuarter();
            quarters.Add(new QuarterScore(ticks - (ticks % QuarterTicks)));
        }

        return quarters[^1];
    }

    private void CloseQuarter()
    {
        if (quarters is not [.., var last])
        {
            return;
        }

        last.Slope = slope.Slope();
        slope.Clear();
        if (quarters is [.., var before, _] && before.StartTicks + QuarterTicks == last.StartTicks)
        {
            (before.NeighbourMw, last.NeighbourMw) = (Math.Max(before.NeighbourMw, last.VolumeMw), before.VolumeMw);
        }

        if (underInNormalStateSeconds >= TennetRule.FailingShare * Contract.QuarterHour.TotalSeconds)
        {
            var lasted = Show.Duration(TimeSpan.FromSeconds(Math.Round(underInNormalStateSeconds)));
            Breaches.Add(Breach.Continuous, last.StartTicks, $"In Normal State the response fell short for {lasted} of this quarter-hour.");
        }

        underInNormalStateSeconds = 0;
    }
}
