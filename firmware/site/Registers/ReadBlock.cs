using System;
using FcrController.Core;
using FcrController.Site.Modbus;

namespace FcrController.Site.Registers;

/// <summary>Registers that are read in one request. A reply is believed whole or not at all.</summary>
internal sealed class ReadBlock(Point first)
{
    /// <summary>The smallest request limit that we know of among plain meters.</summary>
    private const int MostPlainRegisters = 50;

    /// <summary>A model this long is not all zeros by chance. If it stays so, it is the device's word after all.</summary>
    private const int FewestRegistersToLookBlank = 16;
    private const int BlankUntilBelievedMs = 1_500;

    private readonly int unit = first.Unit;
    private readonly int modelAddress = first.ModelAddress;
    private readonly int function = first.Entry.ReadFunction;
    private Point[] points = new Point[0];
    private ScaleFactorRegister[] factors = new ScaleFactorRegister[0];
    private ChangeFilter? filter;
    private int periodMs = int.MaxValue;
    private long blankSinceMs = Unknown.Wide;

    public readonly int Model = first.Model;

    public int Address = Pdu.AddressSpace;

    public int EndAddress;

    /// <summary>The device is of no use without it.</summary>
    public bool Vital { get; private set; }

    /// <summary>It holds power or frequency.</summary>
    public bool IsFast;

    /// <summary>The device has answered it, one way or another, on this connection.</summary>
    public bool Answered;

    public int FailuresInARow;

    public int DoubtsInARow;

    /// <summary>Replies believed so far.</summary>
    public long Reads;

    public long ReadAtMs = Unknown.Wide;

    /// <summary>The number of that reply among all of its device. Several may fall in one millisecond.</summary>
    public long ReplyNumber;

    /// <summary>It holds a register that we write, or the scale factor of one.</summary>
    public bool HasWrites;

    /// <summary>A bit for each role whose value that reply may have changed.</summary>
    public long ChangedRoles;

    /// <summary>0 asks for it at once; the largest value never does.</summary>
    public long DueAtMs;

    /// <summary>Adds a point if it fits. Outside a SunSpec model it must touch the others, since a gap may be illegal to read.</summary>
    public bool TryAdd(Point point, int pointPeriodMs)
    {
        var from = point.ValueIsRead ? point.Address : point.ScaleFactorAddress;
        var to = point.ValueIsRead ? point.EndAddress : from + 1;
        if (point.HasScaleFactor)
        {
            from = Whole.Min(from, point.ScaleFactorAddress);
            to = Whole.Max(to, point.ScaleFactorAddress + 1);
        }

        // With the ID register in the reply we notice when the models have moved.
        if (Model != 0 && to - point.ModelAddress <= Pdu.MostRead)
        {
            from = point.ModelAddress;
        }

        var span = Whole.Max(to, EndAddress) - Whole.Min(from, Address);
        var sameTable = point.Unit == unit && point.Entry.ReadFunction == function && point.ModelAddress == modelAddress;
        var fits = Model != 0
            ? span <= Pdu.MostRead
            : span <= MostPlainRegisters && from <= EndAddress && to >= Address && !point.Entry.Optional && Vital;
        if (point != first && !(sameTable && fits))
        {
            return false;
        }

        Address = Whole.Min(from, Address);
        EndAddress = Whole.Max(to, EndAddress);
        Vital |= !point.Entry.Optional;
        periodMs = Whole.Min(periodMs, pointPeriodMs);
        IsFast |= ReadPace.IsFast(point.Role);
        Keep(point);
        return true;
    }

    public void Ask(Transaction read, long nowMs)
    {
        DueAtMs = nowMs - (nowMs % periodMs) + periodMs;
        read.Set(unit, function, Address, EndAddress - Address);
    }

    public bool ShowsAnotherModel(Transaction read) => Model != 0 && Address == modelAddress && read.Register(0) != Model;

    /// <summary>False if the reply is not believed until another confirms it.</summary>
    public bool Take(Transaction read, long replyNumber, long nowMs)
    {
        var changes = filter ??= WatchAll();
        var count = changes.FindChanges(read);
        ChangedRoles = 0;
        if (count > 0 && !TakeChanges(read, changes, count, nowMs))
        {
            changes.Forget();
            DoubtsInARow++;
            return false;
        }

        DoubtsInARow = 0;
        Reads++;
        ReadAtMs = nowMs;
        ReplyNumber = replyNumber;
        return true;
    }

    public void Miss()
    {
        filter?.Forget();
        foreach (var point in points)
        {
            point.Miss();
        }
    }

    /// <summary>For a new connection. The values stay as what the next readings are weighed against.</summary>
    public void Restart()
    {
        Miss();
        Answered = false;
        FailuresInARow = DoubtsInARow = 0;
        DueAtMs = 0;
    }

    private void Keep(Point point)
    {
        point.Block = this;
        HasWrites |= point.Entry.IsWrite && point.Role != Role.Heartbeat;
        if (point.ValueIsRead)
        {
            var more = new Point[points.Length + 1];
            Array.Copy(points, more, points.Length);
            more[points.Length] = point;
            points = more;
        }

        if (point.HasScaleFactor)
        {
            point.Factor = FactorAt(point.ScaleFactorAddress);
            point.Factor.IsWritten |= point.Entry.IsWrite;
        }
    }

    private ScaleFactorRegister FactorAt(int address)
    {
        foreach (var factor in factors)
        {
            if (factor.Address == address)
            {
                return factor;
            }
        }

        var more = new ScaleFactorRegister[factors.Length + 1];
        Array.Copy(factors, more, factors.Length);
        more[factors.Length] = new ScaleFactorRegister(address);
        factors = more;
        return more[more.Length - 1];
    }

    /// <summary>The scale factors come first.</summary>
    private ChangeFilter WatchAll()
    {
        var watched = new WatchedRegisters[factors.Length + points.Length];
        var count = 0;
        foreach (var factor in factors)
        {
            watched[count++] = new WatchedRegisters(factor.Address - Address, 1, null);
        }

        foreach (var point in points)
        {
            watched[count++] = new WatchedRegisters(point.Address - Address, point.Entry.Registers, point);
        }

        return new ChangeFilter(watched);
    }

    /// <summary>Value and scale factor come from the same reply, so a factor that changes cannot make the value jump.</summary>
    private bool TakeChanges(Transaction read, ChangeFilter changes, int count, long nowMs)
    {
        var blank = Model != 0 && IsBlank(read);
        var moved = ShowsAnotherModel(read);
        var credible = !moved && (!blank || BlankIsBelieved(read, nowMs));
        if (!blank)
        {
            blankSinceMs = Unknown.Wide;
        }

        if (changes.Changed[0].Point == null && !moved)
        {
            credible &= WeighFactors(read, blank, nowMs);
            changes.Forget();
            count = changes.FindChanges(read);
        }

        for (var i = 0; credible && i < count; i++)
        {
            var registers = changes.Changed[i];
            if (registers.Point is { } point)
            {
                ChangedRoles |= 1L << (int)point.Role;
                if (!point.Take(read, registers.At))
                {
                    registers.Bits = WatchedRegisters.Forgotten;
                }
                else if (point.Role == Role.Heartbeat && point.Known)
                {
                    // It is read only to learn that the device has it.
                    registers.Mask = 0;
                }
            }
        }

        return credible;
    }

    private bool BlankIsBelieved(Transaction read, long nowMs)
    {
        if (blankSinceMs == Unknown.Wide)
        {
            blankSinceMs = nowMs;
        }

        return read.Count < FewestRegistersToLookBlank || nowMs - blankSinceMs >= BlankUntilBelievedMs;
    }

    private bool WeighFactors(Transaction read, bool blank, long nowMs)
    {
        var confirmed = true;
        foreach (var factor in factors)
        {
            var register = read.Register(factor.Address - Address);
            if (register == factor.Register)
            {
                factor.Agree();
            }
            else
            {
                confirmed &= factor.Weigh(register, blank, SetpointKeepsItsValue(read, factor, register), nowMs);
            }
        }

        return confirmed;
    }

    /// <summary>Everything after the model's header is all zeros, or all ones.</summary>
    private static bool IsBlank(Transaction read)
    {
        var filler = read.Register(read.Count - 1);
        var at = filler is 0 or 0xFFFF ? read.Count - 2 : int.MaxValue;
        while (at >= 2 && at < read.Count && read.Register(at) == filler)
        {
            at--;
        }

        return at < 2 && read.Count > 4;
    }

    private bool SetpointKeepsItsValue(Transaction read, ScaleFactorRegister factor, int register)
    {
        foreach (var point in points)
        {
            if (point.Factor == factor && point.Entry.IsSetpoint)
            {
                return point.KeepsItsValue(read, point.Address - Address, RegisterCodec.ScaleFactor(register));
            }
        }

        return false;
    }
}
