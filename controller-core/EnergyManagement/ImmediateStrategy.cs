using FcrController.Core.Energy;
using FcrController.Core.Schedules;

namespace FcrController.Core.EnergyManagement;

/// <summary>
/// Uses all the headroom as soon as a quarter-hour at 50 mHz could breach the aim, until a further quarter-hour's worth is regained.
/// </summary>
internal sealed class ImmediateStrategy(ControllerSettings settings, Reservoir reservoir, VolumePlan volumes) : Strategy
{
    /// <summary>The schedule may change at any time; the aim is too dear to work out on every Time Step.</summary>
    private const int TimeStepsPerAim = 30;

    private readonly EnergyAim aim = new(settings, reservoir, volumes, Contract.QuarterHourMs);
    private int timeStepsUntilAim;
    private int chargeW;
    private int dischargeW;
    private long lowJ;
    private long highJ;
    private long regainJ;
    private int powerW;

    public override int PowerW => powerW;

    public override void Plan(long utcMs, long storedJ)
    {
        if (--timeStepsUntilAim <= 0)
        {
            timeStepsUntilAim = TimeStepsPerAim;
            Aim(QuarterHour.At(utcMs));
        }

        powerW = storedJ < lowJ + (powerW > 0 ? regainJ : 0) ? chargeW
            : storedJ > highJ - (powerW < 0 ? regainJ : 0) ? -dischargeW
            : 0;
    }

    private void Aim(int quarter)
    {
        aim.WorkOutFor(quarter);
        chargeW = volumes.ChargeHeadroomW(quarter);
        dischargeW = volumes.DischargeHeadroomW(quarter);
        var driftW = EnergyAim.EndlessResponseW(volumes.ExpectedW(quarter));

        // The two thresholds stay apart even in a reservoir too small for them, or the power would flip every few seconds.
        var widenJ = Whole.Max((reservoir.CapacityJ / 10) - (aim.HighJ - aim.LowJ), 0) / 2;
        var quarterWidthJ = (aim.HighJ - aim.LowJ + (2 * widenJ)) / 4;
        lowJ = aim.LowJ - widenJ + Whole.Min(-reservoir.ChangeJ(-driftW, Contract.QuarterHourMs), quarterWidthJ);
        highJ = aim.HighJ + widenJ - Whole.Min(reservoir.ChangeJ(driftW, Contract.QuarterHourMs), quarterWidthJ);
        regainJ = Whole.Min(reservoir.ChangeJ(EnergyAim.EndlessResponseW(settings.FcrW), Contract.QuarterHourMs), quarterWidthJ);
    }
}
