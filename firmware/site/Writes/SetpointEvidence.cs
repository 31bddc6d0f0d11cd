using FcrController.Core;
using FcrController.Site.Evidence;
using FcrController.Site.Modbus;

namespace FcrController.Site.Writes;

/// <summary>How far the newest setpoint has come.</summary>
internal enum Delivery
{
    /// <summary>None has left on this connection.</summary>
    None,
    UnderWay,

    /// <summary>The device refused it or did not answer, so it may or may not stand.</summary>
    Failed,

    /// <summary>The device said yes, and has not shown it yet.</summary>
    Acknowledged,

    /// <summary>The device shows it; or cannot show a setpoint, and said yes.</summary>
    Confirmed,
}

/// <summary>What we asked of an inverter, what it acknowledged and what it shows, and what follows from the three.</summary>
/// <param name="slownessMs">How much later than usual it may show a setpoint.</param>
internal sealed class SetpointEvidence(StandingPower standing, int slownessMs)
{
    /// <summary>A device may take a setpoint over in its next cycle, and a gateway may answer from its cache.</summary>
    private const int ShowsWithinMs = 1_500;

    private readonly RecentRange recentlySent = new((2 * ShowsWithinMs) + slownessMs);
    private long unshownSinceMs = Unknown.Wide;

    public Delivery Delivery;

    public int SentW;

    /// <summary>The newest reading of its setpoint, or unknown.</summary>
    public int ShownW = Unknown.Value;

    public int FailuresInARow;

    /// <summary>The <see cref="Outcome"/> of the last setpoint that failed.</summary>
    public int Refusal { get; private set; }

    /// <summary>It goes on showing one setpoint although it acknowledges another.</summary>
    public bool Ignored;

    /// <summary>It has ignored a setpoint, and has not been seen to take one over since.</summary>
    public bool Unproven;

    /// <summary>It was slow to show a setpoint, which counts against it until this time.</summary>
    public long LateUntilMs;

    /// <summary>How often it has shown a setpoint that we did not write.</summary>
    public int Overwrites;

    public bool IsRefused => FailuresInARow >= RegisterWrite.FailuresUntilRefused;

    public bool HasJustBeenRefused => Delivery == Delivery.Failed && IsRefused;

    /// <summary>It has confirmed a zero at some time in this run.</summary>
    public bool HasSeenZero;

    public bool ZeroIsConfirmed => Delivery == Delivery.Confirmed && SentW == 0;

    /// <summary>For a new connection, or a new attempt on the same one. A zero that has not shown gets no more time by that.</summary>
    public void Restart()
    {
        Delivery = Delivery.None;
        Ignored = false;
        if (SentW != 0 || standing.IsZero)
        {
            unshownSinceMs = Unknown.Wide;
        }
    }

    public void Sent(int powerW, long nowMs)
    {
        if (Ignored && powerW != SentW)
        {
            // The zero that follows an ignored setpoint gets its own time to show.
            Restart();
        }

        Delivery = Delivery.UnderWay;
        SentW = powerW;
        standing.Include(powerW);
        recentlySent.Hold(powerW, nowMs);
    }

    public void Acknowledged(bool canShow)
    {
        FailuresInARow = 0;
        Delivery = Delivery.Acknowledged;
        if (!canShow)
        {
            Confirm();
        }
    }

    public void Failed(int outcome)
    {
        FailuresInARow++;
        Refusal = outcome;
        Delivery = Delivery.Failed;
    }

    /// <summary>A new reading of its setpoint.</summary>
    /// <param name="isCurrent">All of it was read after the device was first given the newest setpoint, and so can confirm that.</param>
    /// <param name="toleranceW">How much the device may round a setpoint other than zero.</param>
    public void Shown(int powerW, bool isCurrent, int toleranceW, long nowMs)
    {
        var moved = ShownW != Unknown.Value && powerW != ShownW;
        ShownW = powerW;
        if (Whole.Abs((long)powerW - SentW) <= (SentW == 0 ? 0 : toleranceW))
        {
            Unproven &= !moved;
            unshownSinceMs = Unknown.Wide;
            if (isCurrent)
            {
                Confirm();
            }

            return;
        }

        standing.Include(powerW);
        recentlySent.Hold(SentW, nowMs);
        if (moved && (powerW < recentlySent.Lowest - toleranceW || powerW > recentlySent.Highest + toleranceW))
        {
            Overwrites++;
        }

        if (Delivery == Delivery.Failed)
        {
            return;
        }

        // One that is merely late keeps showing something new. A reading from before the setpoint proves less, and takes longer.
        Delivery = Delivery.Acknowledged;
        var countsFromMs = isCurrent ? nowMs : nowMs + (2 * ShowsWithinMs);
        if (moved || unshownSinceMs == Unknown.Wide || countsFromMs < unshownSinceMs)
        {
            unshownSinceMs = countsFromMs;
        }

        if (nowMs - unshownSinceMs >= (ShowsWithinMs / 2) + slownessMs)
        {
            LateUntilMs = nowMs + ShowsWithinMs;
        }

        Ignored = nowMs - unshownSinceMs >= ShowsWithinMs + slownessMs;
        Unproven |= Ignored;
    }

    private void Confirm()
    {
        Delivery = Delivery.Confirmed;
        Ignored = false;
        unshownSinceMs = Unknown.Wide;
        HasSeenZero |= SentW == 0;
        standing.Confirm(SentW);
    }
}
