using FcrController.Core.Energy;
using FcrController.Core.EnergyManagement;

namespace FcrController.Core.Activation;

/// <summary>
/// Inside the deadband a unit may give anything from nothing to the droop value (design note 7.2). This chooses the droop when it
/// moves SoC towards the middle, which saves trades, or when Elia could be judging a Frequency Variation, which saves penalties.
/// </summary>
internal sealed class ManagedDeadband(EnergyLimits limits, Strategy strategy)
{
    /// <summary>From this far out, a move to the other side of the deadband can be a Frequency Variation.</summary>
    private const int FarMhz = Contract.VariationMhz - Contract.WidestDeadbandMhz;

    /// <summary>From this far out, a move to anywhere inside it is one.</summary>
    private const int VeryFarMhz = Contract.VariationMhz + Contract.WidestDeadbandMhz;

    /// <summary>A variation of 60 s, and the 30 s after its peak (Annex 13.A).</summary>
    private const int JudgedSteps = 90_000 / Contract.TimeStepMs;

    /// <summary>SoC moves slowly, and adding up the order book is too dear for every Time Step.</summary>
    private const int StepsPerChoice = 15;

    // For how many more Time Steps each side of the deadband could be judged.
    private int highStepsLeft;
    private int lowStepsLeft;

    private int stepsUntilChoice;
    private long wantedJ;

    public void TakeTimeStep(int deviationMhz, long storedJ)
    {
        var mhz = deviationMhz == Unknown.Value ? 0 : deviationMhz;
        highStepsLeft = mhz is <= -FarMhz or >= VeryFarMhz ? JudgedSteps : CountDown(highStepsLeft);
        lowStepsLeft = mhz is >= FarMhz or <= -VeryFarMhz ? JudgedSteps : CountDown(lowStepsLeft);
        if (storedJ != Unknown.Wide && --stepsUntilChoice <= 0)
        {
            stepsUntilChoice = StepsPerChoice;
            wantedJ = limits.MiddleJ - storedJ - strategy.OrderedJ();
        }
    }

    /// <summary>A high frequency charges the battery.</summary>
    public bool FollowsDroop(int deviationMhz) => deviationMhz > 0 ? highStepsLeft > 0 || wantedJ > 0 : lowStepsLeft > 0 || wantedJ < 0;

    private static int CountDown(int steps) => steps > 0 ? steps - 1 : 0;
}
