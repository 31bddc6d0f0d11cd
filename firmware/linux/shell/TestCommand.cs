using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Shell.Past;
using FcrController.Site.Messages;

namespace FcrController.Shell;

internal static class TestCommand
{
    public static Command Create() => new("test", "Start or abort one of Elia's tests, or see how past ones went.")
    {
        Start(TestKind.Prequalification, "The synthetic profile, then 4 h on the real frequency (Annex 7).")
            .WithExample("fcrd test prequal --start \"tomorrow 09:00\" --mw 1"),
        Start(TestKind.Capacity, "2 min upward, then 2 min downward (Annex 12.B).").WithExample("fcrd test capacity --start +3m --mw 1"),
        Start(TestKind.Energy, "25 min in one direction (Annex 12.B).").WithExample("fcrd test energy --start +3m --mw 1 --direction down"),
        Abort(),
        FinishedTestCommands.CreateList(),
        FinishedTestCommands.CreateVerdict(),
    };

    private static Command Start(TestKind kind, string description)
    {
        var start = Options.Time("--start", "When the profile starts.", required: true);
        var mw = Options.Number("--mw", "The volume to test.", 0, 2_000, required: true);
        var signal = Options.Time("--signal", "When Elia gave its signal; by default now.");
        var rest = Options.Number("--rest", "Seconds of rest between the two halves; by default 120.", 0, 7_200);
        var direction = new Option<string>("--direction") { Description = "Of an energy test. Up discharges, and is the default." };
        var command = new Command(Names.Of(kind), description) { start, mw, kind == TestKind.Prequalification ? rest : signal };
        command.Add(direction.AcceptOnlyFromAmong("up", "down"));
        var site = new SiteOptions(command);
        command.SetAction((parsed, cancellation) => site.SendAsync(
            parsed,
            HttpMethod.Post,
            "api/tests",
            json => json.Text("kind", Names.Of(kind))
                .Time("start", parsed.GetRequiredValue(start)!.Value.ToUnixTimeMilliseconds())
                .Megawatts("mw", (int)Math.Round(parsed.GetRequiredValue(mw)!.Value * 1e6))
                .Time("signal", parsed.GetValue(signal)?.ToUnixTimeMilliseconds() ?? Unknown.Wide)
                .Number("rest_seconds", (long?)(parsed.GetValue(rest) * 1000) ?? Unknown.Wide, Scaled.Thousandths)
                .Text("direction", parsed.GetValue(direction)),
            cancellation));
        return command;
    }

    private static Command Abort()
    {
        var command = new Command("abort", "Abort the coming or running test.");
        var site = new SiteOptions(command);
        command.SetAction((parsed, cancellation) => site.SendAsync(parsed, HttpMethod.Delete, "api/tests/current", [], cancellation));
        return command.WithExample("fcrd test abort");
    }
}
