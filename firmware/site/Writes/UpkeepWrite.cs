using FcrController.Core;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Site.Writes;

/// <summary>The steps by which an inverter gets its writes. Each step has those of the steps before it too.</summary>
internal enum UpkeepStep
{
    Nothing,

    /// <summary>The timer, the heartbeat and the battery's data, none of which can make power flow.</summary>
    Watchdog,
    Mode,
    Enable,
}

/// <summary>A write other than the setpoint: what its value is, when it is wanted, and whether it has stuck.</summary>
internal sealed class UpkeepWrite
{
    /// <summary>For a value in flash that was acknowledged. One that was refused has worn nothing.</summary>
    private const int FlashRestMs = 10_000;

    private readonly MapEntry entry;
    private int beats;

    /// <param name="inverter">Null for a BMS, which takes only a heartbeat.</param>
    public UpkeepWrite(RegisterWrite write, UpkeepStep step, InverterSettings? inverter)
    {
        Write = write;
        Step = step;
        entry = write.Point.Entry;
        OnlyOnChange = entry.InFlash || entry.Role == Role.StartUp;
        IsFixed = entry.Source == Role.None && entry.Role != Role.Heartbeat && !OnlyOnChange;
        var timerIsRequired = inverter != null && inverter.RequireRevertTimer;
        IsRequired = entry.Role switch
        {
            Role.Padding or Role.Forwarded => false,
            Role.RevertTimer => timerIsRequired,
            Role.Constant when entry.Source != Role.None => false,

            // What the timer reverts to is optional, and matters only with the timer.
            Role.Constant when entry.Optional => timerIsRequired && entry.ReadBack,
            _ => !entry.Optional,
        };
        if (entry.Role == Role.RevertTimer && inverter != null)
        {
            write.Value = inverter.TimerSeconds;
        }
    }

    public readonly RegisterWrite Write;

    public readonly UpkeepStep Step;

    /// <summary>No power flows unless it is confirmed.</summary>
    public readonly bool IsRequired;

    public readonly bool OnlyOnChange;

    /// <summary>It always has the same value, and is always wanted.</summary>
    public readonly bool IsFixed;

    /// <summary>It is worth no request of its own, but may fill a gap between two others.</summary>
    public bool OnlyFillsGaps => entry.Role == Role.Padding || (IsLacking && entry.Role != Role.RevertTimer);

    /// <summary>The register holds what we want there. A timer may be shorter.</summary>
    public bool IsShown
    {
        get
        {
            var point = Write.Point;
            return point.Shows(Write.Value)
                || (entry.Role == Role.RevertTimer && point.Known && point.Value > 0 && point.Value < Write.Value);
        }
    }

    /// <summary>The device shows it or, where it cannot, has said yes.</summary>
    public bool IsConfirmed
    {
        get
        {
            var acknowledged = Write.AcknowledgedMs != Unknown.Wide;
            if (OnlyOnChange && Write.Point.Known)
            {
                return IsShown;
            }

            if (entry.ReadBack && !OnlyOnChange)
            {
                return IsShown ? acknowledged || entry.Role != Role.RevertTimer : IsLacking && entry.Role != Role.RevertTimer;
            }

            return acknowledged && Write.FailuresInARow < RegisterWrite.FailuresUntilRefused;
        }
    }

    /// <summary>The device may lack it, and says that it does.</summary>
    private bool IsLacking => entry.Optional && Write.Point.ValueIsRead && !Write.Point.EverKnown;

    /// <summary>Gives it its present value. False if it is not to be written now.</summary>
    /// <param name="readings">Where the battery's data come from.</param>
    public bool Renew(PointSet readings, long nowMs)
    {
        if (entry.Source != Role.None && !TakeFrom(readings.Known(entry.Source)))
        {
            return false;
        }

        if (entry.Role == Role.Heartbeat)
        {
            beats = (beats + 1) % 0x7FFF;
            Write.Value = entry.Values == null ? beats : entry.Values[Write.Sent % entry.Values.Length];
            return !IsLacking;
        }

        if (!OnlyOnChange)
        {
            return true;
        }

        var neverWritten = Write.AcknowledgedMs == Unknown.Wide;
        var differs = Write.Point.Known ? !Write.Point.Shows(Write.Value) : neverWritten && !IsLacking;
        return differs && (neverWritten || nowMs - Write.AcknowledgedMs >= FlashRestMs);
    }

    private bool TakeFrom(Point? source)
    {
        if (source == null || (entry.ZeroIsUnknown && source.Value == 0))
        {
            return false;
        }

        if (entry.Role == Role.Forwarded)
        {
            Write.Value = entry.Value > 0 && source.Value > entry.Value ? entry.Value : source.Value;
        }

        return Write.Point.ScaleFactor != Unknown.Value;
    }
}
