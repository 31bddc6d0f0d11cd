using FcrController.Core;
using FcrController.Site.Writes;

namespace FcrController.Site.Inverters;

/// <summary>Watches an inverter's setpoint and power go after we have asked for zero. A slow one keeps getting nearer.</summary>
/// <param name="slownessMs">How much later than usual a change shows in the reading.</param>
internal sealed class StopCheck(int slownessMs)
{
    private const int PatienceMs = 5_000;

    /// <summary>A zero takes a write and a read, and a device may show it a little late.</summary>
    private const int ConfirmationMs = 3_000;

    private long awaitedSinceMs = Unknown.Wide;
    private int lowestSizeW;
    private long progressMs;
    private Flow lastSeen;

    public Flow Flow;

    /// <summary>The inverter has had the time to confirm a zero and has not, or its power goes on.</summary>
    public bool IsUnconfirmed;

    /// <param name="zeroIsAwaited">We want zero, and another setpoint may still stand.</param>
    /// <param name="isUnderWay">The device takes our writes, so a confirmation can be expected.</param>
    public void Await(bool zeroIsAwaited, bool isUnderWay, long nowMs)
    {
        if (!zeroIsAwaited)
        {
            awaitedSinceMs = Unknown.Wide;
        }
        else if (awaitedSinceMs == Unknown.Wide)
        {
            awaitedSinceMs = nowMs;
        }

        IsUnconfirmed = Flow == Flow.Stuck || (zeroIsAwaited && (!isUnderWay || nowMs - awaitedSinceMs >= ConfirmationMs + slownessMs));
    }

    public void Observe(bool wantsZero, int measuredW, int ratedW, long nowMs)
    {
        if (!wantsZero || measuredW == Unknown.Value)
        {
            // A missing reading only pauses the check, or readings that come and go would switch it off.
            Flow = Flow.Unknown;
            if (!wantsZero)
            {
                lastSeen = Flow.Unknown;
            }

            return;
        }

        var sizeW = Whole.Abs(measuredW);
        if (sizeW <= ratedW / 20)
        {
            lastSeen = Flow.Gone;
        }
        else if (lastSeen is Flow.Unknown or Flow.Gone || sizeW < lowestSizeW - (ratedW / 50))
        {
            // Readings that lag this much cannot show a fall before we have to exit, so such a device gets the benefit of the doubt.
            var justAsked = lastSeen is Flow.Unknown or Flow.Gone;
            lastSeen = justAsked && slownessMs < PatienceMs ? Flow.Flowing : Flow.Falling;
            lowestSizeW = sizeW;
            progressMs = nowMs;
        }
        else if (nowMs - progressMs >= PatienceMs + slownessMs)
        {
            lastSeen = Flow.Stuck;
        }

        Flow = lastSeen;
    }
}
