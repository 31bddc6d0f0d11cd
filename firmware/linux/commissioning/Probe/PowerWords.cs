namespace FcrController.Commissioning.Probe;

internal static class PowerWords
{
    /// <summary>Words instead of a sign, since makers disagree about that.</summary>
    public static string Of(double watts) => Math.Abs(watts) < 0.5 ? Size(0) : $"{Size(watts)} {(watts > 0 ? "charging" : "discharging")}";

    public static string Size(double watts) =>
        FormattableString.Invariant($"{Math.Round(Math.Abs(watts) / 1_000, Math.Abs(watts) < 10_000 ? 3 : 1)} kW");
}
