using FcrController.Bench.Devices;
using FcrController.Bench.Faults;

namespace FcrController.Simulation.Tests.Truth;

/// <summary>What was wrong with one device in the second just past, and since when it has been well.</summary>
internal sealed class DeviceTruth(BenchDevice device)
{
    /// <summary>A controller has this long to come back after a plain outage.</summary>
    public const int RecoverySeconds = 5;

    /// <summary>It may distrust for this long a device that has lied.</summary>
    public const int DistrustSeconds = 60;

    private FaultSet now;
    private FaultSet seenSoFar;
    private FaultSet steadySoFar;
    private int secondsUntilWell;
    private double recentChanges;

    public BenchDevice Device => device;

    /// <summary>Units behind the same port, whose reboot or dead socket is this one's too.</summary>
    public BenchDevice[] Neighbours { get; init; } = [];

    /// <summary>The faults that it had at any instant of the second.</summary>
    public FaultSet Seen { get; private set; }

    /// <summary>Those that it had throughout.</summary>
    public FaultSet Steady { get; private set; }

    /// <summary>It has had no fault that matters for long enough that the controller must use it.</summary>
    public bool IsWell => secondsUntilWell == 0;

    /// <summary>A fault keeps coming and going, perhaps too briefly for any reading to show it.</summary>
    public bool Flickers => recentChanges > 3;

    public void NoteFaults()
    {
        var faults = device.Faults;
        foreach (var neighbour in Neighbours)
        {
            faults |= neighbour.Faults & FaultSet.Of(Fault.Reboot, Fault.DeadSocket);
        }

        seenSoFar |= faults;
        steadySoFar &= faults;
        now = faults;
    }

    public void EndSecond()
    {
        // Firmware that changes takes a reboot with it.
        var restarted = (seenSoFar - steadySoFar).HasAny(FaultKinds.Firmware);
        Seen = restarted ? seenSoFar | FaultSet.Of(Fault.Reboot) : seenSoFar;
        Steady = steadySoFar;
        seenSoFar = steadySoFar = now;
        recentChanges = Seen == Steady ? Math.Max(recentChanges - 0.05, 0) : recentChanges + 1;
        if ((Seen - FaultKinds.Harmless).IsEmpty && device is not TelegramSender { IsBehind: true })
        {
            secondsUntilWell = Math.Max(secondsUntilWell - 1, 0);
            return;
        }

        // Trust comes back with an unbroken run of good readings, so an outage before it is back starts that run anew.
        var isDistrusted = Seen.HasAny(FaultKinds.Lies) || secondsUntilWell > RecoverySeconds;
        secondsUntilWell = isDistrusted ? DistrustSeconds : RecoverySeconds;
    }
}
