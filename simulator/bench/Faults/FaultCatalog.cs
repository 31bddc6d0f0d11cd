using System.Text.Json;

namespace FcrController.Bench.Faults;

internal static class FaultCatalog
{
    public static string Name(Fault fault) => fault switch
    {
        Fault.Function16Only => "function-16-only",
        Fault.BlankFrom713 => "blank-from-713",
        Fault.BlankFrom802 => "blank-from-802",
        _ => JsonNamingPolicy.KebabCaseLower.ConvertName(fault.ToString()),
    };

    public static string UsualSubject(Fault fault) => fault switch
    {
        >= Fault.StrictBaud and <= Fault.OldBuffer => "meter1",
        Fault.Alias => "inverter2",
        _ => "inverter1",
    };

    /// <summary>How long it lasts if the order does not say.</summary>
    public static double UsualSeconds(Fault fault) => fault switch
    {
        Fault.Reboot or Fault.BlankControls or Fault.Glitch => 3,
        Fault.OldBuffer => 30,
        _ => double.PositiveInfinity,
    };

    public static string Describe(Fault fault) => fault switch
    {
        Fault.Silent => "stays connected and sends nothing",
        Fault.Unplugged => "its port disappears, or refuses connections",
        Fault.StrictBaud => "its pseudo-terminal carries bytes only while it is set to the site file's baud",
        Fault.Noise => "random bytes between telegrams, and in every third one",
        Fault.Frozen => "repeats its last readings, clock and all",
        Fault.Disagree => "F and FD differ by 100 mHz",
        Fault.OutOfRange => "reads 40 Hz",
        Fault.StuckAtNominal => "reads 50.000 Hz while its clock runs",
        Fault.ReadsHigh => "reads 540 mHz too high",
        Fault.ClockOff => "its clock is three hours behind, and its readings are right",
        Fault.LateTelegrams => "every telegram arrives 22 s late",
        Fault.FallingBehind => "its telegrams fall one more second behind every five, up to 22 s",
        Fault.OldBuffer => "is silent, keeps its first 64 telegrams, and sends them when the fault ends",
        Fault.HalfHeader => "sends the first three bytes of each reply",
        Fault.LateReply => "every reply comes half a second after the timeout",
        Fault.DeadSocket => "ignores its client and turns new ones away",
        Fault.Reboot => "is unplugged, and comes back with its defaults",
        Fault.Stale => "answers from a copy of its registers that is renewed every 15 s",
        Fault.Blank => "every register but the SunSpec headers reads 0",
        Fault.BlankControls => "one reply for SunSpec model 704 has a body of zeros",
        Fault.BlankFrom713 => "reads 0 from SunSpec model 713 on, as while it boots",
        Fault.BlankFrom802 => "reads 0 from SunSpec model 802 on, as while it boots",
        Fault.Glitch => "one reply has a wrong bit in a third of its registers",
        Fault.Alias => "the first inverter answers in its place, with its own serial number",
        Fault.RefuseWrites => "answers every write with exception 4",
        Fault.RefuseSetpoint => "answers a write that touches the setpoint with exception 3",
        Fault.RefuseLongWrites => "answers a write of more than two registers with exception 2",
        Fault.Function16Only => "answers function 6 with exception 1",
        Fault.IgnoreWrites => "acknowledges writes and keeps its old values, but they restart its revert timer",
        Fault.SecondMaster => "another client sets it to charge at 40 % twice a second",
        Fault.ScaleFactorChange => "its scale factors for power rise by one",
        Fault.IgnoreScaleFactor => "shows a setpoint scale factor that is one higher than it applies",
        Fault.PowerUnknown => "power reads as not implemented, or NaN",
        Fault.SocUnknown => "SoC reads as not implemented",
        Fault.SocZero => "SoC reads 0 %",
        Fault.SocFrozen => "SoC stands still",
        Fault.LimitsUnknown => "its live limits read as not implemented",
        Fault.LimitsZero => "has no live limits, and shows 0 for them",
        Fault.PercentOnly => "does not implement WSet, only WSetPct",
        Fault.NoRevertTimer => "does not implement the revert timer, and drops writes to it",
        Fault.BareControls => "has no WSet and no revert timer, refuses writes to them, and starts disabled at full charge",
        Fault.RevertTimerStuck => "its revert timer stays at 3600 s",
        Fault.RevertTimerDead => "its revert timer takes and shows a time, but never runs out",
        Fault.WrongSign => "takes a setpoint, or on a power meter gives power, with the opposite sign",
        Fault.WordOrder => "swaps the words of each 32-bit power",
        Fault.Trip => "a protection trips",
        Fault.QuietTrip => "gives no power, and reports that all is well",
        Fault.LocalStop => "a technician stops it",
        Fault.LocalControl => "a technician takes local control",
        Fault.StopRequest => "its battery asks it to stop, and it runs on",
        Fault.StuckPower => "power stays where it is, whatever the setpoint",
        Fault.SlowRamp => "takes 60 s from zero to its rating",
        Fault.Derate => "its live limits fall to 40 %",
        _ => throw new ArgumentOutOfRangeException(nameof(fault)),
    };
}
