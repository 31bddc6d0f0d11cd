using FcrController.Core;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Site.Meters;

/// <summary>The frequency register of a Modbus meter or an inverter.</summary>
internal sealed class PolledMeter(MeterSettings settings, MappedDevice device) : FrequencyMeter(settings)
{
    /// <summary>Annex 3.C, with room for the rounding of a scale.</summary>
    public const double CoarsestStepHz = 0.0101;

    // A register has no clock. A quiet grid can stay within one step of 10 mHz for minutes, but not within 1 mHz.
    private const double FineStepHz = 0.0011;
    private const int FrozenWhenFineMs = 60_000;
    private const int FrozenWhenCoarseMs = 10 * 60_000;

    private long replies = -1;
    private long readAtMs = Unknown.Wide;
    private bool showsFineSteps;
    private double previousHz;

    public MappedDevice Device => device;

    public override string Problem => device.Online ? base.Problem : device.Problem;

    public override bool HasJustFaltered(long nowMs) => device.HasJustFaltered(nowMs) || base.HasJustFaltered(nowMs);

    public override void Poll(long nowMs)
    {
        if (replies == device.Replies)
        {
            return;
        }

        replies = device.Replies;
        var point = device.Points.Known(Role.Frequency);
        if (point == null)
        {
            Rejection = "it gives no frequency";
        }
        else if (point.ReadAtMs != readAtMs)
        {
            readAtMs = point.ReadAtMs;
            if (point.Resolution > CoarsestStepHz)
            {
                Disqualify("its steps are coarser than 10 mHz");
            }
            else
            {
                Take(point.Value);
            }
        }
    }

    private void Take(double frequencyHz)
    {
        // A float register says nothing about its real steps, so we go by the smallest that we have seen.
        var changeHz = RegisterCodec.Abs(frequencyHz - previousHz);
        showsFineSteps |= changeHz is > 0 and < FineStepHz;
        previousHz = frequencyHz;

        // By way of whole µHz, so that a half stays a half although 0.0005 has no exact double.
        var deviationUhz = RegisterCodec.Round(frequencyHz * 1e6) - (Contract.NominalMhz * 1_000L);
        var frozenAfterMs = showsFineSteps ? FrozenWhenFineMs : FrozenWhenCoarseMs;
        Offer(Whole.DivideRounded(deviationUhz, 1_000), frequencyHz, frozenAfterMs, readAtMs);
    }
}
