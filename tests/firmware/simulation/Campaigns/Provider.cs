using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Core.Schedules;
using FcrController.Simulation.Tests.Truth;
using FcrController.Simulation.Tests.World;
using FcrController.Site.Commands;

namespace FcrController.Simulation.Tests.Campaigns;

/// <summary>Sends the site every kind of command, and keeps book of those that it accepts.</summary>
internal sealed class Provider
{
    private const int QuarterHourMs = OrdersTruth.QuarterHourMs;

    private readonly SimulatedSite world;
    private readonly ControllerSettings site;
    private readonly OrdersTruth orders;
    private readonly Agenda agenda;
    private readonly Random random;
    private SiteCommand? schedule;
    private SiteCommand? blocks;

    public Provider(SimulatedSite world, OrdersTruth orders, Agenda agenda, Random random)
    {
        (this.world, this.orders, this.agenda, this.random) = (world, orders, agenda, random);
        site = world.Settings.Controller;
    }

    /// <summary>How many of each kind the site has accepted.</summary>
    public long[] Accepted { get; } = new long[Enum.GetValues<CommandKind>().Length];

    public void Start()
    {
        SendSchedule();
        agenda.Repeat(SendAny, 60, 2_400);
    }

    /// <summary>What the manual tells a provider to do when saved state may have been lost: send it all again.</summary>
    public void Repeat()
    {
        AbortTest();
        _ = schedule != null && Send(schedule);
        _ = blocks != null && Send(blocks);
        SetInService(orders.InService);
    }

    private void SendAny()
    {
        if (world.Loop == null || world.IsStopping)
        {
            return;
        }

        Action send = random.Next(12) switch
        {
            0 or 1 => SendSchedule,
            2 or 3 => SendBlocks,
            4 or 5 or 6 => SendOutsideSetpoint,
            7 or 8 => StartTest,
            9 => AbortTest,
            10 => TakeOutOfServiceForAWhile,
            _ => () => SetInService(true),
        };
        send();
    }

    private bool Send(SiteCommand command)
    {
        var status = world.Execute(command).Status;
        agenda.Note($"{command.Kind} {command.Test?.Kind}: {status}");
        Accepted[(int)command.Kind] += status == CommandStatus.Accepted ? 1 : 0;
        return status == CommandStatus.Accepted;
    }

    private void SendSchedule()
    {
        var (command, powers) = Periods(CommandKind.Schedule, () => random.Next(6) == 0 ? 0 : site.FcrW / 10 * random.Next(3, 11));
        if (Send(command))
        {
            schedule = command;
            orders.Schedule.Clear();
            powers.ForEach(one => orders.Schedule[one.Quarter] = one.PowerW);
        }
    }

    private void SendBlocks()
    {
        var (command, powers) = Periods(CommandKind.Blocks, () => site.FcrW / 20 * random.Next(-5, 6));
        if (Send(command))
        {
            blocks = command;
            orders.Blocks.Clear();
            powers.ForEach(one => orders.Blocks[one.Quarter] = Interval.Of(one.PowerW));
        }
    }

    /// <summary>Twelve periods of up to two hours, from a little before now.</summary>
    private (SiteCommand Command, List<(long Quarter, int PowerW)> Powers) Periods(CommandKind kind, Func<int> drawW)
    {
        const int Count = 12;
        var table = new Timetable(Count);
        var powers = new List<(long, int)>();
        var quarter = (world.UtcMs / QuarterHourMs) - 1;
        for (var period = 0; period < Count; period++)
        {
            var (length, powerW) = (random.Next(2, 9), drawW());
            table.TryAdd(quarter * QuarterHourMs, (quarter + length) * QuarterHourMs, powerW);
            for (; length > 0; length--)
            {
                powers.Add((quarter++, powerW));
            }
        }

        return (new SiteCommand(kind) { Periods = table }, powers);
    }

    private void SendOutsideSetpoint()
    {
        var command = new SiteCommand(CommandKind.OutsideSetpoint)
        {
            PowerW = site.RatedW / 10 * random.Next(-10, 11),
            ValidForMs = random.Next(2_000, 900_000),
        };
        if (Send(command))
        {
            orders.Outside = (command.PowerW, world.NowMs + command.ValidForMs);
        }
    }

    private void StartTest()
    {
        const int NoticeMs = 125_000;
        var request = new TestRequest
        {
            Kind = random.Next(8) == 0 ? TestKind.Prequalification : random.Next(3) == 0 ? TestKind.Energy : TestKind.Capacity,
            SignalUtcMs = world.UtcMs,
            StartUtcMs = world.UtcMs + NoticeMs,
            VolumeW = site.FcrW / 2 * random.Next(1, 3),
            Upward = random.Next(2) == 0,
        };
        if (Send(new SiteCommand(CommandKind.StartTest) { Test = request }))
        {
            orders.Test = new TestTruth(request, world.NowMs + NoticeMs);
        }
    }

    private void AbortTest()
    {
        orders.Test = null;
        Send(new SiteCommand(CommandKind.AbortTest));
    }

    private void TakeOutOfServiceForAWhile()
    {
        SetInService(false);
        agenda.After(random.Next(5, 300), ReturnToService);
    }

    private void ReturnToService()
    {
        if (world.Loop == null || world.IsStopping)
        {
            agenda.After(30, ReturnToService);
        }
        else
        {
            SetInService(true);
        }
    }

    private void SetInService(bool inService)
    {
        if (!inService)
        {
            orders.Test = null;
        }

        if (Send(new SiteCommand(inService ? CommandKind.ReturnToService : CommandKind.TakeOutOfService)))
        {
            orders.InService = inService;
        }
    }
}
