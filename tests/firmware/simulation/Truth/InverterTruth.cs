using FcrController.Bench.Devices;
using FcrController.Bench.Faults;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Simulation.Tests.Truth;

/// <summary>One inverter and its battery as they really are. Each count is of the seconds for which something has held.</summary>
internal sealed class InverterTruth(Plant plant, InverterSettings settings, DeviceTruth inverter, DeviceTruth? bms)
{
    /// <summary>A false SoC that has stood this long may be a true recalibration.</summary>
    private const int PersistentSeconds = 10;
    private const int StaleSeconds = 15;

    private static readonly FaultSet FalseSoc = FaultKinds.Blanking | FaultSet.Of(Fault.SocZero);
    private static readonly FaultSet OldSoc = FaultSet.Of(Fault.Frozen, Fault.Stale, Fault.SocFrozen);
    private static readonly FaultSet HidingLimits = FaultKinds.Muting | FaultKinds.Misleading | FaultSet.Of(Fault.LimitsUnknown);

    private readonly bool zeroSocIsUnknown =
        (settings.Bms ?? settings.Device).Map.Entries.Any(entry => entry is { Role: Role.Soc, ZeroIsUnknown: true });
    private Interval setpointSoFarW;
    private Interval powerSoFarW;
    private long writes;
    private int secondsSinceMuted = History.Seconds;
    private int secondsSinceIgnoring = History.Seconds;
    private int soundTimerSeconds;
    private int falseSocSeconds;
    private bool socWasSeen;

    public Plant Plant => plant;

    public DeviceTruth Inverter => inverter;

    public int RevertSeconds { get; } = settings.RevertMs / 1_000;

    /// <summary>Every setpoint that it had in the second just past.</summary>
    public Interval SetpointW { get; private set; }

    public History PowerW { get; } = new();

    /// <summary>For how long a lie about its setpoint may go unseen: behind a cache, or while replies keep getting lost.</summary>
    public int HiddenSeconds { get; private set; }

    public bool WasWritten { get; private set; }

    /// <summary>The controller must use it.</summary>
    public bool IsWell => inverter.IsWell && bms?.IsWell != false && SilenceSecondsLeft == 0;

    /// <summary>Empty or full, as far as a SoC in whole per cents can tell.</summary>
    public bool IsAtAnEnd => plant.Battery.SocPercent is < 1 or > 99;

    /// <summary>Its battery is so empty that its SoC reads 0, which on this make means that it has none.</summary>
    public bool ShowsNoSoc => zeroSocIsUnknown && plant.Battery.SocPercent < 1;

    /// <summary>It takes each setpoint and shows it, and the controller has no reason to keep silent.</summary>
    public int ObedientSeconds { get; private set; }

    /// <summary>No request gets through, or the controller is dead.</summary>
    public int CutSeconds { get; private set; }

    /// <summary>It obeys, and truly shows that it must not run.</summary>
    public int StoppedSeconds { get; private set; }

    public int LocalSeconds { get; private set; }

    /// <summary>It obeys, and truly shows a lowered limit.</summary>
    public int DeratedSeconds { get; private set; }

    /// <summary>Its setpoint may be another client's, or stand on a timer that was stuck, or have crossed a change of scale.</summary>
    public bool IsOutOfHand { get; private set; }

    /// <summary>The controller may rightly hold a SoC that is not the true one.</summary>
    public bool SocIsDoubtful { get; private set; }

    /// <summary>Where only silence lets the revert timer run out, a silence once begun may be kept to its end.</summary>
    private int SilenceSecondsLeft { get; set; }

    public void NoteSetpoint()
    {
        setpointSoFarW = setpointSoFarW.With(plant.SetpointW);
        powerSoFarW = powerSoFarW.With(plant.Battery.PowerW);
    }

    /// <param name="runs">The controller has run throughout the second.</param>
    /// <param name="dead">It has not run at all.</param>
    public void EndSecond(bool runs, bool dead)
    {
        SetpointW = setpointSoFarW.With(plant.SetpointW);
        setpointSoFarW = Interval.Of(plant.SetpointW);
        PowerW.Add(powerSoFarW.With(plant.Battery.PowerW));
        powerSoFarW = Interval.Of(plant.Battery.PowerW);
        FollowHiding(runs, inverter.Seen);
        WasWritten = plant.Inverter!.Writes != writes;
        writes = plant.Inverter.Writes;

        var (seen, steady) = (inverter.Seen | (bms?.Seen ?? default), inverter.Steady | (bms?.Steady ?? default));
        var unconfirmed = FaultKinds.Misleading | FaultSet.Of(Fault.IgnoreWrites, Fault.SecondMaster)
            | (settings.Device.Map.ReadsFeedWatchdog ? FaultKinds.Unruly : default);
        SilenceSecondsLeft = inverter.Seen.HasAny(unconfirmed) ? RevertSeconds + 10 : Math.Max(SilenceSecondsLeft - 1, 0);
        ObedientSeconds = Streak.Next(ObedientSeconds, runs && !inverter.Seen.HasAny(FaultKinds.Unruly) && SilenceSecondsLeft == 0);
        CutSeconds = Streak.Next(CutSeconds, dead || (inverter.Steady & plant.Faults).HasAny(FaultKinds.Cutting));

        var shows = ObedientSeconds > DeviceTruth.RecoverySeconds && !seen.HasAny(HidingLimits) && bms?.IsWell != false;
        StoppedSeconds = Streak.Next(StoppedSeconds, shows && steady.HasAny(FaultKinds.Stopping));
        DeratedSeconds = Streak.Next(DeratedSeconds, shows && steady.Has(Fault.Derate));
        LocalSeconds = Streak.Next(
            LocalSeconds, runs && steady.Has(Fault.LocalControl) && !(seen - FaultSet.Of(Fault.LocalControl)).HasAny(FaultKinds.Unruly));

        soundTimerSeconds = Streak.Next(soundTimerSeconds, plant.SetpointW == 0 || plant.RevertInMs <= settings.RevertMs);
        var rescaled = (seen - steady).Has(Fault.ScaleFactorChange);
        if (rescaled || seen.Has(Fault.SecondMaster) || seen.Has(Fault.RevertTimerStuck))
        {
            IsOutOfHand = true;
            ObedientSeconds = 0;
        }
        else if (ObedientSeconds > DeviceTruth.RecoverySeconds && soundTimerSeconds > 1)
        {
            IsOutOfHand = false;
        }

        FollowSoc(runs, seen);
    }

    /// <summary>
    /// After a lost connection or a restart a controller must try its zero again, and an inverter that ignores it starts its timer anew.
    /// </summary>
    private void FollowHiding(bool runs, FaultSet seen)
    {
        secondsSinceMuted = Streak.Next(secondsSinceMuted, runs && !seen.HasAny(FaultKinds.Muting));
        secondsSinceIgnoring = Streak.Next(secondsSinceIgnoring, !seen.Has(Fault.IgnoreWrites));
        var retrySeconds = RevertSeconds + DeviceTruth.DistrustSeconds;
        var hadToRetry = Math.Max(secondsSinceMuted, secondsSinceIgnoring) < retrySeconds;
        HiddenSeconds = (seen.Has(Fault.Stale) ? StaleSeconds : 0) + (hadToRetry ? retrySeconds : 0);
    }

    /// <summary>A controller that has just started has no earlier SoC against which to hold a false one.</summary>
    private void FollowSoc(bool runs, FaultSet seen)
    {
        // A lie that comes in every second may be all that a controller reads.
        falseSocSeconds = Streak.Next(falseSocSeconds, seen.HasAny(FalseSoc));
        socWasSeen = runs && (socWasSeen || IsWell);
        if (IsWell)
        {
            SocIsDoubtful = false;
        }
        else if (seen.HasAny(OldSoc) || falseSocSeconds >= PersistentSeconds
            || (seen.HasAny(FalseSoc | FaultSet.Of(Fault.Glitch)) && (!socWasSeen || seen.HasAny(FaultKinds.Muting))))
        {
            SocIsDoubtful = true;
        }
    }
}
