using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Delivery;

/// <summary>Art. II.11.7 and II.11.9: the 25 minutes in each Alert State, and the recovery within 2 h after it.</summary>
internal sealed class ReservoirWatch(GridState grid, BreachList breaches)
{
    /// <summary>Half a minute is allowed for the resolution of SoC and the pace of the rows.</summary>
    private static readonly double EnoughMinutes = Contract.MinimumActivation.TotalMinutes - 0.5;

    private long? deviationSince;
    private double minutesAtItsStart;
    private double underSeconds;
    private bool reported;
    private bool recovering;

    public bool SawMargin { get; private set; }

    /// <summary>In Normal State and without an excuse. That breaks no article until an Alert State finds the unit so.</summary>
    public double ShortOfEnergySeconds { get; private set; }

    /// <summary>The rows ended, or lacked the margin, before a recovery could be seen through.</summary>
    public bool RecoveryIsOpen => recovering && SawMargin;

    /// <summary>The row belongs to the 25 minutes of a deviation that has become an Alert State, or may yet.</summary>
    private bool InMinimumActivation(long ticks) => ticks - grid.DeviationSince < Contract.MinimumActivation.Ticks;

    /// <param name="marginMinutes">Positive if the upward margin is the smaller; NaN if it is not known.</param>
    public void Observe(in Row row, double marginMinutes, bool underCorridor, double seconds)
    {
        SawMargin |= !double.IsNaN(marginMinutes);
        if (grid.DeviationSince != deviationSince)
        {
            (deviationSince, underSeconds, reported) = (grid.DeviationSince, 0, false);
            var drains = marginMinutes * row.DeviationMhz <= 0;
            minutesAtItsStart = drains && !recovering && !grid.DeviationIsOfUnknownAge ? Math.Abs(marginMinutes) : double.NaN;
        }

        if (underCorridor && InMinimumActivation(row.Ticks))
        {
            underSeconds += seconds;
        }

        if (grid.Alert)
        {
            recovering = true;
            CheckMinimumActivation();
        }
        else if (recovering)
        {
            CheckRecovery(row.Ticks, marginMinutes);
        }
        else if (deviationSince is null && Math.Abs(marginMinutes) < EnoughMinutes)
        {
            ShortOfEnergySeconds += seconds;
        }
    }

    private void CheckMinimumActivation()
    {
        var finding = underSeconds >= TennetRule.FailingShare * Contract.MinimumActivation.TotalSeconds
                ? "The unit did not deliver through the 25 minutes of a deviation that became an Alert State."
            : minutesAtItsStart < EnoughMinutes
                ? $"A deviation that became an Alert State found energy for only {Show.Number(minutesAtItsStart, 1)} of the 25 minutes."
            : null;
        if (!reported && finding is not null)
        {
            reported = true;
            breaches.Add(Breach.MinimumActivation, deviationSince!.Value, finding);
        }
    }

    private void CheckRecovery(long ticks, double marginMinutes)
    {
        var minutes = Math.Abs(marginMinutes);
        if (minutes >= EnoughMinutes)
        {
            recovering = false;
        }
        else if (minutes < EnoughMinutes && ticks - grid.AlertEndedTicks >= Contract.RecoveryAfterAlert.Ticks)
        {
            recovering = false;
            breaches.Add(Breach.Recovery, grid.AlertEndedTicks!.Value,
                $"Two hours after this Alert State ended, the reservoir held only {Show.Number(minutes, 1)} of the 25 minutes.");
        }
    }
}
