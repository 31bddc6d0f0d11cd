using FcrController.Core;
using FcrController.Site.Registers;
using FcrController.SiteFile.Profiles;

namespace FcrController.Host.Probe;

/// <summary>A register in plain words: what it says, then where it is and how it was decoded.</summary>
internal static class PointWords
{
    public static string Describe(Point point) =>
        $"{ProfileWords.Of(point.Role).Replace('_', ' '),-24}{Meaning(point),-34}{Coding(point)}";

    public static string Power(double watts) => Math.Abs(watts) < 0.5
        ? "0 kW"
        : FormattableString.Invariant(
            $"{Math.Abs(watts) / 1_000:0.###} kW {(watts > 0 ? "charging (offtake)" : "discharging (injection)")}");

    private static string Meaning(Point point) => !point.Known
        ? (point.ValueIsRead ? "not implemented" : "written only")
        : point.Role switch
        {
            Role.Power or Role.Setpoint => Power(point.Value),
            >= Role.Fault and <= Role.Empty => point.Holds ? "YES" : "no",
            _ => FormattableString.Invariant($"{point.Value:0.###} {UnitOf(point.Role)}"),
        };

    private static string UnitOf(Role role) => role switch
    {
        Role.Frequency => "Hz",
        Role.Soc or Role.Health or Role.SetpointPercent => "%",
        Role.Capacity => "Wh",
        >= Role.Rating and <= Role.DischargeLimit => "W",
        Role.ChargeCurrentLimit or Role.DischargeCurrentLimit => "A",
        >= Role.Voltage and <= Role.LowestVoltage => "V",
        Role.Temperature => "°C",
        Role.RevertTimer => "s",
        _ => "",
    };

    private static string Coding(Point point)
    {
        var entry = point.Entry;
        string?[] parts =
        [
            FormattableString.Invariant(
                $"register {point.Address}{(point.Known ? FormattableString.Invariant($" = {point.Counts:G9}") : "")}"),
            entry.Model == 0 ? null : $"model {entry.Model}",
            ProfileWords.Of(entry.Type) + (entry.Registers == 2 && entry.LowWordFirst ? " low word first" : ""),
            Math.Abs(entry.Scale) == 1 ? null : FormattableString.Invariant($"scale {Math.Abs(entry.Scale)}"),
            !point.HasScaleFactor ? null : point.ScaleFactor == Unknown.Value ? "no scale factor" : $"scale factor {point.ScaleFactor}",
            point.Role == Role.Power || entry.IsSetpoint ? $"positive is {(entry.Scale > 0 ? "offtake" : "injection")}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
