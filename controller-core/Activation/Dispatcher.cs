using FcrController.Core.Energy;
using FcrController.Core.EnergyManagement;

namespace FcrController.Core.Activation;

/// <summary>Adds energy management and the outside setpoint to the FCR response, as far as power and energy allow.</summary>
internal sealed class Dispatcher(ControllerSettings settings, Reservoir reservoir, EnergyLimits limits, Decision decision)
{
    private readonly PowerBudget budget = new();
    private readonly BlockGuard blocks = new(limits);
    private readonly OutsideSetpointGuard outside = new(reservoir, limits);
    private int managementW;
    private int afrrW;
    private int restW;

    /// <summary>What energy management really got at the last step.</summary>
    public int AppliedManagementW => budget.ManagementW;

    /// <summary>What the battery can take at this step, as a magnitude.</summary>
    public int ChargeLimitW { get; private set; }

    public int DischargeLimitW { get; private set; }

    public void TakeTimeStep(bool inEvent) => outside.TakeTimeStep(inEvent, decision.ResponseW);

    /// <summary>For a step in a test, or at which the unit cannot deliver.</summary>
    public void AdmitNothing() => managementW = afrrW = restW = 0;

    public void Admit(int wishedManagementW, int quarter, bool onTimeStep, ControllerInputs inputs)
    {
        if (wishedManagementW == 0 && inputs.OutsideW == 0 && outside.IsIdle)
        {
            AdmitNothing();
            return;
        }

        var headroomW = Whole.Max(settings.RatedW - limits.VolumeW, 0);
        var fittingW =
            Whole.Clamp(wishedManagementW, Whole.Min(limits.Afrr.UpW - headroomW, 0), Whole.Max(headroomW - limits.Afrr.DownW, 0));
        blocks.Watch(fittingW, quarter, onTimeStep, inputs.DeviationMhz, decision.StoredJ);
        managementW = blocks.IsCut ? 0 : fittingW;
        outside.Divide(inputs.OutsideW, decision.StoredJ);
        afrrW = Whole.Clamp(outside.ReservedW, -headroomW - managementW, headroomW - managementW);
        restW = Whole.Clamp(outside.RestW, -headroomW - managementW - afrrW, headroomW - managementW - afrrW);
    }

    /// <param name="responseW">The FCR that we want to give, positive to inject.</param>
    /// <param name="owedW">The part of it that the contract asks. Only that counts as undelivered when a limit cuts it.</param>
    public void Command(int responseW, int owedW, ControllerInputs inputs)
    {
        ChargeLimitW = decision.StoredJ == reservoir.CapacityJ ? 0 : WithinRating(inputs.ChargeLimitW);
        DischargeLimitW = decision.StoredJ == 0 ? 0 : WithinRating(inputs.DischargeLimitW);
        budget.Fit(-responseW, afrrW, managementW, restW, ChargeLimitW, DischargeLimitW);
        var givenW = -budget.FcrW;
        var otherW = budget.ManagementW + budget.OutsideW;
        decision.ResponseW = givenW;
        decision.UndeliveredW = givenW == responseW ? 0 : Whole.Max(Whole.Abs(owedW) - Whole.Abs(givenW), 0);
        decision.OutsideW = budget.OutsideW;
        decision.ChargeDischargeW = otherW;
        decision.SetpointW = otherW - givenW;
    }

    private int WithinRating(int limitW) => limitW < 0 ? 0 : Whole.Min(limitW, settings.RatedW);
}
