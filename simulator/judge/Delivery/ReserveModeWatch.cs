using FcrController.Judge.Measurements;

namespace FcrController.Judge.Delivery;

/// <summary>Art. II.11.8: works out how far a unit may be in Reserve Mode, so that its own weight cannot excuse it.</summary>
internal sealed class ReserveModeWatch(GridState grid, BreachList breaches)
{
    /// <summary>The unit sees samples that the trace does not, so its timers may run some seconds ahead: 15 s of a transition.</summary>
    private const double WeightTolerance = 0.05;

    /// <summary>SoC_max counts no losses and DP_AV Margin does, so at an efficiency of 70 % its 5 minutes show as this.</summary>
    private const double CriticalMinutes = 5 / 0.7;

    private static readonly TimeSpan Transition = Contract.ZeroMeanTimeSteps * Contract.TimeStep;

    private bool served;
    private bool inBreach;
    private double allowedWeight;

    /// <summary>The conditions for Reserve Mode have been met, and those for leaving it have not.</summary>
    public bool Entitled { get; private set; }

    /// <summary>A weight was accepted only because what came before the trace, or a gap, is not known.</summary>
    public bool TookOnTrust { get; private set; }

    /// <param name="marginMinutes">DP_AV Margin in minutes of the whole volume; NaN if it is not known.</param>
    /// <returns>Whether the row's weight is allowed.</returns>
    public bool Observe(in Row row, double marginMinutes, double seconds)
    {
        var recovering = row.Ticks - grid.AlertEndedTicks < Contract.RecoveryAfterAlert.Ticks;
        if (grid.Alert && row.Ticks - grid.DeviationSince >= Contract.MinimumActivation.Ticks)
        {
            served = true;
        }
        else if (Math.Abs(marginMinutes) > Contract.MinimumActivation.TotalMinutes + 1 || !(grid.Alert || recovering))
        {
            served = false;
        }

        var restored = Math.Abs(marginMinutes) > CriticalMinutes;
        if (grid.Alert && served && !restored)
        {
            Entitled = true;
        }
        else if (!grid.Alert && (restored || (double.IsNaN(marginMinutes) && !recovering)))
        {
            Entitled = false;
        }

        // An event that began before the rows did may have earned it.
        var unseen = grid.DeviationIsOfUnknownAge || (grid.JustResumed && !double.IsNaN(marginMinutes));
        if (!Entitled && row.Weight > 0 && unseen && !restored)
        {
            (Entitled, TookOnTrust) = (true, true);
        }

        allowedWeight = Math.Clamp(allowedWeight + ((Entitled ? seconds : -seconds) / Transition.TotalSeconds), 0, 1);
        if (grid.JustResumed && row.Weight > allowedWeight)
        {
            allowedWeight = row.Weight;
        }

        return Check(row, restored);
    }

    private bool Check(in Row row, bool restored)
    {
        var allowed = !(row.Weight > allowedWeight + WeightTolerance);
        if (!allowed && !inBreach)
        {
            var why = Entitled ? "faster than the 5 min of a transition"
                : !grid.Alert ? "without an Alert State"
                : restored ? "before its SoC was critical"
                : "before the 25 minutes were served";
            breaches.Add(Breach.ReserveMode, row.Ticks, $"The unit claimed Reserve Mode {why}.");
        }

        inBreach = !allowed || (inBreach && row.Weight > 0);
        return allowed;
    }
}
