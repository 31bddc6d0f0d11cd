using FcrController.Studies.Simulation;

namespace FcrController.Studies.Ageing;

/// <summary>Follows a run's state of charge once a minute, and ages a cell of each model by it.</summary>
internal sealed class BatteryWear
{
    private const double DaysPerYear = 365;
    private const double MsPerDay = 24.0 * Times.HourMs;

    private readonly SimulatedSite site;
    private readonly Rainflow rainflow;
    private readonly double kelvin;
    private long? lastMs;
    private long nextMs = long.MinValue;
    private double countedCycles;
    private double socDays;

    public BatteryWear(SimulatedSite site, double temperatureC)
    {
        (this.site, TemperatureC, kelvin) = (site, temperatureC, temperatureC + AgeingModel.ZeroCelsiusKelvin);
        rainflow = new Rainflow(Cycle);
        site.Stepped += () =>
        {
            if (site.NowMs >= nextMs)
            {
                Sample();
            }
        };
    }

    public double TemperatureC { get; }

    public IReadOnlyList<CellWear> Cells { get; } = [.. AgeingModel.All.Select(model => new CellWear(model))];

    /// <summary>The time that was simulated, which leaves out the long gaps of a recording.</summary>
    public double Days { get; private set; }

    /// <summary>How often the run must be repeated to last so long.</summary>
    public double RepeatsIn(double years) => years * DaysPerYear / Days;

    /// <summary>Call once, when the run has ended.</summary>
    public void Finish()
    {
        Sample();
        rainflow.Finish();

        // What moved back and forth within a minute wears the cell too, at no depth.
        var cycles = site.Totals.EquivalentFullCycles;
        if (cycles > countedCycles && Days > 0)
        {
            Cycle(cycles - countedCycles, new Swing(Depth: 0, socDays / Days, CRate: 2 * cycles / (Days * 24)));
        }
    }

    private void Sample()
    {
        var soc = site.Battery.SocPercent / 100;
        var days = Math.Min(site.NowMs - (lastMs ?? site.NowMs), Times.MinuteMs + Core.Contract.TimeStepMs) / MsPerDay;
        (lastMs, nextMs) = (site.NowMs, site.NowMs + Times.MinuteMs);
        Days += days;
        socDays += soc * days;
        rainflow.Add(Days * 24, soc);
        foreach (var cell in Cells)
        {
            cell.Rest(days, soc, kelvin);
        }
    }

    private void Cycle(double fullCycles, Swing swing)
    {
        countedCycles += fullCycles;
        foreach (var cell in Cells)
        {
            cell.Cycle(fullCycles, swing, kelvin);
        }
    }
}
