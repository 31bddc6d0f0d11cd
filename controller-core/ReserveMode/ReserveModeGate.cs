using FcrController.Core.Activation;
using FcrController.Core.Energy;
using FcrController.Core.SavedState;

namespace FcrController.Core.ReserveMode;

/// <summary>Decides when the weight T rises and when it falls: Annex 11.B, and the design note's footnote 15 for the 25 minutes.</summary>
internal sealed class ReserveModeGate(ControllerSettings settings, AlertTracker alert, EnergyLimits limits, ReactionFunction reaction)
{
    /// <summary>
    /// The minimum activation has been given. It cannot be owed again before the reservoir has had its chance to recover
    /// (Art. II.11.9), however briefly the frequency dips under 50 mHz.
    /// </summary>
    private bool served;

    public void TakeTimeStep(long stepMs, long storedJ)
    {
        if (!settings.ReserveMode)
        {
            reaction.Rising = false;
            return;
        }

        if (storedJ == Unknown.Wide || !(alert.Alert || served || reaction.Rising))
        {
            return;
        }

        if (alert.Alert && alert.DeviationHasLasted(stepMs, settings.MinimumActivationMs))
        {
            served = true;
        }
        else if (limits.InsideBand(storedJ) || (!alert.Alert && !alert.Recovering(stepMs)))
        {
            served = false;
        }

        var critical = limits.IsCritical(storedJ);
        if (alert.Alert && critical && served)
        {
            reaction.Rising = true;
        }
        else if (!alert.Alert && !critical)
        {
            reaction.Rising = false;
        }
    }

    public void Save(StateWriter state) => state.Write(served);

    public void Restore(StateReader state) => served = state.ReadBool();
}
