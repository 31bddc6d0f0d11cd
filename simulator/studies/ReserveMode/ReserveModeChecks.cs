using FcrController.Judge;
using FcrController.Judge.Measurements;

namespace FcrController.Studies.ReserveMode;

/// <param name="Failures">The runs of Time Steps on which it does not hold.</param>
internal sealed record ReserveModeCheck(string Key, string Rule, IReadOnlyList<Interval> Failures)
{
    public bool Passed => Failures.Count == 0;

    public TimeSpan FailedFor => TimeSpan.FromTicks(Failures.Sum(failure => failure.ToTicks - failure.FromTicks));
}

/// <summary>Holds each series that goes to Elia, and the battery's power, against the rules.</summary>
internal static class ReserveModeChecks
{
    /// <summary>The contract gives no tolerance for a simulation. This one is ours, as a share of the volume.</summary>
    private const double ShortfallTolerance = 0.03;

    private const double OneStepOfWeight = 1.001 / Contract.ZeroMeanTimeSteps;
    private const double RoundingMhz = 0.501;
    private const double RoundingMw = 1.5e-6;

    public static IReadOnlyList<ReserveModeCheck> Of(ReserveModeRun run)
    {
        var rows = run.Rows;
        ReserveModeCheck Check(string key, string rule, Func<ReserveModeRow, int, bool> holds) => new(key, rule, Failures(rows, holds));
        return
        [
            Check("alert_state", "The Alert State starts and ends as defined", (row, _) => row.Record.Alert == row.Required.Alert),
            Check("critical_soc", "The SoC is critical at and beyond its thresholds", (row, _) => row.Critical == row.Required.Critical
                || Math.Abs(Math.Min(row.SocPercent, 100 - row.SocPercent) - run.Rules.SocMinPercent) < 1e-4),
            Check("transition", "T rises and falls over 5 min when its conditions are met", (row, _) =>
                Math.Abs(row.Weight - row.Required.Weight) <= OneStepOfWeight),
            Check("zero_mean", "The zero-mean deviation takes off the mean of the last 5 min", (row, _) =>
                Math.Abs(row.Record.ZeroMeanMhz - row.Required.ZeroMeanMhz) <= RoundingMhz),
            Check("decisive", "The decisive deviation weighs the zero-mean and the measured one by T", (row, _) =>
                Math.Abs(row.Record.ReactionMhz - (row.Weight * row.Record.ZeroMeanMhz) - ((1 - row.Weight) * row.Record.DeviationMhz))
                    <= RoundingMhz + 0.01),
            Check("activation", "The activation is the droop of the decisive deviation", (row, _) =>
                Math.Abs((row.Record.RequestedW / 1e6) - Contract.RequestedMw(run.VolumeMw, row.Record.ReactionMhz)) <= RoundingMw),
            Check("delivery", "The battery gives what is required, within 30 s and 3 % of the volume", (_, index) =>
                ShortfallMw(rows, index) <= ShortfallTolerance * run.VolumeMw),
        ];
    }

    /// <summary>Against the least that was required in the last 30 s, the time that a unit may take (Art. II.11.4).</summary>
    private static double ShortfallMw(List<ReserveModeRow> rows, int index)
    {
        var steps = (int)(Contract.FullActivation / Contract.TimeStep);
        if (index < steps)
        {
            return 0;
        }

        var recent = rows.GetRange(index - steps, steps + 1);
        var sign = Math.Sign(rows[index].Required.Mw);
        var owedMw = recent.Min(row => IsInDeadband(row) ? 0 : sign * row.Required.Mw);
        return owedMw <= 0 ? 0 : owedMw - recent.Max(row => sign * (row.ManagementMw - rows[index].BatteryMw));
    }

    private static bool IsInDeadband(ReserveModeRow row) =>
        row.Required.Weight == 0 && Math.Abs(row.Record.DeviationMhz) <= Contract.DeadbandMhz;

    private static List<Interval> Failures(List<ReserveModeRow> rows, Func<ReserveModeRow, int, bool> holds)
    {
        List<Interval> failures = [];
        foreach (var step in rows.Where((row, index) => !holds(row, index)).Select(row => Interval.From(row.Time, Contract.TimeStep)))
        {
            if (failures is [.., var last] && last.ToTicks == step.FromTicks)
            {
                failures[^1] = last with { ToTicks = step.ToTicks };
            }
            else
            {
                failures.Add(step);
            }
        }

        return failures;
    }
}
