using FcrController.Bench.Battery;
using FcrController.Bench.Faults;

namespace FcrController.Bench.Devices;

/// <summary>The power side of one inverter, whatever its registers look like: setpoint, revert timer, limits and stops.</summary>
internal sealed class Plant(BatteryModel battery)
{
    public const double BusVolts = 800;

    private const double DeratedShare = 0.4;
    private const double SlowRampSeconds = 60;
    private const double SecondMastersShare = 0.4;
    private const int SecondMastersPeriodMs = 500;

    private static readonly FaultSet Stopping = FaultSet.Of(Fault.Trip, Fault.QuietTrip, Fault.LocalStop, Fault.LocalControl, Fault.Reboot);

    private long nowMs;
    private long secondMasterWritesAtMs = long.MaxValue;
    private double frozenSocPercent;

    public BatteryModel Battery => battery;

    /// <summary>The device whose faults act on it.</summary>
    public RegisterDevice? Inverter { get; set; }

    /// <summary>As the inverter has understood it, positive to charge.</summary>
    public double SetpointW { get; private set; }

    public long RevertAtMs { get; private set; } = long.MaxValue;

    public long RevertInMs => RevertAtMs - nowMs;

    /// <summary>The grain in which its devices show SoC; 0 for as fine as their registers.</summary>
    public double SocStepPercent { get; set; }

    public double LimitW => battery.RatedW * (Has(Fault.Derate) ? DeratedShare : 1);

    public FaultSet Faults => Inverter?.Faults ?? default;

    public bool Running => !Faults.HasAny(Stopping);

    public bool Has(Fault fault) => Faults.Has(fault);

    /// <summary>What the inverter or its BMS shows as SoC; NaN for "not implemented". The inverter's faults show on both.</summary>
    public double SocShownBy(BenchDevice device)
    {
        var faults = Faults | device.Faults;
        var percent = faults.Has(Fault.SocUnknown) ? double.NaN
            : faults.Has(Fault.SocZero) ? 0
            : faults.Has(Fault.SocFrozen) ? frozenSocPercent
            : battery.SocPercent;
        return SocStepPercent > 0 ? Math.Round(percent / SocStepPercent) * SocStepPercent : percent;
    }

    public void Command(double setpointW)
    {
        SetpointW = setpointW;
        Drive();
    }

    /// <summary>0 s switches the timer off.</summary>
    public void RestartTimer(double seconds) => RevertAtMs = seconds > 0 ? nowMs + (long)(seconds * 1_000) : long.MaxValue;

    public void AdvanceTo(long timeMs)
    {
        while (Math.Min(RevertAtMs, secondMasterWritesAtMs) <= timeMs)
        {
            RunUntil(Math.Min(RevertAtMs, secondMasterWritesAtMs));
            if (nowMs == secondMasterWritesAtMs)
            {
                secondMasterWritesAtMs += SecondMastersPeriodMs;
                Inverter!.TakeForeignSetpoint(SecondMastersShare * battery.RatedW);
            }
            else
            {
                RevertAtMs = long.MaxValue;
                if (!Has(Fault.RevertTimerDead))
                {
                    Inverter!.Revert();
                }
            }
        }

        RunUntil(timeMs);
    }

    /// <summary>Call when a fault of its inverter or its BMS comes or goes.</summary>
    public void FaultChanged(Fault fault)
    {
        switch (fault)
        {
            case Fault.SocFrozen:
                frozenSocPercent = battery.SocPercent;
                break;
            case Fault.SecondMaster:
                secondMasterWritesAtMs = Has(fault) ? nowMs : long.MaxValue;
                break;
            case Fault.SlowRamp:
                battery.LimitRamp(Has(fault) ? battery.RatedW / SlowRampSeconds : double.PositiveInfinity);
                break;
        }

        Drive();
    }

    private void RunUntil(long timeMs)
    {
        battery.Advance((timeMs - nowMs) / 1_000.0);
        nowMs = timeMs;
    }

    private void Drive()
    {
        if (!Running)
        {
            battery.Trip();
        }
        else if (!Has(Fault.StuckPower))
        {
            battery.Command(Math.Clamp(Has(Fault.WrongSign) ? -SetpointW : SetpointW, -LimitW, LimitW));
        }
    }
}
