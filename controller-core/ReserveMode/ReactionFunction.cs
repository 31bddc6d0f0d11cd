using FcrController.Core.Activation;
using FcrController.Core.SavedState;

namespace FcrController.Core.ReserveMode;

/// <summary>
/// f_reaction, with its weight T and the zero-mean frequency (Annex 11.B). Both move on Time Steps only,
/// which is why a meter's rate cannot change an answer.
/// </summary>
internal sealed class ReactionFunction(int transitionMs)
{
    private const int FullWeightPpm = 1_000_000;

    private readonly StepWindow deviations = new(transitionMs / Contract.TimeStepMs);
    private int weightMs;

    // Of the deviations in that window that are known.
    private long sumMhz;
    private int count;

    /// <summary>T's direction. It outlasts its cause, so T may turn round but never jumps.</summary>
    public bool Rising { get; set; }

    public int WeightPpm { get; private set; }

    public OperatingMode Mode =>
        Rising ? (weightMs == transitionMs ? OperatingMode.Reserve : OperatingMode.EnteringReserve)
        : weightMs == 0 ? OperatingMode.Normal : OperatingMode.LeavingReserve;

    public void AdvanceOneTimeStep(int deviationMhz)
    {
        Recount(deviations.Add(deviationMhz), deviationMhz);
        if (Rising || weightMs > 0)
        {
            SetWeight(weightMs + (Rising ? Contract.TimeStepMs : -Contract.TimeStepMs));
        }
    }

    /// <summary>For a sample that arrives in the very millisecond of a Time Step already taken.</summary>
    public void CorrectTimeStep(int deviationMhz) => Recount(deviations.ReplaceNewest(deviationMhz), deviationMhz);

    /// <summary>The printed formula divides by t_FAT; its text says average, so we divide by the count.</summary>
    public int ZeroMeanMhz(int deviationMhz)
    {
        // Any real frequency fits 32 bits, which divide faster than 64.
        var spreadMhz = (int)Whole.Clamp(((long)deviationMhz * count) - sumMhz, -int.MaxValue / 2, int.MaxValue / 2);
        return count == 0 ? 0 : (spreadMhz + ((spreadMhz < 0 ? -count : count) / 2)) / count;
    }

    public int ReactionMhz(int deviationMhz) => weightMs == 0
        ? deviationMhz
        : (int)Whole.DivideRounded(
            ((long)ZeroMeanMhz(deviationMhz) * weightMs) + ((long)deviationMhz * (transitionMs - weightMs)), transitionMs);

    public void Reset()
    {
        Rising = false;
        SetWeight(0);
    }

    public void Save(StateWriter state)
    {
        state.Write(Rising);
        state.Write(WeightPpm);
        deviations.Save(state);
    }

    public void Restore(StateReader state)
    {
        Rising = state.ReadBool();
        SetWeight((int)Whole.DivideRounded((long)state.ReadInt() * transitionMs, FullWeightPpm));
        for (var left = state.ReadCount(); left > 0; left--)
        {
            var deviationMhz = state.ReadInt();
            Recount(deviations.Add(deviationMhz), deviationMhz);
        }
    }

    private void Recount(int droppedMhz, int addedMhz)
    {
        if (droppedMhz != Unknown.Value)
        {
            sumMhz -= droppedMhz;
            count--;
        }

        if (addedMhz != Unknown.Value)
        {
            sumMhz += addedMhz;
            count++;
        }
    }

    private void SetWeight(int ms)
    {
        weightMs = Whole.Clamp(ms, 0, transitionMs);
        WeightPpm = (int)Whole.DivideRounded((long)weightMs * FullWeightPpm, transitionMs);
    }
}
