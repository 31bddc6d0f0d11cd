using FcrController.Core;
using FcrController.Core.Energy;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Site.Inverters;

/// <summary>What the gauge makes of the newest SoC reading.</summary>
internal enum SocReading
{
    Missing,
    Believed,

    /// <summary>It has moved more than the power explains. If it stays there, it is a recalibration.</summary>
    Jumped,

    /// <summary>It stands still while energy flows.</summary>
    Stuck,
}

/// <summary>One battery's SoC. The reading is held against counted energy, which stands in for a bounded time when it fails.</summary>
internal sealed class ChargeGauge(SiteSettings site, MappedDevice device)
{
    // In per cent of the device's own scale, each on top of the register's step.
    private const double LargestJumpPercent = 3;
    private const double LongestStandstillPercent = 8;
    private const double MovedPercent = 0.99;

    private const int RecalibrationMs = 30_000;

    /// <summary>0 % is what a BMS shows while it starts, so that has to last this many times longer.</summary>
    private const int PatienceWithZero = 4;
    private const int ShortestRecalibrationMs = 2_500;

    /// <summary>Small steps that the power does not explain add up to a jump, unless they come this slowly.</summary>
    private const double UnexplainedFadesMs = 30_000;

    private readonly Reservoir losses = new(site.Controller);
    private readonly double emptyPercent = site.SocEmptyBp / 100.0;
    private readonly double spanPercent = (site.SocFullBp - site.SocEmptyBp) / 100.0;

    private double percent;
    private double unexplainedPercent;
    private double stillPercent = -1;
    private double countedWhileStillPercent;
    private double jumpedPercent;
    private long jumpedMs;
    private long knownSinceMs;
    private long believedMs = Unknown.Wide;
    private long countedMs;

    /// <summary>0 to 1 of the effective reservoir.</summary>
    public double Fraction;

    public SocReading Reading;

    public bool Measured => Reading == SocReading.Believed;

    /// <summary>Measured, or counted from a measurement that is recent enough.</summary>
    public bool Known;

    /// <summary>An engineer has been there: a reading that stood still gets another chance.</summary>
    public void ForgetStandstill() => countedWhileStillPercent = 0;

    /// <param name="powerIsSure">The power is more than noise and agrees with its setpoint, so it can tell against a reading.</param>
    public void Update(int powerW, bool powerIsSure, long capacityJ, long nowMs)
    {
        var elapsedMs = Whole.Min(nowMs - countedMs, site.CountedSocMs);
        var countedPercent = powerW == 0 ? 0 : losses.ChangeJ(powerW, elapsedMs) * spanPercent / capacityJ;
        countedMs = nowMs;
        percent += countedPercent;
        countedWhileStillPercent += powerIsSure ? countedPercent : 0;
        unexplainedPercent *= UnexplainedFadesMs / (UnexplainedFadesMs + elapsedMs);

        Reading = WeighReading(nowMs);
        if (Reading == SocReading.Believed)
        {
            believedMs = nowMs;
        }

        if (!Known)
        {
            knownSinceMs = nowMs;
        }

        Known = Reading == SocReading.Believed || (believedMs != Unknown.Wide && nowMs - believedMs < site.CountedSocMs);

        // A scale such as 0.1 is inexact, and a reading at the very end of the reservoir must count as that end.
        var fraction = (percent - emptyPercent) / spanPercent;
        Fraction = fraction < 1e-9 ? 0 : fraction > 1 - 1e-9 ? 1 : fraction;
    }

    private SocReading WeighReading(long nowMs)
    {
        var soc = device.Points.Known(Role.Soc);
        if (soc != null)
        {
            return Weigh(soc.Value, soc.PreviousValue, soc, nowMs);
        }

        var energy = device.Points.Known(Role.Energy);
        var capacity = device.Points.Known(Role.Capacity);
        if (energy == null || capacity == null || capacity.Value <= 0 || energy.Value > 1.05 * capacity.Value)
        {
            return SocReading.Missing;
        }

        // Both energies are estimates, so a full battery may show a little more than its capacity.
        var previous = energy.PreviousValue < capacity.Value ? 100 * energy.PreviousValue / capacity.Value : 100;
        var full = energy.Value >= capacity.Value;
        return Weigh(full ? 100 : 100 * energy.Value / capacity.Value, previous, null, nowMs);
    }

    private SocReading Weigh(double reading, double previousReading, Point? soc, long nowMs)
    {
        if (reading is < 0 or > 100)
        {
            return SocReading.Missing;
        }

        if (Differs(reading, stillPercent, MovedPercent, null))
        {
            stillPercent = reading;
            countedWhileStillPercent = 0;
        }
        else if (Differs(countedWhileStillPercent, 0, LongestStandstillPercent, soc))
        {
            percent = stillPercent + countedWhileStillPercent;
            return SocReading.Stuck;
        }
        else if (Reading == SocReading.Stuck && countedWhileStillPercent != 0)
        {
            // Power that turns round does not make the reading any more alive.
            return SocReading.Stuck;
        }

        var plausible = Known
            ? !Differs(reading + unexplainedPercent, percent, LargestJumpPercent, soc)
            : reading > 0 && !Differs(reading, previousReading, LargestJumpPercent, soc);
        if (!plausible && !HasPersisted(reading, soc, nowMs))
        {
            return SocReading.Jumped;
        }

        unexplainedPercent = Known && plausible ? unexplainedPercent + reading - percent : 0;
        percent = reading;
        return SocReading.Believed;
    }

    /// <summary>
    /// A new value has to last as long as the old one had been known, up to a bound: the old one may have been the glitch.
    /// </summary>
    private bool HasPersisted(double reading, Point? soc, long nowMs)
    {
        if (Reading != SocReading.Jumped || Differs(reading, jumpedPercent, LargestJumpPercent, soc))
        {
            jumpedPercent = reading;
            jumpedMs = nowMs;
        }

        var neededMs = Whole.Clamp(jumpedMs - knownSinceMs, ShortestRecalibrationMs, RecalibrationMs);
        return nowMs - jumpedMs >= (reading == 0 ? PatienceWithZero * neededMs : neededMs);
    }

    /// <param name="soc">A register whose step is allowed on top.</param>
    private static bool Differs(double a, double b, double byPercent, Point? soc)
    {
        var beyond = (a > b ? a - b : b - a) - byPercent;
        return beyond > 0 && (soc == null || beyond > soc.Resolution);
    }
}
