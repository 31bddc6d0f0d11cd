using FcrController.Bench.Devices;
using FcrController.Bench.Faults;
using FcrController.Simulation.Tests.World;

namespace FcrController.Simulation.Tests.Checkers;

/// <summary>Since when each fact about the world has held. The checkers judge by this, never by what the controller believes.</summary>
internal sealed class Truth(SimulatedSite world)
{
    private const long Never = long.MaxValue / 2;

    private static readonly Fault[] Blinding = [Fault.Silent, Fault.Unplugged, Fault.Frozen, Fault.Disagree, Fault.OutOfRange];
    private static readonly Fault[] Cutting = [Fault.Silent, Fault.Unplugged, Fault.DeadSocket, Fault.Reboot];
    private static readonly Fault[] Impairing = [.. Cutting, Fault.HalfHeader, Fault.LateReply, Fault.RefuseWrites, Fault.RefuseSetpoint];

    /// <summary>Faults that a controller must work through.</summary>
    private static readonly Fault[] Harmless = [Fault.Function16Only, Fault.RefuseLongWrites, Fault.ScaleFactorChange, Fault.PowerUnknown];

    private readonly Queue<int> recentMhz = new();
    private int faultsOfFrozenMeters;

    public long BlindSinceMs { get; private set; } = Never;

    /// <summary>The controller runs, and every device that it needs is well.</summary>
    public long ReadySinceMs { get; private set; } = Never;

    public InverterTruth[] Inverters { get; } = [.. world.Bench.Plants.Select(plant => new InverterTruth(plant))];

    /// <summary>What the grid has been in the last seconds.</summary>
    public Queue<int> RecentMhz => recentMhz;

    public void NoteFrequency()
    {
        recentMhz.Enqueue(world.DeviationMhz);
        if (recentMhz.Count > 4)
        {
            recentMhz.Dequeue();
        }
    }

    /// <summary>Call after each change of a fault, and each death or boot.</summary>
    public void NoteChange()
    {
        var meters = world.Bench.Devices.Where(device => device.Subject.StartsWith("meter", StringComparison.Ordinal)).ToList();
        var batteries = world.Bench.Devices.Where(device => !device.Subject.Contains("meter", StringComparison.Ordinal));
        var blind = meters.Count == world.Settings.Meters.Length && meters.TrueForAll(meter => Blinding.Any(meter.Has));

        // A meter that freezes during a short silence comes back with one reading that is new, and was true.
        var frozenFaults = meters.Where(meter => meter.Has(Fault.Frozen)).Sum(meter => meter.Faults.ToArray().Count());
        BlindSinceMs = Since(frozenFaults > 0 && frozenFaults < faultsOfFrozenMeters ? Never : BlindSinceMs, blind);
        faultsOfFrozenMeters = frozenFaults;
        ReadySinceMs = Since(
            ReadySinceMs,
            world.Loop != null && !meters[0].Faults.ToArray().Any() && batteries.All(device => device.Faults.ToArray().All(Harmless.Contains)));
        foreach (var inverter in Inverters)
        {
            var plant = inverter.Plant;
            var bms = world.Bench.Devices.FirstOrDefault(device => device.Subject == plant.Inverter!.Subject.Replace("inverter", "bms"));
            var boxFault = bms != null && bms.Link.SameEndpointAs(plant.Inverter!.Link)
                && (bms.Has(Fault.Reboot) || bms.Has(Fault.DeadSocket));
            inverter.CutSinceMs = Since(inverter.CutSinceMs, world.Loop == null || Cutting.Any(plant.Has));
            inverter.ReachableSinceMs = Since(inverter.ReachableSinceMs, world.Loop != null && !boxFault && !Impairing.Any(plant.Has));
            inverter.DeratedSinceMs = Since(
                inverter.DeratedSinceMs, plant.Has(Fault.Derate) && !plant.Has(Fault.LimitsUnknown) && bms?.Faults.ToArray().Any() != true);
            inverter.RefusingSinceMs = Since(inverter.RefusingSinceMs, plant.Has(Fault.RefuseSetpoint) && world.Loop != null);
            inverter.AnswersSinceMs = Since(inverter.AnswersSinceMs, !boxFault && !Impairing[..^1].Any(plant.Has));
            inverter.StoppedSinceMs = Since(inverter.StoppedSinceMs, plant.Has(Fault.Trip) || plant.Has(Fault.LocalStop));
            inverter.LocalSinceMs = Since(inverter.LocalSinceMs, plant.Has(Fault.LocalControl));
            inverter.TimerSoundSinceMs = Since(inverter.TimerSoundSinceMs, !plant.Has(Fault.RevertTimerStuck));
        }
    }

    private long Since(long sinceMs, bool holds) => holds ? Math.Min(sinceMs, world.NowMs) : Never;

    internal sealed class InverterTruth(Plant plant)
    {
        public Plant Plant => plant;

        /// <summary>No request of the controller's gets through.</summary>
        public long CutSinceMs { get; set; } = Never;

        public long ReachableSinceMs { get; set; } = Never;

        public long DeratedSinceMs { get; set; } = Never;

        public long RefusingSinceMs { get; set; } = Never;

        public long AnswersSinceMs { get; set; } = Never;

        public long StoppedSinceMs { get; set; } = Never;

        public long LocalSinceMs { get; set; } = Never;

        public long TimerSoundSinceMs { get; set; } = Never;

        public long BeyondRatingSinceMs { get; set; } = Never;

        public long WritesSeen { get; set; }
    }
}
