using FcrController.Judge;
using FcrController.Studies.Simulation;

namespace FcrController.Studies.ReserveMode;

/// <summary>What Annex 11.B asks for on one Time Step.</summary>
/// <param name="Mw">FCR Requested, positive to inject.</param>
internal readonly record struct Required(bool Alert, bool Critical, double Weight, double ZeroMeanMhz, double Mw);

/// <summary>Annex 11.B worked out from frequency and SoC alone. It shares no code with the controller that it checks.</summary>
internal sealed class ReserveModeRules(double volumeMw, double reservoirMwh, EnergyBand band)
{
    private const int TransitionSteps = Contract.ZeroMeanTimeSteps;
    private const double EqualWithinPercent = 1e-9;

    private readonly Queue<int> window = new();
    private long? beyond50SinceMs, beyond100SinceMs;
    private long nowMs, lastAlertMs;
    private int deviationMhz, weightSteps;
    private bool alert, served, rising;

    public double SocMinPercent { get; } = 100 * volumeMw * (TransitionSteps * Contract.TimeStep).TotalHours / reservoirMwh;

    public void Observe(long unixMs, int mhz)
    {
        (nowMs, deviationMhz) = (unixMs, mhz);
        var size = Math.Abs(mhz);
        beyond50SinceMs = size >= 50 ? beyond50SinceMs ?? unixMs : null;
        beyond100SinceMs = size >= 100 ? beyond100SinceMs ?? unixMs : null;
        alert = size >= 50 && (alert || size > 200 || HasLasted(beyond50SinceMs, minutes: 15) || HasLasted(beyond100SinceMs, minutes: 5));
        if (alert)
        {
            lastAlertMs = unixMs;
        }
    }

    public Required TakeTimeStep(double socPercent)
    {
        window.Enqueue(deviationMhz);
        if (window.Count > Contract.ZeroMeanTimeSteps)
        {
            window.Dequeue();
        }

        weightSteps = Math.Clamp(weightSteps + (rising ? 1 : -1), 0, TransitionSteps);
        var critical = Math.Min(socPercent, 100 - socPercent) <= SocMinPercent + EqualWithinPercent;
        var stillExcused = band.MarginPercent(socPercent) < 0 && nowMs - lastAlertMs <= Contract.RecoveryAfterAlert.TotalMilliseconds;
        served = (alert && HasLasted(beyond50SinceMs, minutes: 25)) || (served && stillExcused);
        rising = (alert && critical && served) || (rising && (alert || critical));

        var (weight, zeroMeanMhz) = ((double)weightSteps / TransitionSteps, deviationMhz - window.Average());
        var reactionMhz = (weight * zeroMeanMhz) + ((1 - weight) * deviationMhz);
        return new Required(alert, critical, weight, zeroMeanMhz, Contract.RequestedMw(volumeMw, reactionMhz));
    }

    private bool HasLasted(long? sinceMs, int minutes) => nowMs - sinceMs >= minutes * 60_000L;
}
