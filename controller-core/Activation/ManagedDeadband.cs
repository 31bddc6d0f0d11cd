using FcrController.Core.Energy;
using FcrController.Core.EnergyManagement;

namespace FcrController.Core.Activation;

/// <summary>
/// Inside the deadband a unit may give anything from nothing to the droop value (design note 7.2). This chooses the droop when it
/// moves SoC towards the middle, which saves trades, or when Elia could be judging a Frequency Variation, which saves penalties.
/// </summary>
internal sealed class ManagedDeadband(EnergyLimits limits, Strategy strategy)
{
    /// <summary>A variation that ends inside the deadband began at least this far out.</summary>
    private const int FarMhz = Contract.VariationMhz - Contract.WidestDeadbandMhz;

    /// <summary>A variation of 60 s, and the 30 s after its peak (Annex 13.A).</summary>
    private const int JudgedSteps = 90_000 / Contract.TimeStepMs;

    /// <summary>SoC moves slowly, and adding up the order book is too dear for every Time Step.</summary>
    private const int StepsPerChoice = 15;

    private int judgedStepsLeft;
    private int stepsUntilChoice;
    private long wantedJ;

    public void TakeTimeStep(int deviationMhz, long storedJ)
    {
        if (deviationMhz != Unknown.Value && (deviationMhz >= FarMhz || deviationMhz <= -FarMhz))
        {
            judgedStepsLeft = JudgedSteps;
        }
        else if (judgedStepsLeft > 0)
        {
            judgedStepsLeft--;
        }

        if (storedJ != Unknown.Wide && --stepsUntilChoice <= 0)
        {
            stepsUntilChoice = StepsPerChoice;
            wantedJ = limits.MiddleJ - storedJ - strategy.OrderedJ();
        }
    }

    /// <summary>A high frequency charges the battery.</summary>
    public bool FollowsDroop(int deviationMhz) => judgedStepsLeft > 0 || (deviationMhz > 0 ? wantedJ > 0 : wantedJ < 0);
}
