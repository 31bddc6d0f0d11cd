using FcrController.Core;
using FcrController.Site.Modbus;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Site.Registers;

/// <summary>Finds a map's points on a device and keeps reading them. It writes nothing.</summary>
internal sealed class MappedDevice : IModbusDriver
{
    private const string NotConnectedYet = "not connected yet";
    private const int FailuresUntilOffline = 2;
    private const int PauseAfterFailureMs = 500;

    /// <summary>One lost or doubted reply counts as this long a fault.</summary>
    private const int FalterMs = 1_000;

    /// <summary>Each try at a silent unit holds up every other unit on its line.</summary>
    private const int PauseOnSharedLineMs = 2_500;

    private readonly PointSet none = new();
    private readonly int freshForMs;
    private readonly MapBinding binding;
    private readonly ChainEndWatch? chainEnd;
    private ReadSchedule? schedule;
    private ISampleListener? listener;
    private int number;
    private int silences;
    private long pausedUntilMs;
    private long falteredUntilMs;

    public MappedDevice(DeviceSettings settings, ReadPace pace)
    {
        Settings = settings;
        freshForMs = Contract.TimeStepMs + (4 * settings.RequestGapMs);
        Points = none;
        Chain = settings.Map.UsesSunSpec() ? new SunSpecChain(settings.BaseAddress) : null;
        binding = new MapBinding(settings, Chain, pace);
        chainEnd = Chain == null ? null : new ChainEndWatch(Chain);
    }

    public readonly DeviceSettings Settings;

    public DeviceMap Map => binding.Map;

    /// <summary>Null for a map of fixed addresses.</summary>
    public readonly SunSpecChain? Chain;

    /// <summary>For a probe, which compares the power with whatever setpoint stands.</summary>
    public bool ReadsSetpoint { get; set; }

    /// <summary>Everything has been read on this connection, and the device still answers.</summary>
    public bool Online;

    /// <summary>It answers, but is not what the map describes.</summary>
    public bool Unsuitable { get; private set; }

    /// <summary>Why it is not online.</summary>
    public string Problem { get; private set; } = NotConnectedYet;

    /// <summary>It has neither come online nor failed since the start.</summary>
    public bool IsUntried => !Online && Problem == NotConnectedYet;

    /// <summary>Empty unless it is online, so that no stale value can be used.</summary>
    public PointSet Points;

    /// <summary>The points as soon as their addresses are known on this connection, which is enough to write a zero.</summary>
    public PointSet? Located;

    /// <summary>Changes whenever the points are located or lost. Each time, the device may have rebooted.</summary>
    public int Connection;

    /// <summary>Counts the replies that brought registers.</summary>
    public long Replies;

    /// <summary>The block that is being read, or was read last.</summary>
    public ReadBlock? Asked;

    /// <summary>Changes when a rating, limit or condition does, or the connection.</summary>
    public int StatusRevision;

    /// <summary>The same, but not for a live limit or a voltage, which change all the time.</summary>
    public int ConditionRevision;

    /// <summary>What tells this device from all others; empty if nothing does. It is kept while the device is offline.</summary>
    public string SerialNumber { get; private set; } = "";

    /// <summary>It has nothing to read before this.</summary>
    public long IdleUntilMs => schedule == null ? 0 : schedule.IdleUntilMs;

    public long WakeMs => long.MaxValue;

    /// <summary>Its chain has no end marker and lacks models that we would use, and it may have started only lately.</summary>
    public bool MayLackModels(long nowMs) => chainEnd != null && chainEnd.MayLackModels(nowMs);

    /// <summary>It is online, but has only just come back, or a reply has just been lost, busy or not believed.</summary>
    public bool HasJustFaltered(long nowMs) => nowMs < falteredUntilMs && Online;

    /// <summary>Its power, if that was read within a Time Step, or as lately as a slow device allows.</summary>
    public int PowerW(long nowMs) => Points.PowerW(nowMs - freshForMs);

    public void ReportPowerTo(ISampleListener? sampleListener, int deviceNumber)
    {
        listener = sampleListener;
        number = deviceNumber;
    }

    /// <summary>Has a point read in its turn, whatever its period; with <paramref name="urgent"/>, before all others.</summary>
    public void ReadSoon(Point point, bool urgent)
    {
        if (point.Block != null)
        {
            schedule?.MakeDue(point.Block, urgent);
        }
    }

    public bool Prepare(Transaction transaction, long nowMs)
    {
        if (schedule == null ? nowMs < pausedUntilMs : nowMs < schedule.IdleUntilMs)
        {
            return false;
        }

        Asked = null;
        if (Chain != null && (Online ? chainEnd != null && nowMs >= chainEnd.DueAtMs : !Chain.Complete))
        {
            Chain.Ask(transaction, Settings.Unit);
            return true;
        }

        if (schedule == null)
        {
            LocateIfDue(nowMs);
        }

        Asked = schedule?.TakeNext(nowMs);
        Asked?.Ask(transaction, nowMs);
        return Asked != null;
    }

    /// <summary>Finds the points, once the chain has been walked or if there is none.</summary>
    public void LocateIfDue(long nowMs)
    {
        if (schedule == null && nowMs >= pausedUntilMs && (Chain == null || Chain.Complete))
        {
            Locate(nowMs);
        }
    }

    /// <summary>Reads a block out of turn.</summary>
    public void Prepare(ReadBlock block, Transaction transaction, long nowMs)
    {
        Asked = block;
        block.Ask(transaction, nowMs);
    }

    public void Complete(Transaction transaction, int outcome, long nowMs)
    {
        if (Asked != null && outcome == Outcome.Done)
        {
            silences = 0;
            TakeReply(Asked, transaction, nowMs);
            return;
        }

        if (Asked != null)
        {
            TakeFailure(Asked, outcome, nowMs);
        }
        else if (Chain != null && !Chain.Complete)
        {
            TakeWalk(Chain, transaction, outcome, nowMs);
        }
        else if (chainEnd != null && chainEnd.ConfirmsGrowth(transaction, outcome, nowMs))
        {
            LinkLost("more SunSpec models have appeared");
        }

        NoteOutcome(outcome, nowMs);
    }

    /// <summary>Counts unanswered requests, those of writes too.</summary>
    public void NoteOutcome(int outcome, long nowMs)
    {
        if (outcome == Outcome.Done)
        {
            silences = 0;
            return;
        }

        silences = Outcome.IsSilence(outcome) ? silences + 1 : 0;
        if (silences > 0 || outcome == Outcome.Busy)
        {
            falteredUntilMs = nowMs + FalterMs;
        }

        if (silences > 0 && (silences >= FailuresUntilOffline || (Settings.Rtu && !Online)))
        {
            Fail(Outcome.Describe(outcome), false, nowMs);
            if (Settings.Rtu)
            {
                pausedUntilMs = nowMs + PauseOnSharedLineMs;
            }
        }
    }

    public void LinkLost(string reason)
    {
        if (reason.Length > 0)
        {
            Problem = reason;
        }

        if (Located != null || Unsuitable)
        {
            Connection++;
            NoteStatusChange();
        }

        Online = Unsuitable = false;
        Points = none;
        Located = null;
        schedule = null;
        Asked = null;
        silences = 0;
        Chain?.Restart();
    }

    private void TakeWalk(SunSpecChain chain, Transaction read, int outcome, long nowMs)
    {
        chain.Take(read, outcome);
        if (chain.NotSunSpec)
        {
            Fail("it has no SunSpec marker at 40000, 0 or 50000; set base_address if it is elsewhere", true, nowMs);
        }
        else if (outcome is not (Outcome.Done or Outcome.IllegalAddress or Outcome.IllegalValue))
        {
            Problem = Outcome.Describe(outcome);
            pausedUntilMs = outcome == Outcome.NoAnswer ? nowMs : nowMs + (PauseAfterFailureMs / 2);
        }
    }

    private void Locate(long nowMs)
    {
        var points = binding.Bind(ReadsSetpoint, nowMs);
        chainEnd?.Follow(points, binding.LayoutSinceMs, nowMs);
        if (points.MissingModel != 0 || points.Blocks.Length == 0)
        {
            var lacking = points.MissingModel == 0 ? "every SunSpec model that we read" : "SunSpec model " + points.MissingModel.ToString();
            Fail("it lacks " + lacking, true, nowMs);
        }
        else if (chainEnd != null && chainEnd.IsWorthWaiting(nowMs))
        {
            Fail("its SunSpec models have no end marker, so it may still be starting", false, nowMs);
        }
        else
        {
            foreach (var block in points.Blocks)
            {
                block.Restart();
            }

            Located = points;
            schedule = new ReadSchedule(points.Blocks);
            Connection++;
        }
    }

    private void TakeReply(ReadBlock block, Transaction read, long nowMs)
    {
        var believed = block.Take(read, ++Replies, nowMs);
        block.FailuresInARow = 0;
        if ((block.ChangedRoles & RoleKinds.RatingAndConditionBits) != 0)
        {
            NoteStatusChange();
        }
        else if ((block.ChangedRoles & RoleKinds.LimitBits) != 0)
        {
            StatusRevision++;
        }

        if (!believed)
        {
            TakeDoubt(block, read, nowMs);
        }
        else if (!block.Answered && block.Reads < 2)
        {
            // Nothing is known from one reading.
            schedule?.MakeDue(block, urgent: false);
        }
        else if (!Online)
        {
            block.Answered = true;
            GoOnlineOnceAllIsRead(nowMs);
        }
        else if (listener != null && block == Points.First(Role.Power)?.Block && PowerW(nowMs) is var powerW and not Unknown.Value)
        {
            listener.Noted(SampleKind.Power, number, nowMs, powerW);
        }
    }

    private void TakeDoubt(ReadBlock block, Transaction read, long nowMs)
    {
        falteredUntilMs = nowMs + FalterMs;
        if (block.DoubtsInARow == 1)
        {
            schedule?.MakeDue(block, urgent: true);
        }
        else if (block.ShowsAnotherModel(read))
        {
            Fail("its SunSpec models have moved", false, nowMs);
        }
        else
        {
            Problem = "its replies are blank, or their scale factors are not steady";
            block.Miss();
            NoteStatusChange();
        }
    }

    private void TakeFailure(ReadBlock block, int outcome, long nowMs)
    {
        block.Miss();
        block.FailuresInARow++;
        NoteStatusChange();

        // A block that is only busy may hold a fault or local control, so the device is not online without it.
        var illegal = outcome is Outcome.IllegalFunction or Outcome.IllegalAddress or Outcome.IllegalValue;
        var refused = illegal && block.FailuresInARow >= FailuresUntilOffline;
        block.Answered |= refused;
        if (refused && block.Reads == 0 && block.Model == 0)
        {
            block.DueAtMs = long.MaxValue;
        }
        else if (illegal && !block.Answered)
        {
            schedule?.MakeDue(block, urgent: false);
        }

        if (block.Vital && block.FailuresInARow >= FailuresUntilOffline)
        {
            Fail("reading register " + block.Address.ToString() + ": " + Outcome.Describe(outcome), illegal, nowMs);
        }
        else if (!Online)
        {
            Problem = Outcome.Describe(outcome);
            GoOnlineOnceAllIsRead(nowMs);
        }
    }

    private void GoOnlineOnceAllIsRead(long nowMs)
    {
        var points = Located ?? none;
        foreach (var block in points.Blocks)
        {
            if (!block.Answered)
            {
                return;
            }
        }

        if (MapBinding.ImplementsSetpoint(points))
        {
            if (!IsUntried)
            {
                // However brief the outage, an inverter has to pass through zero after it.
                falteredUntilMs = nowMs + (2 * FalterMs);
            }

            Online = true;
            Unsuitable = false;
            Points = points;
            SerialNumber = points.Known(Role.SerialNumber)?.Text ?? Chain?.SerialNumber ?? "";
            NoteStatusChange();
        }
        else if (binding.MoveOn(ReadsSetpoint))
        {
            Locate(nowMs);
        }
        else
        {
            Fail("it does not implement the setpoint, or its scale factor", true, nowMs);
        }
    }

    private void NoteStatusChange()
    {
        StatusRevision++;
        ConditionRevision++;
    }

    /// <summary>Starts afresh after a pause, since the device may have rebooted behind a connection that stayed up.</summary>
    private void Fail(string problem, bool unsuitable, long nowMs)
    {
        LinkLost(problem);
        Unsuitable = unsuitable;
        NoteStatusChange();
        pausedUntilMs = nowMs + PauseAfterFailureMs;
    }
}
