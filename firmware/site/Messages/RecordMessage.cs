using FcrController.Core;

namespace FcrController.Site.Messages;

/// <summary>A Time Step as a row of a trace and as JSON. Each method appends to the buffer.</summary>
internal static class RecordMessage
{
    /// <summary>Without its line end.</summary>
    public const string TraceHeader = "time_utc,frequency_hz,zero_mean_mhz,reaction_mhz,alert,weight,fcr_volume_mw,fcr_requested_mw,"
        + "setpoint_mw,dp_measured_mw,dp_ch_dch_mw,dp_av_margin_mwh,dp_fcr,soc_percent";

    /// <summary>With its line end.</summary>
    public static void WriteTraceRow(MessageBuffer buffer, ref SiteRecord record)
    {
        buffer.PutTime(record.TimeUtcMs);
        Cell(buffer, Scaled.FrequencyMhz(record.DeviationMhz), Scaled.Thousandths);
        Cell(buffer, Scaled.Widen(record.ZeroMeanMhz), 0);
        Cell(buffer, Scaled.Widen(record.ReactionMhz), 0);
        Cell(buffer, record.Alert ? 1 : 0, 0);
        Cell(buffer, Scaled.Widen(record.WeightPpm), Scaled.Millionths);
        Cell(buffer, Scaled.Widen(record.VolumeW), Scaled.Millionths);
        Cell(buffer, Scaled.Widen(record.RequestedW), Scaled.Millionths);
        Cell(buffer, Scaled.Widen(record.SetpointW), Scaled.Millionths);
        Cell(buffer, Scaled.Widen(record.MeasuredW), Scaled.Millionths);
        Cell(buffer, Scaled.Widen(record.ChargeDischargeW), Scaled.Millionths);
        Cell(buffer, Scaled.WattHours(record.MarginJ), Scaled.Millionths);
        Cell(buffer, record.DeliversFcr ? 1 : 0, 0);
        Cell(buffer, Scaled.Widen(record.SocPpm), Scaled.PpmAsPercent);
        buffer.Put('\n');
    }

    public static void WriteJson(MessageBuffer buffer, ref SiteRecord record) =>
        WriteMembers(new JsonWriter(buffer).Open(), ref record).Close();

    /// <summary>For an object that has more to say than the record.</summary>
    public static JsonWriter WriteMembers(JsonWriter json, ref SiteRecord record) => json
        .Time("time_utc", record.TimeUtcMs)
        .Number("frequency_hz", Scaled.FrequencyMhz(record.DeviationMhz), Scaled.Thousandths)
        .Number("zero_mean_mhz", Scaled.Widen(record.ZeroMeanMhz))
        .Number("reaction_mhz", Scaled.Widen(record.ReactionMhz))
        .Number("alert", record.Alert ? 1 : 0)
        .Number("weight", Scaled.Widen(record.WeightPpm), Scaled.Millionths)
        .Megawatts("fcr_volume_mw", record.VolumeW)
        .Megawatts("fcr_requested_mw", record.RequestedW)
        .Megawatts("setpoint_mw", record.SetpointW)
        .Megawatts("dp_measured_mw", record.MeasuredW)
        .Megawatts("dp_ch_dch_mw", record.ChargeDischargeW)
        .MegawattHours("dp_av_margin_mwh", record.MarginJ)
        .Number("dp_fcr", record.DeliversFcr ? 1 : 0)
        .Number("soc_percent", Scaled.Widen(record.SocPpm), Scaled.PpmAsPercent)
        .Text("mode", Names.Of(record.Mode))
        .Text("band", Names.Of(record.Band))
        .Text("test_phase", Names.Of(record.TestPhase))
        .MegawattHours("upward_mwh", record.UpwardJ)
        .MegawattHours("downward_mwh", record.DownwardJ)
        .Megawatts("outside_mw", record.OutsideW)
        .Megawatts("trim_mw", record.TrimW)
        .Number("meter", record.MeterNumber == 0 ? Unknown.Wide : record.MeterNumber)
        .Flag("dp_measured_is_substitute", record.MeasuredIsSubstitute)
        .Flag("clock_trusted", record.ClockTrusted)
        .Flag("in_service", record.InService)
        .Megawatts("available_mw", record.AvailableW)
        .Megawatts("baseline_mw", record.BaselineW);

    private static void Cell(MessageBuffer buffer, long scaled, int decimals)
    {
        buffer.Put(',');
        if (scaled != Unknown.Wide)
        {
            buffer.PutNumber(scaled, decimals);
        }
    }
}
