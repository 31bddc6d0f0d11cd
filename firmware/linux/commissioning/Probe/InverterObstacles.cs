using FcrController.Site.Inverters;
using FcrController.Site.Registers;
using FcrController.SiteFile.Profiles;

namespace FcrController.Commissioning.Probe;

/// <summary>What would keep fcrd run from delivering with an inverter, as far as reading alone can show it.</summary>
internal static class InverterObstacles
{
    public static string StateInWords(Inverter inverter)
    {
        var state = inverter.State switch
        {
            InverterState.LocalControl => "it is under local control",
            InverterState.Faulted => "it has a fault",
            InverterState.Stopped => "it is stopped",
            InverterState.SocUnknown => "it gives no SoC between 0 and 100 %",
            InverterState.LimitsUnknown => "its battery gives no limits",
            _ => ProfileWords.Of(inverter.State).Replace('_', ' '),
        };
        return inverter.Problem.Length > 0 ? $"{state} ({inverter.Problem})" : state;
    }

    public static IEnumerable<string> Of(Inverter inverter)
    {
        var own = inverter.Device.Points.Points;
        var battery = inverter.Bms ?? inverter.Device;
        if (inverter.State is InverterState.LocalControl or InverterState.Faulted or InverterState.Stopped or InverterState.Unsuitable)
        {
            yield return $"{StateInWords(inverter)}; fcrd would wait until it is ready.";
        }

        if (own.Any(point => point.Entry.IsSetpoint && point.Entry.Model != 0 && point.ValueIsRead && !point.Known))
        {
            yield return "it does not implement a setpoint.";
        }

        var timer = own.FirstOrDefault(point => point.Role == Role.RevertTimer);
        var lacksTimer = inverter.Device.Map.FixedRevertSeconds == 0 && (timer == null || (timer.Entry.ReadBack && !timer.Known));
        if (lacksTimer && inverter.Settings.RequireRevertTimer)
        {
            yield return "it does not implement the revert timer, so nothing would end a setpoint if this controller died. "
                + "fcrd gives it no power, unless you accept that with require_revert_timer = false.";
        }

        if (!inverter.Gauge.Measured)
        {
            yield return "it gives no SoC between 0 and 100 %.";
        }

        // Health and temperature are only shown on the inverter; without a limit it refuses to work, or works unprotected.
        var unsourced = own.Where(point => point.Role == Role.Forwarded).Select(point => point.Entry)
            .Where(entry => entry.Source is not (Role.Health or Role.Temperature))
            .Where(entry => battery.Points.Known(entry.Source) is not { } source || (entry.ZeroIsUnknown && source.Value == 0))
            .Select(entry => PointWords.Of(entry.Source)).ToList();
        if (unsourced.Count > 0)
        {
            yield return $"it must be sent the battery's {string.Join(", ", unsourced)}, which '{battery.Map.Name}' does not give.";
        }
    }
}
