using FcrController.Core.SavedState;

namespace FcrController.Core.EnergyManagement;

/// <summary>Which way the frequency has leaned of late: its mean, in which the last hour weighs most.</summary>
internal sealed class FrequencyLean
{
    /// <summary>Trading schedules change on the hour, and a shorter mean would take that swing for a lean.</summary>
    private const int MemorySteps = 3_600_000 / Contract.TimeStepMs;

    /// <summary>Fine enough for one Time Step's share of a single mHz.</summary>
    private const int UnitsPerMhz = 100_000;

    private int units;

    public int Mhz => units / UnitsPerMhz;

    /// <summary>An incident counts as the edge of Normal State: it says little about the hours to come.</summary>
    public void TakeTimeStep(int deviationMhz)
    {
        const int edgeMhz = Contract.StandardRangeMhz;
        var limitedMhz = deviationMhz == Unknown.Value ? 0 : Whole.Clamp(deviationMhz, -edgeMhz, edgeMhz);
        units += ((limitedMhz * UnitsPerMhz) - units) / MemorySteps;
    }

    public void Reset() => units = 0;

    public void Save(StateWriter state) => state.Write(units);

    public void Restore(StateReader state) => units = state.ReadInt();
}
