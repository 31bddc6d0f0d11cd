using FcrController.Core;
using FcrController.Site.Writes;

namespace FcrController.Site.Inverters;

/// <summary>Watches an inverter's power go after we have asked for zero. One that is merely slow keeps getting nearer.</summary>
/// <param name="slownessMs">How much later than usual a change shows in the reading.</param>
internal sealed class StopCheck(int slownessMs)
{
    private const int PatienceMs = 5_000;

    private int lowestSizeW;
    private long progressMs;

    public Flow Flow;

    public void Observe(bool wantsZero, int measuredW, int ratedW, long nowMs)
    {
        if (!wantsZero || measuredW == Unknown.Value)
        {
            Flow = Flow.Unknown;
            return;
        }

        var sizeW = Whole.Abs(measuredW);
        if (sizeW <= ratedW / 20)
        {
            Flow = Flow.Gone;
        }
        else if (Flow is Flow.Unknown or Flow.Gone || sizeW < lowestSizeW - (ratedW / 50))
        {
            // Readings that lag this much cannot show a fall before we have to exit, so such a device gets the benefit of the doubt.
            var justAsked = Flow is Flow.Unknown or Flow.Gone;
            Flow = justAsked && slownessMs < PatienceMs ? Flow.Flowing : Flow.Falling;
            lowestSizeW = sizeW;
            progressMs = nowMs;
        }
        else if (nowMs - progressMs >= PatienceMs + slownessMs)
        {
            Flow = Flow.Stuck;
        }
    }
}
