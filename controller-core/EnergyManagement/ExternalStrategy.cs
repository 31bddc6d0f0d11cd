using FcrController.Core.Energy;
using FcrController.Core.Schedules;

namespace FcrController.Core.EnergyManagement;

/// <summary>The provider decides the blocks.</summary>
internal sealed class ExternalStrategy(ControllerSettings settings, Reservoir reservoir, IControllerListener? listener)
    : BlockStrategy(settings, reservoir, listener)
{
    private Timetable blocks = new(0);

    public void Use(Timetable traded)
    {
        blocks = traded;
        Refresh();
    }

    public override int BlockW(int quarter) => blocks.PowerInQuarterW(quarter);
}
