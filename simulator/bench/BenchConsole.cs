using System.Globalization;
using System.Text.Json;
using FcrController.Bench.Faults;
using FcrController.CommandLine;

namespace FcrController.Bench;

/// <summary>What the bench prints, and what can be typed at it while it runs.</summary>
internal static class BenchConsole
{
    public const string Help = "Type: fault NAME[:SUBJECT][+SECONDS][~ON/PERIOD] | clear NAME[:SUBJECT] | frequency HZ | soc PERCENT";
    public const string Heading = "     s  frequency Hz  setpoint MW   power MW   SoC %  (positive charges)";

    public static string Line(BenchStatus status) => string.Create(
        CultureInfo.InvariantCulture,
        $"{status.Seconds,6:0}  {Hertz(status),12:0.000}  {Mw(status.SetpointW),11:0.000}  {Mw(status.PowerW),9:0.000}  "
        + $"{status.SocPercent,6:0.00}  {string.Join(' ', status.Faults)}");

    public static string JsonLine(BenchStatus status) => JsonSerializer.Serialize(new
    {
        seconds = status.Seconds,
        frequency_hz = Hertz(status),
        setpoint_mw = Mw(status.SetpointW),
        power_mw = Mw(status.PowerW),
        soc_percent = Math.Round(status.SocPercent, 4),
        faults = status.Faults,
    });

    public static void Obey(string line, LiveBench bench)
    {
        switch (line.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            case []:
                break;
            case ["fault", var fault]:
                bench.Inject(FaultOrder.Parse(fault));
                break;
            case ["clear", var fault]:
                bench.Clear(FaultOrder.Parse(fault));
                break;
            case ["frequency", var hertz] when InRange(hertz, 40, 60) is { } value:
                bench.Hold((int)Math.Round((value - 50) * 1_000));
                break;
            case ["soc", var percent] when InRange(percent, 0, 100) is { } value:
                bench.SetSoc(value);
                break;
            default:
                throw new BadInputException(Help);
        }
    }

    private static double? InRange(string text, double lowest, double highest) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= lowest && value <= highest
            ? value
            : null;

    private static decimal? Hertz(BenchStatus status) => 50 + (status.DeviationMhz / 1_000m);

    private static double Mw(double watts) => (Math.Round(watts) / 1e6) + 0.0;
}
