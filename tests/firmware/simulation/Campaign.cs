using FcrController.Bench.Faults;
using FcrController.Bench.Frequency;
using FcrController.Core.EliaTests;
using FcrController.Simulation.Tests.Checkers;
using FcrController.Simulation.Tests.World;
using FcrController.Site.Commands;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests;

/// <summary>One site through hours of grid incidents, faults, restarts and commands, all drawn from a seed.</summary>
internal sealed class Campaign
{
    private const int CheckEveryMs = 250;

    private static readonly string[] SiteFiles =
    [
        Reference,
        Reference,
        Reference + "[energy_management]\nstrategy = 'immediate'\n",
        Megawatt + Meinberg + Arbiter + SunSpec + PowerMeter,
        Megawatt + Arbiter + InvertersFrequency + SunSpec + SecondSunSpec,
        Small + Meinberg + JanitzaOnRs485 + Victron,
        Small + Meinberg + Sinexcel,
        Small + Meinberg + Kaco,
    ];

    /// <summary>Wiring faults stay until an engineer comes, so they have tests of their own.</summary>
    private static readonly Fault[] Drawn =
        [Fault.Silent, Fault.Unplugged, Fault.Reboot, Fault.Trip, Fault.Derate, Fault.LocalControl, Fault.RefuseSetpoint];

    private readonly PriorityQueue<Action, long> agenda = new();
    private readonly Queue<string> history = new();
    private readonly SimulatedSite world;
    private readonly Truth truth;
    private readonly Random random;
    private readonly FrequencyGenerator grid;
    private readonly int seed;
    private int incidentMhz;

    public Campaign(int seed)
    {
        this.seed = seed;
        random = new Random(seed);
        grid = new FrequencyGenerator(seed);
        world = new SimulatedSite(SiteFiles[seed % SiteFiles.Length], socPercent: random.Next(15, 85), seed);
        world.TelegramPeriodMs = random.Next(4) == 0 ? 500 : 1_000;
        truth = new Truth(world);
        Invariants = new Invariants(world, truth);
        world.Witness.RecordTaken += record =>
        {
            Invariants.CheckRecord(record);
            Invariants.Judged[$"mode {record.Mode}"] = 1;
        };
        Repeat(StartFault, 5, 150);
        Repeat(Restart, 60, 3_000);
        Repeat(StartIncident, 3_600, 20_000);
        Repeat(StepClock, 600, 30_000);
        Repeat(SendCommand, 300, 10_000);
        truth.NoteChange();
    }

    public Invariants Invariants { get; }

    public void Run(int hours)
    {
        try
        {
            for (long timeMs = 0; timeMs < hours * 3_600_000L; timeMs += CheckEveryMs)
            {
                if (timeMs % 1_000 == 0)
                {
                    world.DeviationMhz = grid.NextMhz() + incidentMhz;
                    truth.NoteFrequency();
                }

                while (agenda.TryPeek(out _, out var dueMs) && dueMs <= timeMs)
                {
                    agenda.Dequeue()();
                    truth.NoteChange();
                }

                world.RunUntil(timeMs + CheckEveryMs);
                Invariants.CheckDevices();
            }
        }
        catch (Exception problem)
        {
            var inverters = world.Loop?.Devices.Fleet.Inverters.Select(inverter => $"{inverter.State} {inverter.Problem}") ?? [];
            throw new InvalidOperationException(
                $"{problem.Message} At {world.NowMs} ms; replay it with FCR_SEED={seed}. Inverters: {string.Join("; ", inverters)}. "
                + $"Setpoint {world.Bench.SetpointW} W. Before it:\n{string.Join('\n', history)}",
                problem);
        }
    }

    private void After(double seconds, Action action) => agenda.Enqueue(action, world.NowMs + (long)(seconds * 1_000));

    private void Repeat(Action action, int soonestSeconds, int latestSeconds) => After(random.Next(soonestSeconds, latestSeconds), () =>
    {
        action();
        Repeat(action, soonestSeconds, latestSeconds);
    });

    private void Note(string what)
    {
        history.Enqueue($"{world.NowMs} ms: {what}");
        if (history.Count > 8)
        {
            history.Dequeue();
        }
    }

    private void StartFault()
    {
        var fault = Drawn[random.Next(Drawn.Length)];
        var able =
            world.Bench.Devices.Where(device => device.Repertoire.Has(fault) && !device.Has(fault) && IsDetectable(device, fault)).ToList();
        if (able.Count > 0)
        {
            var subject = able[random.Next(able.Count)].Subject;
            SetFault(fault, true, subject);
            After(random.Next(3) == 0 ? random.NextDouble() * 130 : random.NextDouble() * 12, () => SetFault(fault, false, subject));
        }
    }

    /// <summary>
    /// A register cannot show within seconds that it is frozen, nor a map a state that it lacks. Victron's local control is a setting
    /// that looks like a factory default to a controller that has just started.
    /// </summary>
    private static bool IsDetectable(Bench.Devices.BenchDevice device, Fault fault) =>
        device is not Bench.Devices.Described.DescribedDevice described
        || (fault is not (Fault.Frozen or Fault.LocalControl)
            && (fault != Fault.LocalStop || described.Settings.Map.Has(Site.Registers.Role.Stopped)));

    private void SetFault(Fault fault, bool active, string subject)
    {
        Note($"{subject} {fault} {(active ? "starts" : "ends")}");
        Invariants.ScaleChangedMs = fault == Fault.ScaleFactorChange ? world.NowMs : Invariants.ScaleChangedMs;
        world.Set(fault, active, subject);
    }

    private void Restart()
    {
        if (world.Loop != null)
        {
            Note("the controller dies");
            world.Kill();
            After(random.Next(4) == 0 ? random.Next(200) : random.NextDouble() * 5, () =>
            {
                Note("the controller boots");
                world.Boot();
            });
        }
    }

    private void StartIncident()
    {
        incidentMhz = random.Next(120, random.Next(5) == 0 ? 2_500 : 300) * (random.Next(2) == 0 ? -1 : 1);
        After(random.Next(60, 7_200), () => incidentMhz = 0);
    }

    private void StepClock()
    {
        Note("the wall clock steps");
        Invariants.ClockSteppedMs = world.NowMs;
        world.ClockErrorMs = world.ClockErrorMs != 0 ? 0 : random.Next(-3_600_000, 3_600_000);
    }

    private void SendCommand()
    {
        var ratedW = world.Settings.Controller.RatedW;
        var command = random.Next(3) == 0
            ? new SiteCommand(CommandKind.OutsideSetpoint) { PowerW = random.Next(-1, 2) * ratedW, ValidForMs = 900_000 }
            : new SiteCommand(CommandKind.StartTest)
            {
                Test = new TestRequest
                {
                    Kind = random.Next(10) == 0 ? TestKind.Prequalification : random.Next(3) == 0 ? TestKind.Energy : TestKind.Capacity,
                    SignalUtcMs = world.UtcMs,
                    StartUtcMs = world.UtcMs + 120_000,
                    VolumeW = world.Settings.Controller.FcrW,
                    Upward = random.Next(2) == 0,
                },
            };
        if (world.Loop != null)
        {
            Note($"{command.Kind}: {world.Execute(command).Status}");
        }
    }
}
