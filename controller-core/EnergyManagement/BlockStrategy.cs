using FcrController.Core.Energy;
using FcrController.Core.SavedState;
using FcrController.Core.Schedules;

namespace FcrController.Core.EnergyManagement;

/// <summary>Delivers traded quarter-hour blocks and reports each that falls short, since that burdens a third party (Annex 2.D).</summary>
internal abstract class BlockStrategy(ControllerSettings settings, Reservoir reservoir, IControllerListener? listener) : Strategy
{
    /// <summary>A day of lead time and a little more. It bounds the work after a long stop or a jump of the clock.</summary>
    protected const int FurthestQuarters = (ControllerSettings.LongestLeadTimeMs / Contract.QuarterHourMs) + 2;

    private int currentQuarter = Unknown.Value;
    private bool clockKnown;
    private int currentW;
    private long deliveredMj;

    public override int PowerW => clockKnown ? currentW : 0;

    protected IControllerListener? Listener => listener;

    public override void PassTime(int quarter, long elapsedMs, int appliedW)
    {
        deliveredMj += appliedW * elapsedMs;
        clockKnown = quarter != Unknown.Value;
        if (clockKnown && quarter != currentQuarter)
        {
            CloseQuartersBefore(quarter);
            currentQuarter = quarter;
            deliveredMj = 0;
            Refresh();
        }
    }

    public override bool WillMove(bool charging)
    {
        for (var ahead = 0; clockKnown && ahead < FurthestQuarters; ahead++)
        {
            var blockW = BlockW(currentQuarter + ahead);
            if (charging ? blockW > 0 : blockW < 0)
            {
                return true;
            }
        }

        return false;
    }

    public override long OrderedJ()
    {
        if (!clockKnown)
        {
            return 0;
        }

        var orderedJ = reservoir.AfterLosses((((long)currentW * Contract.QuarterHourMs) - deliveredMj) / 1_000);
        for (var ahead = (settings.LeadTimeMs / Contract.QuarterHourMs) + 1; ahead > 0; ahead--)
        {
            orderedJ += reservoir.ChangeJ(BlockW(currentQuarter + ahead), Contract.QuarterHourMs);
        }

        return orderedJ;
    }

    public override void Save(StateWriter state)
    {
        state.Write(currentQuarter);
        state.Write(deliveredMj);
    }

    public override void Restore(StateReader state)
    {
        currentQuarter = state.ReadInt();
        deliveredMj = state.ReadLong();
        Refresh();
    }

    /// <summary>Call when the block of the present quarter-hour may have changed.</summary>
    protected void Refresh() => currentW = currentQuarter == Unknown.Value ? 0 : BlockW(currentQuarter);

    protected virtual void Close(int quarter, long blockDeliveredMj)
    {
        var blockW = BlockW(quarter);
        var missingMj = ((long)blockW * Contract.QuarterHourMs) - blockDeliveredMj;

        // A block starts with the first step inside it, so up to one Time Step of it is no shortfall.
        if (blockW != 0 && missingMj / blockW > Contract.TimeStepMs)
        {
            listener?.BlockUndelivered(QuarterHour.StartUtcMs(quarter), blockW, missingMj / 1_000);
        }
    }

    private void CloseQuartersBefore(int quarter)
    {
        if (currentQuarter == Unknown.Value)
        {
            return;
        }

        Close(currentQuarter, deliveredMj);
        for (var missed = currentQuarter + 1; missed < quarter && missed <= currentQuarter + FurthestQuarters; missed++)
        {
            Close(missed, 0);
        }
    }
}
