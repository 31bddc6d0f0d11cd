using FcrController.Core;
using FcrController.Site.Registers;
using FcrController.SiteFile.Profiles;

namespace FcrController.Commissioning.Probe;

/// <summary>A register in plain words: what it says, then where it is and how it was decoded.</summary>
internal static class PointWords
{
    public static string Describe(Point point) =>
        $"{Of(point.Role),-24}{Meaning(point),-34}{Coding(point)}";

    public static string Of(Role role) => ProfileWords.Of(role).Replace('_', ' ');

    private static string Meaning(Point point) => !point.Known
        ? (!point.ValueIsRead ? "written only" : point.Entry.ZeroIsUnknown ? "not given (0)" : "not implemented")
        : point.Role switch
        {
            Role.Power or Role.Setpoint => PowerWords.Of(point.Value),
            Role.SerialNumber => point.Text,
            _ when point.Role.IsCondition() => point.Holds ? "YES" : "no",
            _ => FormattableString.Invariant($"{point.Value:0.###} {UnitOf(point.Role)}"),
        };

    private static string UnitOf(Role role) => role switch
    {
        Role.Frequency => "Hz",
        Role.Soc or Role.Health or Role.SetpointPercent => "%",
        Role.Capacity or Role.Energy => "Wh",
        Role.Rating or Role.ChargeRating or Role.DischargeRating or Role.ChargeLimit or Role.DischargeLimit => "W",
        Role.SetpointSize or Role.ChargeSetpoint or Role.DischargeSetpoint => "W",
        Role.ChargeCurrentLimit or Role.DischargeCurrentLimit => "A",
        Role.Voltage or Role.HighestVoltage or Role.LowestVoltage => "V",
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
            point.Role is Role.Power or Role.Setpoint or Role.SetpointPercent
                ? $"positive is {(entry.Scale > 0 ? "offtake" : "injection")}"
                : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
