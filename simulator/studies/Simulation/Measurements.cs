using FcrController.Core;
using FcrController.Judge.Measurements;
using FcrController.Site;
using FcrController.SiteFile;

namespace FcrController.Studies.Simulation;

internal static class Measurements
{
    /// <summary>The columns of a trace that the judge may see.</summary>
    public static Measurement Of(SiteRecord record) => new(
        Times.At(record.TimeUtcMs),
        record.DeviationMhz == Unknown.Value ? null : (Core.Contract.NominalMhz + record.DeviationMhz) / 1000.0,
        Units.Mw(record.MeasuredW),
        Units.Mw(record.ChargeDischargeW),
        record.WeightPpm / 1e6)
    {
        VolumeMw = Units.Mw(record.VolumeW),
        MarginMwh = record.MarginJ == Unknown.Wide ? double.NaN : Units.Mwh(record.MarginJ),
    };
}
