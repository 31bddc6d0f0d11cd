using System.Globalization;
using FcrController.Bench.Devices;
using FcrController.Bench.Frequency;
using FcrController.Simulation.Tests.Checkers;
using FcrController.Simulation.Tests.Truth;
using FcrController.Simulation.Tests.World;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests.Campaigns;

/// <summary>One site through hours of grid incidents, faults, power cuts and commands, all drawn from a seed.</summary>
internal sealed class Campaign
{
    private const string Trim = "trim_percent = 1\n[model]\ngain_error_percent = -1\nauxiliary_mw = 0.005\nnoise_mw = 0.001\n";

    private static readonly string[] SiteFiles =
    [
        Reference,
        Scheduled + Meinberg + SunSpec + "[energy_management]\nstrategy = 'external'\n",
        Reference + "[energy_management]\nstrategy = 'immediate'\n[control]\ninside_deadband = 'managed'\n",
        Megawatt + Meinberg + Arbiter + SunSpec + PowerMeter + Trim,
        Megawatt + Arbiter + InvertersFrequency + TwoStrongSunSpecs,
        Small + Meinberg + JanitzaOnRs485 + Victron,
        Small + Meinberg + Sinexcel,
        Small + Meinberg + Kaco,
    ];

    private readonly int seed;
    private readonly Random random;
    private readonly FrequencyGenerator grid;
    private readonly SimulatedSite world;
    private readonly SiteTruth truth;
    private readonly SiteChecker checker;
    private readonly Agenda agenda;
    private readonly Provider provider;
    private int incidentMhz;
    private long downSinceMs;
    private long testEndedMs = long.MinValue / 2;

    /// <summary>The next start cannot trust its saved state: a write was lost or torn, or the clock has moved.</summary>
    private bool stateIsDoubtful;

    public Campaign(int seed)
    {
        this.seed = seed;
        random = new Random(seed);
        grid = new FrequencyGenerator(seed);
        world = new SimulatedSite(SiteFiles[seed % SiteFiles.Length], socPercent: random.Next(15, 85), seed);
        DrawImperfections();
        agenda = new Agenda(world, random);
        world.Witness.TestHasEnded += ending =>
        {
            agenda.Note($"the test ends: {ending}");
            testEndedMs = world.NowMs;
        };
        truth = new SiteTruth(world);
        checker = new SiteChecker(world, truth);
        provider = new Provider(world, truth.Orders, agenda, random);
        world.Witness.AlarmHasChanged += alarm =>
            agenda.Note($"{(alarm.Active ? "raised" : "cleared")} {alarm.Name} {alarm.Subject} {alarm.Detail}");
        world.Exited += clean => PlanBoot($"the controller exits with {(clean ? 0 : 1)}");

        provider.Start();
        new Saboteur(world, agenda, random).Start();
        agenda.Repeat(StopOrCutPower, 60, 2_400);
        agenda.Repeat(StartIncident, 1_800, 18_000);
        agenda.Repeat(UpsetClock, 600, 30_000);
        agenda.Repeat(OpenEnableInput, 600, 30_000);
    }

    public long[] Judged => checker.Referee.Judged;

    public long[] Accepted => provider.Accepted;

    /// <summary>Returns what went wrong and what led up to it; null if nothing did.</summary>
    public string? Run(int hours)
    {
        try
        {
            for (var second = 1; second <= hours * 3_600; second++)
            {
                world.DeviationMhz = grid.NextMhz() + incidentMhz;
                agenda.RunUntil(second * 1_000L);
                truth.EndSecond();
                checker.EndSecond();
            }

            return null;
        }
        catch (Exception problem)
        {
            return Describe(problem);
        }
    }

    private void DrawImperfections()
    {
        // The slower pace of the board, which counts from a start.
        world.Settings.IsFrugal = seed / SiteFiles.Length % 3 == 2;
        world.Boot();
        world.TelegramPeriodMs = random.Next(4) == 0 ? 500 : 1_000;
        world.Disk.WriteMs = random.Next(4) == 0 ? 1_500 : 200;
        Array.ForEach(world.Bench.Plants, plant => plant.SocStepPercent = seed / SiteFiles.Length % 2);
        foreach (var meter in world.Bench.Devices.OfType<TelegramSender>())
        {
            meter.ClockDriftPpm = random.Next(-50, 51);
            meter.ErrorMhz = meter.Subject == "meter1" ? 0 : 3;
        }
    }

    private void StopOrCutPower()
    {
        if (world.Loop == null || world.IsStopping)
        {
            return;
        }

        if (random.Next(3) == 0)
        {
            agenda.Note("SIGTERM");
            world.BeginStop();
        }
        else
        {
            var harmed = world.Kill();

            // The end of a test is saved with the next Time Step.
            stateIsDoubtful |= harmed || world.NowMs - testEndedMs <= 2_000;
            PlanBoot(harmed ? "a power cut, which loses or tears a write" : "a power cut");
        }
    }

    private void PlanBoot(string why)
    {
        agenda.Note(why);
        downSinceMs = world.NowMs;
        agenda.After(random.Next(4) > 0 ? random.NextDouble() * 5 : random.Next(random.Next(10) == 0 ? 1_200 : 200), Boot);
    }

    private void Boot()
    {
        const int OutdatedMs = 14 * 60_000;
        agenda.Note("the controller boots");
        var doubtful = stateIsDoubtful || !world.UtcTrusted || world.NowMs - downSinceMs > OutdatedMs;
        stateIsDoubtful = !world.UtcTrusted;
        if (doubtful)
        {
            truth.Orders.Test = null;
            truth.ReserveMode.AllowAmnesia();
        }

        world.Boot();
        if (doubtful)
        {
            provider.Repeat();
        }

        // A service that is stopped as it starts has seen nothing of what the last run left.
        if (random.Next(8) == 0)
        {
            agenda.After(random.NextDouble() * random.Next(4), StopOrCutPower);
        }
    }

    private void StartIncident()
    {
        incidentMhz = random.Next(120, random.Next(5) == 0 ? 2_500 : 300) * (random.Next(2) == 0 ? -1 : 1);
        agenda.Note($"an incident of {incidentMhz} mHz");
        agenda.After(random.Next(60, 7_200), () => incidentMhz = 0);
    }

    private void UpsetClock()
    {
        stateIsDoubtful = true;
        if (random.Next(3) > 0)
        {
            world.ClockErrorMs = world.ClockErrorMs != 0 ? 0 : random.Next(-3_600_000, 3_600_000);
            agenda.Note($"the wall clock is {world.ClockErrorMs} ms off");
            return;
        }

        agenda.Note("the wall clock is not trusted");
        world.UtcTrusted = false;
        agenda.After(random.Next(5, 600), () => world.UtcTrusted = true);
    }

    private void OpenEnableInput()
    {
        agenda.Note("the enable input opens");
        world.Witness.Enabled = false;
        agenda.After(random.Next(2, 120), () => world.Witness.Enabled = true);
    }

    private string Describe(Exception problem)
    {
        var culture = CultureInfo.InvariantCulture;
        var notes = agenda.Notes.Where(note => note.AtMs > world.NowMs - 600_000)
            .Select(note => string.Create(culture, $"  {note.AtMs / 1_000.0:0.000} s: {note.What}"));
        var seconds = Enumerable.Range(0, 12).Reverse().Select(ago => $"  {(world.NowMs / 1_000) - ago} s: "
            + $"{truth.Frequency.Believable[ago]} mHz, baseline {truth.BaselineW[ago]} W, "
            + $"setpoint {truth.SetpointW[ago]} W");
        var inverters = truth.Inverters.Select(inverter =>
            $"  {inverter.Plant.Inverter!.Subject}: {inverter.SetpointW} W, SoC {Math.Round(inverter.Plant.Battery.SocPercent)} %");
        var headline = problem is InvalidOperationException && problem.Message.StartsWith("Broken", StringComparison.Ordinal)
            ? problem.Message
            : problem.ToString();
        var record = world.Witness.Last;
        return string.Join('\n', [
            $"FCR_SEED={seed} at {world.NowMs} ms. {headline}", .. notes, .. seconds, .. inverters,
            $"  The right response: {truth.ResponseW(FrequencyTruth.LagSeconds)} W, at T {truth.ReserveMode.Weight * Interval.Of(100)} %",
            $"  Last record: {record.Mode}, T {record.WeightPpm} ppm, {record.DeviationMhz} mHz, setpoint {record.SetpointW} W, "
            + $"baseline {record.ChargeDischargeW} W, measured {record.MeasuredW} W, SoC {record.SocPpm} ppm",
            $"  Alarms: {string.Join(", ", world.Witness.Alarms)}",
        ]);
    }
}
