using FcrController.Bench.Faults;
using FcrController.Site.Modbus;
using FcrController.Site.Registers;

namespace FcrController.Bench.Devices;

/// <summary>
/// The active power points of SunSpec model 704, written from the model and not from the controller's map. A setpoint has no effect
/// until WSetEna, and only a write of the setpoint or of WSetRvrtTms restarts the revert timer.
/// </summary>
/// <param name="at">The address of the model's ID register.</param>
internal sealed class SunSpecControls(RegisterTable table, int at, Plant plant)
{
    public const int Model = 704;
    public const int Length = 65;

    // The points' offsets, under the model's names.
    private const int WSetEna = 22;
    private const int WSetMod = 23;
    private const int WSet = 24;
    private const int WSetRvrt = 26;
    private const int WSetPct = 28;
    private const int WSetPctRvrt = 29;
    private const int WSetEnaRvrt = 30;
    private const int WSetRvrtTms = 31;
    private const int WSetRvrtRem = 33;
    private const int WSetSf = 55;
    private const int WSetPctSf = 56;

    private const int Writable = WSetRvrtRem - WSetEna;
    private const int ModeWatts = 1;
    private const RegisterType Signed = RegisterType.Int16;
    private const RegisterType SignedWide = RegisterType.Int32;
    private const RegisterType Wide = RegisterType.UInt32;

    private bool hasWatts;
    private bool hasTimer;
    private bool refusesWhatItLacks;

    private double WattsPerCount => Math.Pow(10, table.Get(at + WSetSf, Signed) - (plant.Has(Fault.IgnoreScaleFactor) ? 1 : 0));

    private double WattsPerPercentCount => Math.Pow(10, table.Get(at + WSetPctSf, Signed)) / 100 * plant.Battery.RatedW;

    private bool InWatts => hasWatts && table.Get(at + WSetMod) == ModeWatts;

    /// <summary>Takes the registers as a real device had them. What reads as not implemented cannot be written.</summary>
    public void Adopt()
    {
        table.Declare(at + WSetEna, Writable, canWrite: true);
        hasWatts = table.Get(at + WSet, SignedWide) != int.MinValue;
        hasTimer = table.Get(at + WSetRvrtTms, Wide) != uint.MaxValue;
        refusesWhatItLacks = true;
        Obey();
    }

    /// <summary>Disabled, in per cent, and with no timer: a controller must set all three.</summary>
    public void PutDefaults(FaultSet faults)
    {
        table.Declare(at + WSetEna, Writable, canWrite: true);
        table.CopyFrom(at + WSetEna, Writable, new int[Writable]);
        refusesWhatItLacks = faults.Has(Fault.BareControls);
        hasWatts = !refusesWhatItLacks && !faults.Has(Fault.PercentOnly);
        hasTimer = !refusesWhatItLacks && !faults.Has(Fault.NoRevertTimer);
        table.Put(at + WSetPctSf, -1, Signed);
        table.Put(at + WSetPct, refusesWhatItLacks ? -1_000 : 0, Signed);
        PutScaleFactor(faults);
        MarkWhatItLacks();
        plant.RestartTimer(0);
        Obey();
    }

    /// <summary>A device that changes its scale factor keeps its setpoint's watts.</summary>
    public void Rescale(FaultSet faults, double countsPerOldCount)
    {
        PutScaleFactor(faults);
        table.Put(at + WSet, table.Get(at + WSet, SignedWide) * countsPerOldCount, SignedWide);
        MarkWhatItLacks();
    }

    public void Refresh(long nowMs)
    {
        if (hasTimer)
        {
            table.Put(at + WSetRvrtRem, plant.RevertAtMs == long.MaxValue ? 0 : (plant.RevertAtMs - nowMs) / 1_000.0, Wide);
        }
    }

    public bool Touches(int address, int count) => Touches(address, count, 0, Length + 2);

    public bool TouchesSetpoint(int address, int count) => Touches(address, count, WSet, 2) || Touches(address, count, WSetPct, 1);

    public int Vet(int address, ReadOnlySpan<int> values)
    {
        if (!refusesWhatItLacks)
        {
            return Outcome.Done;
        }

        var count = values.Length;
        if ((!hasWatts && Touches(address, count, WSet, 4))
            || (!hasTimer && (Touches(address, count, WSetRvrt, 2) || Touches(address, count, WSetPctRvrt, 4))))
        {
            return Outcome.IllegalAddress;
        }

        var asksForWatts = Touches(address, count, WSetMod, 1) && values[at + WSetMod - address] == ModeWatts;
        return asksForWatts && !hasWatts ? Outcome.IllegalValue : Outcome.Done;
    }

    public void Written(int address, int count)
    {
        if (!Touches(address, count))
        {
            return;
        }

        if (plant.Has(Fault.RevertTimerStuck))
        {
            table.Put(at + WSetRvrtTms, 3_600, Wide);
        }

        MarkWhatItLacks();
        var setsPower = (hasWatts && Touches(address, count, WSet, 2)) || Touches(address, count, WSetPct, 1);
        if (setsPower || Touches(address, count, WSetRvrtTms, 2))
        {
            plant.RestartTimer(hasTimer && table.Get(at + WSetEnaRvrt) == 1 ? table.Get(at + WSetRvrtTms, Wide) : 0);
        }

        Obey();
    }

    /// <summary>The setpoints take their revert values.</summary>
    public void Revert()
    {
        table.Put(at + WSet, table.Get(at + WSetRvrt, SignedWide), SignedWide);
        table.Put(at + WSetPct, table.Get(at + WSetPctRvrt, Signed), Signed);
        MarkWhatItLacks();
        Obey();
    }

    /// <summary>The other client leaves mode and enable as they are.</summary>
    public void TakeForeignSetpoint(double setpointW)
    {
        if (InWatts)
        {
            table.Put(at + WSet, -setpointW / WattsPerCount, SignedWide);
            Written(at + WSet, 2);
        }
        else
        {
            table.Put(at + WSetPct, -setpointW / WattsPerPercentCount, Signed);
            Written(at + WSetPct, 1);
        }
    }

    private bool Touches(int address, int count, int offset, int length) => address < at + offset + length && at + offset < address + count;

    /// <summary>Some devices give a factor for a WSet that they lack.</summary>
    private void PutScaleFactor(FaultSet faults)
    {
        var raised = faults.Has(Fault.ScaleFactorChange) || faults.Has(Fault.IgnoreScaleFactor);
        table.Put(at + WSetSf, faults.Has(Fault.PercentOnly) ? double.NaN : raised ? 2 : 1, Signed);
    }

    private void MarkWhatItLacks()
    {
        if (!hasWatts)
        {
            table.Put(at + WSet, double.NaN, SignedWide);
            table.Put(at + WSetRvrt, double.NaN, SignedWide);
        }

        if (!hasTimer)
        {
            table.Put(at + WSetRvrt, double.NaN, SignedWide);
            table.Put(at + WSetPctRvrt, double.NaN, Signed);
            table.Put(at + WSetEnaRvrt, double.NaN);
            table.Put(at + WSetRvrtTms, double.NaN, Wide);
            table.Put(at + WSetRvrtRem, double.NaN, Wide);
        }
    }

    /// <summary>SunSpec counts injection as positive.</summary>
    private void Obey()
    {
        var injectionW = table.Get(at + WSetEna) != 1 ? 0
            : InWatts ? table.Get(at + WSet, SignedWide, plant.Has(Fault.WordOrder)) * WattsPerCount
            : table.Get(at + WSetPct, Signed) * WattsPerPercentCount;
        plant.Command(0 - injectionW);
    }
}
