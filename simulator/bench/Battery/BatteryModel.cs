using FcrController.Core;
using FcrController.SiteFile.Sections;

namespace FcrController.Bench.Battery;

/// <summary>
/// An inverter on a reservoir with losses. Power is positive when charging. It stops by itself at empty and full.
/// It does its own arithmetic, so that it can disagree with the controller.
/// </summary>
internal sealed class BatteryModel
{
    private readonly Queue<(double DueSeconds, double PowerW)> delayed = new();
    private readonly ModelSettings flaws;
    private readonly Gaussian noise;
    private readonly double chargeEfficiency;
    private readonly double lagSeconds;
    private readonly double limitW;
    private readonly bool isLinear;
    private double rampW;
    private double nowSeconds;
    private double commandedW;
    private double targetW;

    /// <param name="powerShare">This battery's part of the site's power, as <paramref name="energyShare"/> is of its energy.</param>
    public BatteryModel(
        ControllerSettings site, ModelSettings flaws, double socPercent, int seed = 1, double powerShare = 1, double energyShare = 1)
    {
        this.flaws = flaws;
        noise = new Gaussian(seed);
        RatedW = site.RatedW * powerShare;
        CapacityJ = site.CapacityJ * energyShare;
        StoredJ = CapacityJ * socPercent / 100;
        chargeEfficiency = site.ChargeEfficiencyBp / 10_000.0;
        DrawPerDischarge = 10_000.0 / site.DischargeEfficiencyBp;
        lagSeconds = flaws.LagSeconds ?? 0;
        limitW = Math.Min(RatedW, flaws.PowerLimitMw * 1e6 * powerShare);
        LimitRamp(double.PositiveInfinity);
        isLinear = flaws.GainErrorPercent == 0 && flaws.NonlinearityPercent == 0;
    }

    /// <summary>It has no delay, lag or ramp.</summary>
    public bool IsInstant { get; private set; }

    public double RatedW { get; }

    public double CapacityJ { get; }

    /// <summary>What leaves the reservoir for each joule that reaches the grid.</summary>
    public double DrawPerDischarge { get; }

    public double StoredJ { get; set; }

    public double SocPercent => 100 * StoredJ / CapacityJ;

    /// <summary>At the inverter's terminals, now.</summary>
    public double PowerW { get; private set; }

    /// <summary>All the energy that has entered or left the reservoir.</summary>
    public double ThroughputJ { get; private set; }

    /// <summary>The energy at the terminals that an empty or full reservoir refused between two commands.</summary>
    public double RefusedJ { get; private set; }

    /// <summary>What the meter at the Delivery Point reads: with the auxiliary load, and fresh noise at each call.</summary>
    public double MeasureW() => PowerW + (flaws.AuxiliaryMw * 1e6) + (flaws.NoiseMw == 0 ? 0 : flaws.NoiseMw * 1e6 * noise.Next());

    /// <summary>An ideal inverter is at the new power at once.</summary>
    public void Command(double setpointW)
    {
        if (IsInstant)
        {
            targetW = Distort(setpointW);
            PowerW = Possible(targetW);
        }
        else if (setpointW != commandedW)
        {
            delayed.Enqueue((nowSeconds + flaws.DelaySeconds, Distort(setpointW)));
        }

        commandedW = setpointW;
    }

    /// <summary>From now on power moves at most this fast, or at the model's own ramp if that is slower.</summary>
    public void LimitRamp(double wattsPerSecond)
    {
        rampW = Math.Min(wattsPerSecond, flaws.RampMwPerSecond * 1e6);
        IsInstant = flaws.DelaySeconds == 0 && lagSeconds == 0 && double.IsPositiveInfinity(rampW);
    }

    /// <summary>The contactor opens: no power, at once.</summary>
    public void Trip()
    {
        delayed.Clear();
        PowerW = targetW = commandedW = 0;
    }

    public void Advance(double seconds)
    {
        if (IsInstant)
        {
            Store(PowerW * seconds);
            return;
        }

        var endSeconds = nowSeconds + seconds;
        while (delayed.TryPeek(out var next) && next.DueSeconds <= endSeconds)
        {
            Follow(next.DueSeconds - nowSeconds);
            targetW = delayed.Dequeue().PowerW;
        }

        Follow(endSeconds - nowSeconds);
    }

    private double Distort(double setpointW)
    {
        var powerW = setpointW;
        if (!isLinear)
        {
            var load = Math.Min(Math.Abs(setpointW) / RatedW, 1);
            var sagW = flaws.NonlinearityPercent / 100 * RatedW * 4 * load * (1 - load);
            powerW = (setpointW - (Math.Sign(setpointW) * sagW)) * (1 + (flaws.GainErrorPercent / 100));
        }

        return powerW > limitW ? limitW : powerW < -limitW ? -limitW : powerW;
    }

    private double Possible(double powerW) => (powerW > 0 ? StoredJ < CapacityJ : StoredJ > 0) ? powerW : 0;

    /// <summary>Solved exactly: at the ramp limit for as long as the lag would be faster, then by the lag.</summary>
    private void Follow(double seconds)
    {
        nowSeconds += seconds;
        var gapW = targetW - PowerW;
        var rampSeconds = double.IsPositiveInfinity(rampW) ? 0 : Math.Clamp((Math.Abs(gapW) / rampW) - lagSeconds, 0, seconds);
        var rampedW = rampSeconds == 0 ? 0 : Math.Sign(gapW) * rampW * rampSeconds;
        var energyJ = (PowerW + (rampedW / 2)) * rampSeconds;

        var restSeconds = seconds - rampSeconds;
        var restGapW = gapW - rampedW;
        var leftW = lagSeconds > 0 ? restGapW * Math.Exp(-restSeconds / lagSeconds) : restSeconds > 0 ? 0 : restGapW;
        PowerW = targetW - leftW;
        Store(energyJ + (targetW * restSeconds) - (lagSeconds * (restGapW - leftW)));
    }

    private void Store(double atTerminalsJ)
    {
        var factor = atTerminalsJ > 0 ? chargeEfficiency : DrawPerDischarge;
        var wantedJ = StoredJ + (atTerminalsJ * factor);
        var storedJ = wantedJ;
        if (wantedJ <= 0 || wantedJ >= CapacityJ)
        {
            storedJ = wantedJ <= 0 ? 0 : CapacityJ;
            RefusedJ += Math.Abs(wantedJ - storedJ) / factor;
            if ((storedJ == 0) == (PowerW < 0))
            {
                PowerW = 0;
            }
        }

        ThroughputJ += Math.Abs(storedJ - StoredJ);
        StoredJ = storedJ;
    }
}
