using FcrController.Core;
using FcrController.Site.Registers;

namespace FcrController.Site.Writes;

/// <summary>
/// The registers that together say one power: signed watts or per cent, in one part or several; a size with a direction;
/// or a size for each direction. This is the only place that knows the difference.
/// </summary>
internal sealed class SetpointRegisters
{
    private const int ToCharge = 0;
    private const int ToDischarge = 1;
    private const int ToStop = 2;

    private readonly RegisterWrite[] sizes;
    private readonly RegisterWrite? firstToWrite;
    private readonly RegisterWrite? direction;
    private readonly int[] directionCodes;

    /// <summary>How many registers share a power between them.</summary>
    private readonly int parts;
    private double wattsPerUnit = 1;
    private double stepW;

    /// <param name="attempt">
    /// Counts the connections. Each starts with another register, so that all get their zero even if every reply is lost.
    /// </param>
    public SetpointRegisters(WriteRequests requests, int attempt)
    {
        sizes = requests.Where(write => write.IsSetpoint && write.Role != Role.Direction);
        firstToWrite = sizes.Length == 0 ? null : sizes[attempt % sizes.Length];
        var directions = requests.Where(write => write.Role == Role.Direction);
        direction = directions.Length > 0 ? directions[0] : null;
        directionCodes = direction?.Point.Entry.Values ?? new int[0];
        parts = Whole.Max(requests.Where(IsPart).Length, 1);
        TurnsThroughZero = sizes.Length > 0 && sizes[0].Role is not (Role.Setpoint or Role.SetpointPercent);
        IsRead = requests.Where(write => write.IsSetpoint && !write.Point.ValueIsRead).Length == 0;
        Measure(hundredPercentW: 0);
    }

    /// <summary>The registers cannot all change at once, so a new direction must wait for a confirmed zero.</summary>
    public bool TurnsThroughZero { get; }

    /// <summary>The most that they can say; 0 without a scale factor, or for per cent of an unknown rating.</summary>
    public double RangeW { get; private set; }

    /// <summary>How far a power may be from what they show for it, by rounding alone.</summary>
    public int StepW => (int)stepW + 1;

    /// <summary>The device is asked what they hold, and gives an answer.</summary>
    public bool CanShow => IsRead && sizes.Length > 0 && sizes[0].Point.EverKnown;

    /// <summary>The next register of the power being written; null when all have left.</summary>
    public RegisterWrite? NextDue
    {
        get
        {
            // Without a code for stop, the old direction is in force until the new one is written.
            if (direction != null && direction.Due && directionCodes.Length <= ToStop)
            {
                return direction;
            }

            if (firstToWrite is { Due: true })
            {
                return firstToWrite;
            }

            foreach (var size in sizes)
            {
                if (size.Due)
                {
                    return size;
                }
            }

            return direction != null && direction.Due ? direction : null;
        }
    }

    /// <summary>The number of the oldest reply that <see cref="ShownW"/> rests on.</summary>
    public long OldestReply
    {
        get
        {
            var oldest = direction == null ? long.MaxValue : direction.Point.Reply;
            foreach (var size in sizes)
            {
                oldest = Whole.Min(oldest, size.Point.Reply);
            }

            return oldest;
        }
    }

    private bool IsRead { get; }

    /// <summary>Call when a rating or a scale factor may have changed.</summary>
    public void Measure(int hundredPercentW)
    {
        RangeW = stepW = 0;
        foreach (var size in sizes)
        {
            wattsPerUnit = size.Role == Role.SetpointPercent ? hundredPercentW / 100.0 : 1;
            if (IsPart(size))
            {
                RangeW += size.Point.Range * wattsPerUnit;
                stepW += size.Point.Resolution * wattsPerUnit;
            }
        }
    }

    /// <summary>A limit that the registers can say exactly, so that rounding a setpoint never passes it.</summary>
    public int InWholeCounts(int limitW) =>
        RangeW < limitW ? (int)RangeW : stepW > 1 ? (int)((long)((limitW / stepW) + 1e-9) * stepW) : limitW;

    /// <summary>Makes them due with this power, positive to charge.</summary>
    public void Load(int powerW)
    {
        var whole = powerW == 0 ? 0 : powerW / wattsPerUnit;
        foreach (var size in sizes)
        {
            var signed = size.Point.Entry.Mirror ? whole : whole / parts;
            size.Value = size.Role switch
            {
                Role.SetpointSize => RegisterCodec.Abs(signed),
                Role.ChargeSetpoint => powerW > 0 ? signed : 0,
                Role.DischargeSetpoint => powerW < 0 ? -signed : 0,
                _ => signed,
            };
            size.Due = true;
        }

        var code = powerW > 0 ? ToCharge : powerW < 0 ? ToDischarge : ToStop;
        if (direction != null && code < directionCodes.Length)
        {
            direction.Value = directionCodes[code];
            direction.Due = true;
        }
    }

    public void Cancel()
    {
        foreach (var size in sizes)
        {
            size.Due = false;
        }

        if (direction != null)
        {
            direction.Due = false;
        }
    }

    /// <summary>Has them read soon.</summary>
    /// <param name="urgentUpToReply">One that has not been read since this reply goes before anything else.</param>
    public void AskToShow(MappedDevice device, long urgentUpToReply)
    {
        foreach (var size in sizes)
        {
            device.ReadSoon(size.Point, urgent: size.Point.Reply <= urgentUpToReply);
        }

        if (direction != null)
        {
            device.ReadSoon(direction.Point, urgent: direction.Point.Reply <= urgentUpToReply);
        }
    }

    /// <summary>The power that the device shows in them, positive to charge; unknown if any of them is.</summary>
    public int ShownW()
    {
        if (direction != null && !direction.Point.Known)
        {
            return Unknown.Value;
        }

        var sum = 0.0;
        var mirrored = 0.0;
        foreach (var size in sizes)
        {
            if (!size.Point.Known)
            {
                return Unknown.Value;
            }

            if (size.Point.Entry.Mirror)
            {
                mirrored = size.Point.Value;
            }
            else
            {
                sum += size.Point.Value * ShownSign(size.Role);
            }
        }

        // In per cent of an unknown rating, all that can be told is whether it is zero.
        var shown = RegisterCodec.Abs(mirrored) > RegisterCodec.Abs(sum) ? mirrored : sum;
        var shownW = RegisterCodec.Round(shown * (wattsPerUnit > 0 ? wattsPerUnit : ControllerSettings.LargestPowerW));
        return (int)Whole.Clamp(shownW, -ControllerSettings.LargestPowerW, ControllerSettings.LargestPowerW);
    }

    private static bool IsPart(RegisterWrite write) =>
        write.IsSetpoint && !write.Point.Entry.Mirror && write.Role is not (Role.Direction or Role.DischargeSetpoint);

    private int ShownSign(Role role)
    {
        if (role is Role.Setpoint or Role.SetpointPercent)
        {
            return 1;
        }

        var charges = role != Role.DischargeSetpoint && DirectionAllows(ToCharge);
        var discharges = role != Role.ChargeSetpoint && DirectionAllows(ToDischarge);
        return charges ? 1 : discharges ? -1 : 0;
    }

    private bool DirectionAllows(int code) => direction == null || direction.Point.Counts == directionCodes[code];
}
