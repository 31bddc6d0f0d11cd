using FcrController.Core;
using FcrController.Site.Modbus;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Site.Writes;

/// <summary>
/// The writes to one inverter on one connection. It sends what it is told to and reports what came of it; it decides nothing.
/// A setpoint goes as a round, in which each of its registers is written once with the same power.
/// </summary>
internal sealed class WriteSession
{
    private readonly MappedDevice device;
    private readonly SetpointEvidence evidence;
    private readonly WriteRequests requests;
    private readonly RegisterWrite[] releases;
    private RegisterWrite? underWay;
    private int setUpMisses;

    /// <summary>Only replies after this one can say something new about the setpoint.</summary>
    private long seenReply;

    /// <summary>Only replies after this one can confirm the newest setpoint. Writing the same power again does not move it.</summary>
    private long replyWhenAnswered = long.MaxValue;

    public WriteSession(InverterSettings settings, MappedDevice device, PointSet points, SetpointEvidence evidence, int attempt)
    {
        this.device = device;
        this.evidence = evidence;
        requests = new WriteRequests(points, device.Map);
        Registers = new SetpointRegisters(requests, attempt);
        Upkeep = new Upkeep(requests, settings);
        releases = requests.Where(write => write.Role == Role.Release);
    }

    public readonly SetpointRegisters Registers;

    public readonly Upkeep Upkeep;

    /// <summary>A round has begun, and its last register has not been answered.</summary>
    public bool InRound;

    public bool HasWrittenStartUp { get; private set; }

    public bool HasMissedSetUp => setUpMisses > 0;

    /// <summary>The mode, the timer or the enable was found wanting twice in a row. Once may be a glitch.</summary>
    public bool HasLostItsSetUp => setUpMisses >= RegisterWrite.FailuresUntilRefused;

    /// <summary>What is written is read back before anything else, since an inverter that is being armed waits for it.</summary>
    public bool ReadsBackAtOnce;

    /// <summary>A write that hands control back has not been answered yet.</summary>
    public bool IsReleasing => underWay != null || NextRelease != null;

    private RegisterWrite? NextRelease
    {
        get
        {
            foreach (var release in releases)
            {
                if (release.AcknowledgedMs == Unknown.Wide && release.FailuresInARow < RegisterWrite.FailuresUntilRefused)
                {
                    return release;
                }
            }

            return null;
        }
    }

    public void BeginRound(int powerW, long nowMs)
    {
        if (powerW != evidence.SentW)
        {
            replyWhenAnswered = long.MaxValue;
        }

        Registers.Load(powerW);
        evidence.Sent(powerW, nowMs);
        InRound = true;
    }

    /// <summary>What the device has confirmed so far no longer counts: it has to confirm the next setpoint.</summary>
    public void ForgetSetpoint()
    {
        evidence.Restart();
        replyWhenAnswered = long.MaxValue;
    }

    public void ForgetMisses() => setUpMisses = 0;

    /// <summary>Drops all that has not left yet.</summary>
    public void Cancel()
    {
        Upkeep.Cancel();
        Registers.Cancel();
        InRound = false;
    }

    public bool PrepareSetpoint(Transaction transaction) => Prepare(Registers.NextDue, transaction);

    public bool PrepareRelease(Transaction transaction) => Prepare(NextRelease, transaction);

    public bool PrepareUpkeep(Transaction transaction)
    {
        if (Prepare(Upkeep.NextDue, transaction))
        {
            return true;
        }

        Upkeep.Cancel();
        return false;
    }

    public void CompleteWrite(Transaction transaction, int outcome, long nowMs)
    {
        var write = underWay;
        underWay = null;
        var counts = requests.Complete(transaction, outcome, nowMs);
        Upkeep.MayHaveDue |= outcome != Outcome.Done;
        if (write == null || !counts)
        {
            return;
        }

        if (!write.IsSetpoint)
        {
            HasWrittenStartUp |= write.Role == Role.StartUp && outcome == Outcome.Done;

            // A write that failed once gets a second try at once, unless the device may lack it anyway.
            write.Due |= write.FailuresInARow == 1 && !write.Point.Entry.Optional && write.Role != Role.Heartbeat;
            if (write.Point.ValueIsRead && write.Role != Role.Heartbeat && outcome == Outcome.Done)
            {
                device.ReadSoon(write.Point, ReadsBackAtOnce);
            }
            else if (write.FailuresInARow >= RegisterWrite.FailuresUntilRefused && Upkeep.FirstUnconfirmed(UpkeepStep.Enable) != null)
            {
                setUpMisses = RegisterWrite.FailuresUntilRefused;
            }
        }
        else if (InRound && outcome != Outcome.Done)
        {
            // Any other write could now feed the timer of a setpoint that we cannot change.
            Cancel();
            evidence.Failed(outcome);
            AwaitReading();
        }
        else if (InRound && Registers.NextDue == null)
        {
            InRound = false;
            evidence.Acknowledged(Registers.CanShow);
            AwaitReading();
        }
    }

    /// <summary>Call after a read that brought registers that we write.</summary>
    /// <param name="checksSetUp">The mode, the timer and the enable have been confirmed, and may since have changed.</param>
    public void CompleteRead(int toleranceW, bool checksSetUp, long nowMs)
    {
        if (checksSetUp)
        {
            CheckSetUp();
        }

        var oldestReply = Registers.OldestReply;
        var isNews = oldestReply > seenReply && replyWhenAnswered != long.MaxValue && !InRound;
        var shownW = isNews && Registers.CanShow ? Registers.ShownW() : Unknown.Value;
        if (shownW != Unknown.Value)
        {
            seenReply = device.Replies;
            evidence.Shown(shownW, oldestReply > replyWhenAnswered, toleranceW + Registers.StepW, nowMs);
        }
    }

    private void CheckSetUp()
    {
        var missed = Upkeep.FirstUnconfirmed(UpkeepStep.Enable);
        setUpMisses = missed == null ? 0 : setUpMisses + 1;
        if (missed != null)
        {
            device.ReadSoon(missed.Write.Point, urgent: setUpMisses == 1);
        }
    }

    private bool Prepare(RegisterWrite? write, Transaction transaction)
    {
        underWay = write;
        if (write != null)
        {
            requests.Prepare(write, transaction);
        }

        return write != null;
    }

    /// <summary>Reading straight after writing also shows a changed scale factor within one round trip.</summary>
    private void AwaitReading()
    {
        replyWhenAnswered = Whole.Min(replyWhenAnswered, device.Replies);
        var urgent = ReadsBackAtOnce || (evidence.SentW == 0 && evidence.ShownW != 0);
        Registers.AskToShow(device, urgent ? Whole.Max(replyWhenAnswered, seenReply) : -1);
    }
}
