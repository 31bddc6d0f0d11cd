using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Site.Messages;

namespace FcrController.Shell;

internal static class SetpointCommand
{
    private const double UsualSeconds = 60;

    public static Command Create()
    {
        var mw = Options.Number("--mw", "Positive to charge, negative to discharge; 0 ends it.", -2_000, 2_000, required: true);
        var valid = Options.Number("--valid-seconds", "It lapses after this long unless it is sent again; by default 60.", 1, 900);
        var command = new Command("setpoint", "Charge or discharge for a while, with the power that FCR leaves free.") { mw, valid };
        var site = new SiteOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (powerMw, seconds) = (parsed.GetRequiredValue(mw)!.Value, parsed.GetValue(valid) ?? UsualSeconds);
            await site.SendAsync(
                parsed,
                HttpMethod.Put,
                "api/setpoint",
                json => json.Megawatts("mw", (int)Math.Round(powerMw * 1e6))
                    .Number("valid_seconds", (long)(seconds * 1000), Scaled.Thousandths),
                cancellation);
            await parsed.InvocationConfiguration.Output.WriteLineAsync(
                $"Beside FCR, as far as there is room: {Words.Power(powerMw)} for {Words.Duration(seconds)}.");
            return ExitStatus.Done;
        });
        return command.WithExample("fcrd setpoint --mw 0.2 --valid-seconds 600", "fcrd setpoint --mw -0.1");
    }
}
