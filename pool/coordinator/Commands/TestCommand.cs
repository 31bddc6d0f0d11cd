using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using FcrController.CommandLine;
using FcrController.Core.EliaTests;
using FcrController.Pool.EliaTests;
using FcrController.Site.Messages;
using FcrController.Web.Client;

namespace FcrController.Pool.Commands;

internal static class TestCommand
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(500);

    public static Command Create() => new("test", "Run one of Elia's tests with the sites as a group, or check their links.")
    {
        Start(TestKind.Prequalification, "The synthetic profile, then 4 h on the real frequency (Annex 7).")
            .WithExample("fcrpool test prequal --start +10m --mw 1.2 --sites depots"),
        Start(TestKind.Capacity, "2 min upward, then 2 min downward (Annex 12.B).").WithExample("fcrpool test capacity --start +3m --mw 3"),
        Start(TestKind.Energy, "25 min in one direction (Annex 12.B).")
            .WithExample("fcrpool test energy --start +3m --mw 3 --direction down"),
        Communication(),
        Abort(),
    };

    private static Command Start(TestKind kind, string description)
    {
        var start = Options.Time("--start", "When the profile starts.", required: true);
        var mw = Options.Number("--mw", "The volume to test, for all the sites together.", 0, 2_000, required: true);
        var signal = Options.Time("--signal", "When Elia gave its signal; by default now.");
        var rest = Options.Number("--rest", "Seconds of rest between the two halves; by default 120.", 0, 7_200);
        var direction = new Option<string>("--direction") { Description = "Up discharges, and is the default." };
        var sites = PoolOptions.Sites("The sites or Virtual Delivery Points concerned; by default all.");
        var command = new Command(Names.Of(kind), description) { start, mw, sites, kind == TestKind.Prequalification ? rest : signal };
        if (kind == TestKind.Energy)
        {
            command.Add(direction.AcceptOnlyFromAmong("up", "down"));
        }

        var pool = new PoolOptions(command);
        command.SetAction((parsed, cancellation) => PostAsync(pool, parsed, cancellation: cancellation, request: new JsonObject
        {
            ["kind"] = Names.Of(kind),
            ["start"] = BrusselsTime.FormatUtc(parsed.GetRequiredValue(start)!.Value),
            ["mw"] = Math.Round(parsed.GetRequiredValue(mw)!.Value, 6),
            ["signal"] = parsed.GetValue(signal) is { } time ? BrusselsTime.FormatUtc(time) : null,
            ["rest_seconds"] = parsed.GetValue(rest),
            ["direction"] = parsed.GetValue(direction),
            ["sites"] = parsed.GetValue(sites) is [_, ..] names ? new JsonArray([.. names.Select(name => (JsonNode)name)]) : null,
        }));
        return command;
    }

    private static Command Communication()
    {
        var command = new Command(CommunicationTest.Kind, "Check every site's link both ways, without moving power (Annex 5).");
        var pool = new PoolOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await PostAsync(pool, parsed, new JsonObject { ["kind"] = CommunicationTest.Kind }, cancellation);
            var test = (await pool.StatusAsync(parsed, cancellation)).Object("communication_test");
            while (test?.Text("state") == "running")
            {
                await Task.Delay(LookEvery, cancellation);
                test = (await pool.StatusAsync(parsed, cancellation)).Object("communication_test");
            }

            var output = parsed.InvocationConfiguration.Output;
            foreach (var site in test?.List("sites") ?? [])
            {
                var result = site.Text("fault") ?? FormattableString.Invariant($"It answered in {site.Number("answer_seconds"):0.0} s.");
                await output.WriteLineAsync($"  {site.Text("name")}: {result}");
            }

            var passed = test?.Text("state") == "passed";
            await output.WriteLineAsync(passed ? "PASSED" : "FAILED");
            return passed ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command.WithExample("fcrpool test communication");
    }

    private static Command Abort()
    {
        var command = new Command("abort", "Abort the coming or running test at every site.");
        var pool = new PoolOptions(command);
        command.SetAction((parsed, cancellation) => pool.SendAsync(parsed, HttpMethod.Delete, "api/tests/current", [], cancellation));
        return command.WithExample("fcrpool test abort");
    }

    private static Task PostAsync(PoolOptions pool, ParseResult parsed, JsonObject request, CancellationToken cancellation) =>
        pool.SendAsync(parsed, HttpMethod.Post, "api/tests", Encoding.UTF8.GetBytes(request.ToJsonString()), cancellation);
}
