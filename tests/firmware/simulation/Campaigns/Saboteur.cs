using FcrController.Bench.Devices;
using FcrController.Bench.Devices.Described;
using FcrController.Bench.Faults;
using FcrController.Simulation.Tests.Truth;
using FcrController.Simulation.Tests.World;
using FcrController.Site.Registers;

namespace FcrController.Simulation.Tests.Campaigns;

/// <summary>Gives the devices their faults: a new one every minute or so, with a calm spell now and then.</summary>
internal sealed class Saboteur(SimulatedSite world, Agenda agenda, Random random)
{
    /// <summary>Faults of wiring and of commissioning stay until an engineer comes, so they have tests of their own.</summary>
    private static readonly FaultSet Lasting = FaultSet.Of(
        Fault.StrictBaud, Fault.Alias, Fault.WrongSign, Fault.WordOrder, Fault.IgnoreScaleFactor, Fault.RevertTimerDead, Fault.SlowRamp);

    private readonly (BenchDevice Device, Fault[] Faults)[] targets =
        [.. world.Bench.Devices.Select(device => (device, (device.Repertoire - Lasting - BeyondItsProfile(device)).ToArray()))];
    private readonly List<(BenchDevice Device, Fault Fault, long UntilMs)> ordered = [];

    public void Start() => agenda.After(random.Next(30) == 0 ? 1_000 : 5 + (random.NextDouble() * 145), () =>
    {
        DrawFault();
        Start();
    });

    /// <summary>
    /// What a device's registers cannot show, so that no controller could know of it. Victron's local control is a setting that looks like
    /// a factory default to a controller that has just started.
    /// </summary>
    private static FaultSet BeyondItsProfile(BenchDevice device)
    {
        if (device is not DescribedDevice { Settings.Map: var map })
        {
            return default;
        }

        var showsSetpoint = map.Entries.Any(entry => entry is { IsSetpoint: true, ReadBack: true });
        return FaultSet.Of(Fault.LocalControl)
            | (map.Has(Role.Stopped) ? default : FaultSet.Of(Fault.LocalStop))
            | (showsSetpoint ? default : FaultSet.Of(Fault.IgnoreWrites));
    }

    private void DrawFault()
    {
        ordered.RemoveAll(order => order.UntilMs < world.NowMs);
        var draw = random.Next(targets.Sum(target => target.Faults.Length));
        var (device, fault) = targets.SelectMany(target => target.Faults, (target, fault) => (target.Device, fault)).ElementAt(draw);
        var seconds = 0.05 + (random.NextDouble() * (random.Next(3) == 0 ? 130 : 12));
        var order = new FaultOrder(fault, device.Subject, 0, seconds);
        if (random.Next(4) == 0 && !FaultKinds.Firmware.Has(fault) && fault is not (Fault.ClockOff or Fault.Reboot))
        {
            var onSeconds = 0.1 + (random.NextDouble() * 3);
            var periodSeconds = onSeconds * (2 + (random.NextDouble() * 6));
            order = order with { DurationSeconds = 130, OnSeconds = onSeconds, PeriodSeconds = periodSeconds };
        }

        // A device tells one lie at a time: one that ignored writes and also showed zeros could hide anything.
        // A start-up setting that is lost in a reboot behind blank replies looks just like a technician's doing.
        var hasStartUp = device is RegisterDevice { Settings.Map: var map } && map.Has(Role.StartUp);
        var lies = FaultKinds.Lies | (hasStartUp ? FaultSet.Of(Fault.Reboot) : default);
        var excluded = FaultSet.Of(fault) | (lies.Has(fault) ? lies : default);
        if (ordered.Exists(other => other.Device == device && excluded.Has(other.Fault)))
        {
            return;
        }

        if (fault is Fault.BlankFrom713 or Fault.BlankFrom802 || FaultKinds.Firmware.Has(fault))
        {
            Inject(device, new FaultOrder(Fault.Reboot, device.Subject, 0, 1 + random.NextDouble()));
        }

        Inject(device, order);
    }

    private void Inject(BenchDevice device, FaultOrder order)
    {
        // An old buffer takes half a minute to empty.
        var aftermathSeconds = order.Fault == Fault.OldBuffer ? 45 : 15;
        ordered.Add((device, order.Fault, world.NowMs + (long)((order.DurationSeconds + aftermathSeconds) * 1_000)));
        agenda.Note(order.ToString());
        world.Inject(order);
    }
}
