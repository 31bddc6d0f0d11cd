using FcrController.Core;
using FcrController.Site.Inverters;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Site.DeliveryPoint;

/// <summary>The meter at the Delivery Point, which is what Elia judges: DP_measured, a check on the whole site, and the trim.</summary>
internal sealed class PowerMeter(PowerMeterSettings settings, MappedDevice device, ControllerSettings site)
{
    /// <summary>Slow enough to leave the inverter's own response alone: the trim is for gain error and auxiliary load.</summary>
    private const int TrimTimeConstantMs = 60_000;

    /// <summary>Inverter and meter both lag, so the battery counts as at rest only after this long.</summary>
    private const int RestMs = 4_000;

    private const int FrozenAfterMs = 60_000;

    private readonly int ratedW = site.RatedW;
    private long movedMs = -RestMs;
    private long observedMs;
    private double trimW;
    private int otherLoadW;
    private int lastReadingW = Unknown.Value;
    private int invertersAtLastChangeW = Unknown.Value;
    private long changedMs;
    private long agreedMs;
    private bool frozen;

    public MappedDevice Device => device;

    public TrackingCheck Tracking { get; } = new(site, device.Settings.SlownessMs, readsOnlyTheBattery: false);

    /// <summary>Its reading when it was last observed, or unknown.</summary>
    public int ObservedW { get; private set; } = Unknown.Value;

    /// <summary>It measures, and has been showing that the site does not follow its setpoint.</summary>
    public bool ShowsFailure => Tracking.IsInDoubt && ObservedW != Unknown.Value;

    /// <summary>What to add to the setpoint so that the meter reads it.</summary>
    public int TrimW => (int)trimW;

    /// <summary>Positive for offtake; unknown if the reading is older than a Time Step, or frozen.</summary>
    public int MeasuredW(long nowMs)
    {
        var readingW = device.PowerW(nowMs);
        return frozen && readingW == lastReadingW ? Unknown.Value : readingW;
    }

    /// <summary>How far the battery is from this setpoint by this meter; unknown where the meter cannot tell.</summary>
    public int ErrorW(int setpointW) =>
        settings.CheckTracking && ObservedW != Unknown.Value ? BatteryW(ObservedW - (long)setpointW) : Unknown.Value;

    /// <param name="invertersW">The inverters' own reading, or unknown.</param>
    public void Observe(Decision decision, int invertersW, long nowMs)
    {
        var readingW = device.PowerW(nowMs);
        WatchForFreezing(readingW, invertersW, nowMs);
        var measuredW = ObservedW = frozen && readingW == lastReadingW ? Unknown.Value : readingW;
        var elapsedMs = Whole.Min(nowMs - observedMs, Contract.TimeStepMs);
        observedMs = nowMs;
        var known = measuredW != Unknown.Value;
        var active = decision.Mode != OperatingMode.Unavailable;

        // What the meter reads while the battery rests is other load, and no sign of a wrong direction.
        var restW = ratedW / 100;
        var invertersRest = invertersW != Unknown.Value && Whole.Abs(invertersW) <= restW + settings.TrimLimitW;
        if (Whole.Abs(decision.SetpointW) > restW || !invertersRest)
        {
            movedMs = nowMs;
        }
        else if (known && nowMs - movedMs >= RestMs && IsFromTheRest(measuredW - (long)invertersW, restW))
        {
            otherLoadW = measuredW - invertersW;
        }

        if (!active)
        {
            Tracking.Suspend();
        }
        else if (settings.CheckTracking && known)
        {
            Tracking.Observe(decision.SetpointW + TrimW, BatteryW(measuredW), Unknown.Value, ratedW, nowMs);
        }

        if (!known || !active || decision.Mode == OperatingMode.Idle || Tracking.IsInDoubt)
        {
            trimW = 0;
        }
        else if (settings.TrimLimitW > 0 && decision.UndeliveredW == 0)
        {
            // A step's lag looks like a large error for a moment; limiting it keeps that out of the trim.
            var errorW = Whole.Clamp((long)decision.SetpointW - measuredW, -settings.TrimLimitW, settings.TrimLimitW);
            var wantedW = trimW + ((double)errorW * elapsedMs / TrimTimeConstantMs);
            trimW = wantedW > settings.TrimLimitW ? settings.TrimLimitW : wantedW < -settings.TrimLimitW ? -settings.TrimLimitW : wantedW;
        }
    }

    /// <summary>A reading that shows other load, and has not changed while the battery rested, may come from a cache.</summary>
    private bool IsFromTheRest(long loadW, int restW) => Whole.Abs(loadW) <= restW || changedMs - movedMs >= RestMs / 2;

    private int BatteryW(long measuredW) => (int)Whole.Clamp(measuredW - otherLoadW, -int.MaxValue, int.MaxValue);

    /// <summary>A gateway may go on answering from its cache: the same watts for a minute, while the inverters have moved.</summary>
    private void WatchForFreezing(int readingW, int invertersW, long nowMs)
    {
        if (readingW != Unknown.Value && (readingW != lastReadingW || invertersAtLastChangeW == Unknown.Value))
        {
            lastReadingW = readingW;
            invertersAtLastChangeW = invertersW;
            changedMs = nowMs;
            frozen = false;
        }
        else if (readingW != Unknown.Value && invertersW != Unknown.Value)
        {
            // A meter may show a step before the inverters do, so the comparison starts once both have had time.
            if (nowMs - changedMs < RestMs)
            {
                invertersAtLastChangeW = invertersW;
            }

            if (Whole.Abs((long)invertersW - invertersAtLastChangeW) <= ratedW / 20)
            {
                agreedMs = nowMs;
            }

            frozen |= nowMs - changedMs >= FrozenAfterMs && nowMs - agreedMs >= RestMs;
        }
    }
}
