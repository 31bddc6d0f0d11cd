using System;
using FcrController.Core;
using FcrController.Site.Inverters;
using FcrController.Site.Meters;
using FcrController.Site.Registers;

namespace FcrController.Site;

/// <summary>Lists a site's devices for an operator.</summary>
internal static class DeviceReadings
{
    public static DeviceReading[] Of(SiteDevices devices, long nowMs)
    {
        var meters = devices.Meters;
        var inverters = devices.Fleet.Inverters;
        var readings = new DeviceReading[meters.Meters.Length + (2 * inverters.Length) + 1];
        var count = 0;
        for (var i = 0; i < meters.Meters.Length; i++)
        {
            readings[count++] = Of(meters.Sources[i], inUse: meters.ChosenNumber == i + 1, nowMs);
        }

        foreach (var inverter in inverters)
        {
            readings[count++] = Of(inverter, nowMs);
            if (inverter.Bms != null)
            {
                readings[count++] = OfBms(inverter.Bms, inverter);
            }
        }

        if (devices.PowerMeter != null)
        {
            var powerW = devices.PowerMeter.MeasuredW(nowMs);
            var healthy = powerW != Unknown.Value;
            readings[count++] = new DeviceReading("power meter", "power_meter", healthy ? "ready" : "failed")
            {
                Healthy = healthy,
                InUse = healthy,
                PowerW = powerW,
            };
        }

        var found = new DeviceReading[count];
        Array.Copy(readings, found, count);
        return found;
    }

    private static DeviceReading Of(FrequencySource source, bool inUse, long nowMs)
    {
        var measures = source.Meter.IsHealthy(nowMs);
        var state = !measures ? "failed" : source.Outvoted.Stands ? "outvoted" : source.Disagrees ? "disagrees" : "ready";
        return new DeviceReading(source.Name, "meter", state)
        {
            Healthy = measures && !source.Disagrees,
            InUse = inUse,
            DeviationMhz = measures ? source.Meter.DeviationMhz : Unknown.Value,
        };
    }

    private static DeviceReading Of(Inverter inverter, long nowMs) =>
        new("inverter " + inverter.Line.Number.ToString(), "inverter", StateOf(inverter))
        {
            Healthy = inverter.Dependable,
            InUse = inverter.Ready,
            PowerW = inverter.MeasuredW(nowMs),
            SetpointW = inverter.SetpointW,
            SocPpm = SocPpm(inverter.Gauge),
            ChargeLimitW = inverter.ChargeLimitW,
            DischargeLimitW = inverter.DischargeLimitW,
        };

    private static DeviceReading OfBms(MappedDevice bms, Inverter inverter) =>
        new("bms " + inverter.Line.Number.ToString(), "bms", bms.Online ? "ready" : "unreachable")
        {
            Healthy = bms.Online,
            InUse = bms.Online,
            SocPpm = bms.Online ? SocPpm(inverter.Gauge) : Unknown.Value,
        };

    private static int SocPpm(ChargeGauge gauge) => gauge.Measured ? (int)((gauge.Fraction * 1e6) + 0.5) : Unknown.Value;

    private static string StateOf(Inverter inverter) => inverter.State switch
    {
        InverterState.Unreachable => "unreachable",
        InverterState.Unsuitable => "unsuitable",
        InverterState.Duplicate => "duplicate",
        InverterState.LocalControl => "local_control",
        InverterState.Faulted => "faulted",
        InverterState.Stopped => "stopped",
        InverterState.AskedToStop => "asked_to_stop",
        InverterState.Refusing => "refusing",
        InverterState.Arming => "arming",
        InverterState.WrongWay when inverter.Tracking.WrongWay => "wrong_way",
        InverterState.SocUnknown => "soc_unknown",
        InverterState.LimitsUnknown => "limits_unknown",
        _ => inverter.Dependable ? "ready" : "not_following",
    };
}
