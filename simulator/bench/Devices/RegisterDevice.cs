using FcrController.Bench.Faults;
using FcrController.Site.Modbus;
using FcrController.Site.Settings;

namespace FcrController.Bench.Devices;

/// <summary>A Modbus device: its registers, and the faults of the wire, the protocol and the replies that any of them can have.</summary>
internal abstract class RegisterDevice(string subject, DeviceSettings settings, Grid grid)
    : BenchDevice(subject, settings.Link, grid), IRegisterBank
{
    /// <summary>What any device that takes a setpoint can get wrong.</summary>
    protected static readonly FaultSet InverterFaults = FaultSet.Of(
        Fault.RefuseWrites, Fault.RefuseSetpoint, Fault.RefuseLongWrites, Fault.Function16Only, Fault.IgnoreWrites, Fault.SecondMaster,
        Fault.RevertTimerDead, Fault.WrongSign, Fault.Trip, Fault.QuietTrip, Fault.LocalStop, Fault.StuckPower,
        Fault.SlowRamp, Fault.Derate);

    protected static readonly FaultSet SocFaults = FaultSet.Of(Fault.SocUnknown, Fault.SocZero, Fault.SocFrozen);

    private const int StaleForMs = 15_000;

    /// <summary>Both ends count whole milliseconds.</summary>
    private const int ClockGrainMs = 2;

    private readonly List<RegisterTable> units = [];
    private long copiedMs;
    private long restsUntilMs;
    private bool owesGlitch;

    public DeviceSettings Settings => settings;

    /// <summary>Write requests that it has acknowledged.</summary>
    public long Writes { get; private set; }

    /// <summary>The device that answers in its place under <see cref="Fault.Alias"/>.</summary>
    public RegisterDevice? Original { get; set; }

    protected FaultSet ModbusFaults => LinkFaults
        | FaultSet.Of(Fault.HalfHeader, Fault.LateReply, Fault.DeadSocket, Fault.Reboot, Fault.Stale, Fault.Blank, Fault.Glitch)
        | (Original == null ? default : FaultSet.Of(Fault.Alias));

    public bool Serves(int unit) => FindTable(unit) != null;

    public int Read(int unit, int function, int address, int count, int[] values)
    {
        if (Has(Fault.Alias))
        {
            return Original!.Read(Original.Settings.Unit, function, address, count, values);
        }

        if (!TryBeginRequest())
        {
            return Outcome.Busy;
        }

        var table = Table(unit);
        if (!table.Holds(address, count, forWriting: false))
        {
            return Outcome.IllegalAddress;
        }

        WasRead();
        Refresh(address, count);
        if (Has(Fault.Stale) && !Has(Fault.Frozen) && Grid.NowMs - copiedMs >= StaleForMs)
        {
            KeepCopy();
        }

        table.CopyTo(address, count, values, fromKeptCopy: Has(Fault.Stale) || Has(Fault.Frozen));
        if (!Faults.IsEmpty)
        {
            Spoil(table, address, values.AsSpan(0, count));
        }

        return Outcome.Done;
    }

    public int Write(int unit, int function, int address, int count, int[] values)
    {
        if (Has(Fault.Alias))
        {
            return Original!.Write(Original.Settings.Unit, function, address, count, values);
        }

        if (!TryBeginRequest())
        {
            return Outcome.Busy;
        }

        var table = Table(unit);
        var outcome = function == Pdu.WriteSingle && Has(Fault.Function16Only) ? Outcome.IllegalFunction
            : !table.Holds(address, count, forWriting: true) ? Outcome.IllegalAddress
            : Has(Fault.RefuseWrites) ? Outcome.DeviceFailure
            : Has(Fault.RefuseSetpoint) && TouchesSetpoint(address, count) ? Outcome.IllegalValue
            : Has(Fault.RefuseLongWrites) && count > 2 ? Outcome.IllegalAddress
            : Vet(address, values.AsSpan(0, count));
        if (outcome == Outcome.Done)
        {
            Writes++;
            table.CopyFrom(address, Has(Fault.IgnoreWrites) ? 0 : count, values);
            Written(unit, address, count);
        }

        return outcome;
    }

    /// <summary>The revert timer of its plant has run out.</summary>
    public abstract void Revert();

    /// <summary>Another Modbus client writes this setpoint, positive to charge.</summary>
    public abstract void TakeForeignSetpoint(double setpointW);

    protected override void FaultChanged(Fault fault)
    {
        if (fault is Fault.Frozen or Fault.Stale && Has(fault))
        {
            KeepCopy();
        }
        else if (fault == Fault.Glitch)
        {
            owesGlitch = Has(fault);
        }
    }

    protected RegisterTable Table(int unit)
    {
        if (FindTable(unit) is not { } table)
        {
            units.Add(table = new RegisterTable(unit));
        }

        return table;
    }

    protected virtual void WasRead()
    {
    }

    /// <summary>Brings live values up to date before they are read.</summary>
    protected abstract void Refresh(int address, int count);

    protected abstract bool TouchesSetpoint(int address, int count);

    /// <summary>Whether the device takes these values, as an <see cref="Outcome"/>.</summary>
    protected virtual int Vet(int address, ReadOnlySpan<int> values) => Outcome.Done;

    protected abstract void Written(int unit, int address, int count);

    /// <summary>Does to a reply what the faults say.</summary>
    protected virtual void Spoil(RegisterTable table, int address, Span<int> values)
    {
        if (Has(Fault.Blank))
        {
            table.BlankBodies(address, values);
        }

        if (owesGlitch)
        {
            owesGlitch = false;
            for (var i = 0; i < values.Length; i++)
            {
                // Half are among the two lowest bits, where a scale factor or a state stays plausible.
                if (!table.IsHeader(address + i) && Grid.Random.Next(3) == 0)
                {
                    values[i] ^= 1 << Grid.Random.Next(Grid.Random.Next(2) == 0 ? 2 : 16);
                }
            }
        }
    }

    /// <summary>A device that needs a pause between requests is busy until that is over.</summary>
    private bool TryBeginRequest()
    {
        if (Grid.NowMs < restsUntilMs)
        {
            return false;
        }

        restsUntilMs = Grid.NowMs + settings.RequestGapMs - ClockGrainMs;
        return true;
    }

    private RegisterTable? FindTable(int unit)
    {
        foreach (var table in units)
        {
            if (table.Unit == unit)
            {
                return table;
            }
        }

        return null;
    }

    private void KeepCopy()
    {
        copiedMs = Grid.NowMs;
        Refresh(0, Pdu.AddressSpace);
        units.ForEach(table => table.KeepCopy());
    }
}
