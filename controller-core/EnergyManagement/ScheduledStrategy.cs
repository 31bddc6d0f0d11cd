using FcrController.Core.Activation;
using FcrController.Core.EliaTests;
using FcrController.Core.Energy;
using FcrController.Core.SavedState;
using FcrController.Core.Schedules;

namespace FcrController.Core.EnergyManagement;

/// <summary>
/// At each quarter-hour's gate, one lead time before it, orders the smallest block that keeps the aim even if the frequency stays
/// 50 mHz off, either way, from now to the end of that quarter-hour. Reality is no worse than that, so the next gate never needs
/// more than the headroom: this is the proof that Annex 2.D asks for. Ordering no more than needed keeps trades low.
/// </summary>
internal sealed class ScheduledStrategy : BlockStrategy
{
    /// <summary>Blocks come in twentieths of the prequalified volume, so that none is too small to be worth a trade.</summary>
    private const int StepsPerVolume = 20;

    /// <summary>The grid leans no further for nine tenths of the time, and acting on that would only add trades.</summary>
    private const int UsualLeanMhz = 11;

    /// <summary>
    /// A mean of the last hour trails a lean that is still building, and blocks come a lead time later still. Both numbers are part of
    /// the strategy that Elia validates, so they stay. docs/judge.md has the evidence for them.
    /// </summary>
    private const int LeanGain = 2;

    private readonly ControllerSettings settings;
    private readonly Reservoir reservoir;
    private readonly VolumePlan volumes;
    private readonly TestRunner tests;
    private readonly FrequencyLean lean;
    private readonly EnergyAim aim;
    private readonly int[] orderedQuarters;
    private readonly int[] orderedW;

    public ScheduledStrategy(
        ControllerSettings settings, Reservoir reservoir, VolumePlan volumes, TestRunner tests, FrequencyLean lean,
        IControllerListener? listener)
        : base(settings, reservoir, listener)
    {
        this.settings = settings;
        this.reservoir = reservoir;
        this.volumes = volumes;
        this.tests = tests;
        this.lean = lean;
        aim = new EnergyAim(settings, reservoir, volumes, settings.LeadTimeMs + Contract.QuarterHourMs);

        // Twice the lead time, so that orders outlive a clock that is set back or a lead time that is shortened.
        var slots = (2 * settings.LeadTimeMs / Contract.QuarterHourMs) + 8;
        orderedQuarters = new int[slots];
        orderedW = new int[slots];
    }

    public override void Plan(long utcMs, long storedJ)
    {
        if (utcMs == Unknown.Wide)
        {
            return;
        }

        var earliestStartMs = utcMs + settings.LeadTimeMs;
        var startMs = Whole.RoundUp(earliestStartMs, Contract.QuarterHourMs);
        var quarter = QuarterHour.At(startMs);
        var lastChance = startMs - earliestStartMs < Contract.TimeStepMs;
        if (lastChance && BlockW(quarter) == 0 && !tests.StopsEnergyManagement(startMs, startMs + Contract.QuarterHourMs))
        {
            var blockW = SmallestBlockW(utcMs, quarter, storedJ);
            if (blockW != 0)
            {
                Book(quarter, blockW);
                Listener?.BlockOrdered(startMs, blockW);
            }
        }
    }

    public override void Save(StateWriter state)
    {
        base.Save(state);
        state.Write(orderedW.Length);
        for (var slot = 0; slot < orderedW.Length; slot++)
        {
            state.Write(orderedQuarters[slot]);
            state.Write(orderedW[slot]);
        }
    }

    public override void Restore(StateReader state)
    {
        base.Restore(state);
        for (var left = state.ReadCount(); left > 0; left--)
        {
            var quarter = state.ReadInt();
            var blockW = state.ReadInt();
            if (blockW != 0 && quarter >= 0)
            {
                Book(quarter, blockW);
            }
        }
    }

    public override int BlockW(int quarter) => orderedQuarters[Slot(quarter)] == quarter ? orderedW[Slot(quarter)] : 0;

    /// <summary>A closed block is forgotten, so a clock that is set back cannot deliver it twice.</summary>
    protected override void Close(int quarter, long blockDeliveredMj)
    {
        base.Close(quarter, blockDeliveredMj);
        if (orderedQuarters[Slot(quarter)] == quarter)
        {
            orderedW[Slot(quarter)] = 0;
        }
    }

    private int Slot(int quarter) => quarter % orderedW.Length;

    private void Book(int quarter, int blockW)
    {
        Close(orderedQuarters[Slot(quarter)], 0);
        orderedQuarters[Slot(quarter)] = quarter;
        orderedW[Slot(quarter)] = blockW;
        Refresh();
    }

    private int SmallestBlockW(long utcMs, int quarter, long storedJ)
    {
        var emptiestJ = storedJ;
        var fullestJ = storedJ;
        for (var before = QuarterHour.At(utcMs); before < quarter; before++)
        {
            var durationMs = Whole.Min(QuarterHour.StartUtcMs(before + 1) - utcMs, Contract.QuarterHourMs);
            emptiestJ += reservoir.ChangeJ(BlockW(before) - DriftW(before), durationMs);
            fullestJ += reservoir.ChangeJ(BlockW(before) + DriftW(before), durationMs);
        }

        aim.WorkOutFor(quarter);
        var atLeastW = reservoir.PowerForW(aim.LowJ - emptiestJ, Contract.QuarterHourMs) + DriftW(quarter);
        var atMostW = reservoir.PowerForW(aim.HighJ - fullestJ, Contract.QuarterHourMs) - DriftW(quarter);
        var stepW = Whole.Max(settings.FcrW / StepsPerVolume, 1);

        // A reservoir too small to be safe both ways heads for the middle.
        var blockW = atLeastW > atMostW
            ? (atLeastW + atMostW) / 2 / stepW * stepW
            : SmallestSafeW(atLeastW, atMostW, LeanW(utcMs, quarter), stepW);
        return (int)Whole.Clamp(blockW, -volumes.DischargeHeadroomW(quarter), volumes.ChargeHeadroomW(quarter));
    }

    /// <summary>A lean tightens the bound on its own side, but never past the other bound, so the proof stands.</summary>
    private static long SmallestSafeW(long atLeastW, long atMostW, long leanW, int stepW)
    {
        var roomW = Whole.Max(atMostW - atLeastW - stepW, 0);
        var lowestW = atLeastW + Whole.Clamp(-leanW, 0, roomW);
        var highestW = atMostW - Whole.Clamp(leanW, 0, roomW);
        return lowestW > 0 ? Whole.RoundUp(lowestW, stepW)
            : highestW < 0 ? -Whole.RoundUp(-highestW, stepW)
            : 0;
    }

    /// <summary>What the lean would charge, on top of the 50 mHz, until that quarter-hour ends; as the power of one block.</summary>
    private long LeanW(long utcMs, int quarter)
    {
        var lastingMhz = LeanGain * (lean.Mhz - Whole.Clamp(lean.Mhz, -UsualLeanMhz, UsualLeanMhz));
        var lastsMs = QuarterHour.StartUtcMs(quarter + 1) - utcMs;
        return -Droop.RequestedW(volumes.ExpectedW(quarter), lastingMhz) * lastsMs / Contract.QuarterHourMs;
    }

    private int DriftW(int quarter) => EnergyAim.EndlessResponseW(volumes.ExpectedW(quarter));
}
