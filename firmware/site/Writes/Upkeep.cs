using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Site.Writes;

/// <summary>
/// All that a device is written besides its setpoint, on one connection: mode, timer, heartbeat, battery data and enable.
/// </summary>
internal sealed class Upkeep
{
    private readonly WriteRequests requests;
    private readonly UpkeepWrite[] writes;

    /// <summary>For each of the writes: it adjoins the setpoint, directly or through others, and so costs no request.</summary>
    private readonly bool[] rides;
    private readonly UpkeepWrite? timer;
    private bool paddingIsDue;

    /// <param name="inverter">Null for a BMS.</param>
    public Upkeep(WriteRequests requests, InverterSettings? inverter)
    {
        this.requests = requests;
        var found = requests.Where(write => !write.IsSetpoint && write.Role != Role.Release);
        var enable = LastConstantWithoutEnable(found);
        writes = new UpkeepWrite[found.Length];
        rides = new bool[found.Length];
        for (var i = 0; i < found.Length; i++)
        {
            writes[i] = new UpkeepWrite(found[i], found[i] == enable ? UpkeepStep.Enable : StepOf(found[i]), inverter);
            rides[i] = !writes[i].OnlyOnChange && ReachesSetpoint(found[i]);
            if (found[i].Role == Role.RevertTimer)
            {
                timer = writes[i];
            }
        }
    }

    /// <summary>False is sure; true may be out of date.</summary>
    public bool MayHaveDue;

    public bool TimerIsConfirmed => timer != null && timer.IsConfirmed;

    /// <summary>
    /// The device shows that it is enabled, but not in our mode, so it obeys some other register than our setpoint.
    /// That is harmless if the register is our padding, and shows zero.
    /// </summary>
    public bool IsEnabledInAnotherMode
    {
        get
        {
            bool enabled = false, otherMode = false, paddingIsRead = false, paddingIsZero = true;
            foreach (var upkeep in writes)
            {
                var point = upkeep.Write.Point;
                if (point.Role == Role.Padding && point.Known)
                {
                    paddingIsRead = true;
                    paddingIsZero &= point.Counts == 0;
                }

                enabled |= upkeep.Step == UpkeepStep.Enable && upkeep.IsShown;
                otherMode |= upkeep.Step == UpkeepStep.Mode && point.Role == Role.Constant && !point.Entry.Optional
                    && point.Known && !upkeep.IsShown;
            }

            return enabled && otherMode && !(paddingIsRead && paddingIsZero);
        }
    }

    /// <summary>The next write that is due and worth a request; null if none is.</summary>
    public RegisterWrite? NextDue
    {
        get
        {
            RegisterWrite? enable = null;
            foreach (var upkeep in writes)
            {
                if (upkeep.Write.Due && (!upkeep.OnlyFillsGaps || (paddingIsDue && upkeep.Write.Role == Role.Padding)))
                {
                    if (upkeep.Step != UpkeepStep.Enable)
                    {
                        return upkeep.Write;
                    }

                    enable ??= upkeep.Write;
                }
            }

            return enable == null || AnyModeFails ? null : enable;
        }
    }

    private bool AnyModeFails
    {
        get
        {
            var fails = false;
            foreach (var upkeep in writes)
            {
                fails |= upkeep.Step != UpkeepStep.Enable && upkeep.Write.FailuresInARow > 0 && upkeep.IsRequired && !upkeep.IsShown;
            }

            return fails;
        }
    }

    /// <summary>The first write, up to that step, that is required and has not stuck; null if none.</summary>
    public UpkeepWrite? FirstUnconfirmed(UpkeepStep step)
    {
        foreach (var upkeep in writes)
        {
            if (upkeep.IsRequired && upkeep.Step <= step && !upkeep.IsConfirmed)
            {
                return upkeep;
            }
        }

        return null;
    }

    /// <summary>Makes the writes up to that step due.</summary>
    /// <param name="onlyRiders">Only those that go in the setpoint's request.</param>
    public void MakeDue(UpkeepStep step, bool onlyRiders, PointSet readings, long nowMs)
    {
        if (onlyRiders && !requests.Merges)
        {
            return;
        }

        for (var i = 0; i < writes.Length; i++)
        {
            var upkeep = writes[i];
            if (upkeep.Step <= step && (rides[i] || !onlyRiders) && (upkeep.IsFixed || upkeep.Renew(readings, nowMs)))
            {
                upkeep.Write.Due = true;
                MayHaveDue = true;
            }
        }
    }

    /// <summary>Padding is written as 0, and may be the register that a device in another mode obeys.</summary>
    public void MakePaddingDue()
    {
        foreach (var upkeep in writes)
        {
            upkeep.Write.Due |= upkeep.Write.Role == Role.Padding;
        }

        paddingIsDue = MayHaveDue = true;
    }

    public void Cancel()
    {
        foreach (var upkeep in writes)
        {
            upkeep.Write.Due = false;
        }

        paddingIsDue = MayHaveDue = false;
    }

    private static UpkeepStep StepOf(RegisterWrite write) =>
        write.Role == Role.Enable ? UpkeepStep.Enable
        : write.Role is Role.RevertTimer or Role.Heartbeat || write.Point.Entry.Source != Role.None ? UpkeepStep.Watchdog
        : UpkeepStep.Mode;

    /// <summary>A profile of format 1 cannot say which constant enables the setpoint, so its last one is held back as if it did.</summary>
    private static RegisterWrite? LastConstantWithoutEnable(RegisterWrite[] found)
    {
        RegisterWrite? last = null;
        foreach (var write in found)
        {
            if (write.Role == Role.Enable)
            {
                return null;
            }

            if (write.Role == Role.Constant && write.Point.Entry.Source == Role.None)
            {
                last = write;
            }
        }

        return last;
    }

    private static bool ReachesSetpoint(RegisterWrite write)
    {
        var below = write;
        var above = write;
        while (below != null && !below.IsSetpoint)
        {
            below = below.Below;
        }

        while (above != null && !above.IsSetpoint)
        {
            above = above.Above;
        }

        return below != null || above != null;
    }
}
