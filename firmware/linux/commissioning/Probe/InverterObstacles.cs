using FcrController.Site.Inverters;
using FcrController.Site.Registers;

namespace FcrController.Commissioning.Probe;

/// <summary>What would keep fcrd run from delivering with an inverter, as far as reading alone can show it.</summary>
internal static class InverterObstacles
{
    public static string StateInWords(Inverter inverter) => InWords(inverter.State, inverter);

    public static IEnumerable<string> Of(Inverter inverter)
    {
        if (inverter.Obstacle != InverterState.Ready)
        {
            yield return $"{InWords(inverter.Obstacle, inverter)}.";
        }

        if (!inverter.Gauge.Measured && inverter.Obstacle != InverterState.SocUnknown)
        {
            yield return $"{InWords(InverterState.SocUnknown, inverter)}.";
        }

        if (inverter.Settings.RequireRevertTimer && !inverter.HasRevertTimer)
        {
            yield return "it does not implement the revert timer, so nothing would end a setpoint if this controller died. "
                + "fcrd gives it no power, unless you accept that with require_revert_timer = false.";
        }

        // Health and temperature are only shown on the inverter; without a limit it refuses to work, or works unprotected.
        var battery = inverter.Bms ?? inverter.Device;
        var unsourced = inverter.Device.Points.Points.Select(point => point.Entry)
            .Where(entry => entry is { Role: Role.Forwarded, Source: not (Role.Health or Role.Temperature) })
            .Where(entry => battery.Points.Known(entry.Source) is not { } source
                || (source.Value == 0 && (entry.ZeroIsUnknown || (source.Entry.ZeroIsUnknown && !GivesLiveLimits(inverter)))))
            .Select(entry => PointWords.Of(entry.Source)).ToList();
        if (unsourced.Count > 0)
        {
            yield return $"it must be sent the battery's {string.Join(", ", unsourced)}, which '{battery.Map.Name}' does not give.";
        }
    }

    public static bool GivesLiveLimits(Inverter inverter) => inverter.Device.Points.Points.Concat(inverter.Bms?.Points.Points ?? [])
        .Any(point => point.Role.IsLiveLimit() && point.Known && (point.Value > 0 || !point.Entry.ZeroIsUnknown));

    private static string InWords(InverterState state, Inverter inverter)
    {
        var words = state switch
        {
            InverterState.Unreachable => "it cannot be reached",
            InverterState.Unsuitable => "it is not what its profile describes",
            InverterState.Duplicate => "it is the same device as another",
            InverterState.LocalControl => "it is under local control",
            InverterState.Faulted => "it has a fault",
            InverterState.Stopped => "it is stopped, and fcrd never starts an inverter",
            InverterState.AskedToStop => "its battery asks it to stop",
            InverterState.Refusing => "it refuses its setpoint",
            InverterState.Arming => "it has not confirmed its settings",
            InverterState.WrongWay => "its power went against the setpoint, or far beyond it",
            InverterState.SocUnknown => "it gives no SoC between 0 and 100 %",
            InverterState.LimitsUnknown => "its battery's limits cannot be read",
            _ => "it is ready",
        };
        return state == inverter.State && inverter.Problem.Length > 0 ? $"{words}: {inverter.Problem}" : words;
    }
}
