using FcrController.Obligations.Calendar;
using FcrController.SiteFile;
using FcrController.Studies.Simulation;

namespace FcrController.Studies.Earnings;

/// <summary>A quarter-hour's energy, positive when it is taken from the grid.</summary>
/// <param name="BlocksMwh">What energy management traded, whether or not it could then be delivered.</param>
/// <param name="BatteryMwh">What really passed the inverter's terminals.</param>
internal readonly record struct QuarterHourEnergy(double BlocksMwh, double BatteryMwh);

/// <summary>Reads a run's running totals at each quarter-hour, as a revenue meter is read.</summary>
internal sealed class EnergyLedger
{
    private readonly SimulatedSite site;
    private readonly Dictionary<QuarterHour, QuarterHourEnergy> quarterHours = [];
    private QuarterHour? current;
    private QuarterHourEnergy before;
    private long nextMs = long.MinValue;

    public EnergyLedger(SimulatedSite site)
    {
        this.site = site;
        site.Stepped += () =>
        {
            if (site.NowMs >= nextMs)
            {
                CloseQuarterHour();
            }
        };
    }

    public IReadOnlyDictionary<QuarterHour, QuarterHourEnergy> QuarterHours => quarterHours;

    /// <summary>Call this too when the run has ended.</summary>
    public void CloseQuarterHour()
    {
        var reading = new QuarterHourEnergy(site.Totals.BoughtMwh - site.Totals.SoldMwh, Units.Mwh(TerminalsJ()));
        if (current is { } at && reading != before)
        {
            quarterHours[at] = new(reading.BlocksMwh - before.BlocksMwh, reading.BatteryMwh - before.BatteryMwh);
        }

        (before, current) = (reading, QuarterHour.Holding(Times.At(site.NowMs)));
        nextMs = current.Value.Next.Start.ToUnixTimeMilliseconds();
    }

    /// <summary>Up to a constant. What entered and what left the reservoir add up to its throughput, and differ by its content.</summary>
    private double TerminalsJ()
    {
        var battery = site.Battery;
        var (enteredJ, leftJ) = ((battery.ThroughputJ + battery.StoredJ) / 2, (battery.ThroughputJ - battery.StoredJ) / 2);
        return (enteredJ * Core.Whole.BasisPoints / site.Settings.ChargeEfficiencyBp) - (leftJ / battery.DrawPerDischarge);
    }
}
