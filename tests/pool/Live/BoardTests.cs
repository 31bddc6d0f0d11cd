using System.Net;
using System.Text.Json;
using FcrController.Bench.Faults;
using FcrController.Pool.Tests.World;
using FcrController.Portable.Tests.Board;
using static FcrController.Pool.Tests.Live.Rig;

namespace FcrController.Pool.Tests.Live;

/// <summary>A board and an fcrd site of 0.5 MW each, at -100 mHz, where the response is half the volume.</summary>
public sealed class BoardTests
{
    private static long NowMs => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_board_takes_its_share_and_a_test_covers_a_trip_and_is_covered_in_a_power_cut(bool embeddedBroker)
    {
        await using var rig = new Rig();
        var (board, other) = (rig.AddSite("board", _ => -100, isBoard: true), rig.AddSite("other", _ => -100));
        if (!embeddedBroker)
        {
            rig.StartMosquitto();
        }

        // With Mosquitto the pool speaks MQTT 3.1.1 too.
        rig.StartInside(embeddedBroker: embeddedBroker, mqttKeys: "version = \"3.1.1\"");
        using var running = new LiveBoard(board, rig.BrokerPort, new MemoryFiles());
        await rig.UntilAsync(status => status.GetProperty("complete").GetBoolean() && StandingOf(status, "board") == "ready");

        Assert.Equal(HttpStatusCode.OK, await rig.SendAsync("PUT", "/api/obligation", DayOfQuarterHours()));
        await rig.UntilAsync(status => Injects(board, 0.1) && Injects(other, 0.1) && status.GetProperty("complete").GetBoolean()
            && IsNear(status.GetProperty("dp_measured_mw").GetDouble(), -0.2)
            && status.GetProperty("obligation").EnumerateArray().All(period => Mw(period, "confirmed_mw") == Mw(period, "mw")));

        Assert.Equal(HttpStatusCode.OK, await rig.SendAsync("POST", "/api/tests", """{"kind":"communication"}"""));
        await rig.UntilAsync(status => StateOf(status, "communication_test") == "passed");

        var test = new { kind = "capacity", start = SimulatedSite.Iso(NowMs + 600_000), mw = 0.2, sites = (string[])["board"] };
        Assert.Equal(HttpStatusCode.OK, await rig.SendAsync("POST", "/api/tests", JsonSerializer.Serialize(test)));
        await rig.UntilAsync(status => StateOf(status, "test") == "accepted" && Mw(status.GetProperty("test"), "accepted_mw") == 0.2);
        Assert.Equal(HttpStatusCode.OK, await rig.SendAsync("DELETE", "/api/tests/current", ""));
        await rig.UntilAsync(status => StateOf(status, "test") == "aborted");

        other.Bench.Inject(FaultOrder.Parse("trip"));
        await rig.UntilAsync(_ => Injects(board, 0.2) && Injects(other, 0));

        other.Bench.Clear(FaultOrder.Parse("trip"));
        running.Dispose();
        await rig.UntilAsync(status => StandingOf(status, "board") == "silent" && Injects(other, 0.2));
        await rig.UntilAsync(status => !SiteOf(status, "board").GetProperty("discarded").TryGetProperty("malformed", out _));
    }

    /// <summary>0.4 MW for the first hour, and then another volume in each quarter-hour, so that the schedule is a long one.</summary>
    private static string DayOfQuarterHours()
    {
        var firstMs = NowMs / SimulatedPool.QuarterMs * SimulatedPool.QuarterMs;
        return JsonSerializer.Serialize(Enumerable.Range(0, 96).Select(quarter => new
        {
            start = SimulatedSite.Iso(firstMs + (quarter * SimulatedPool.QuarterMs)),
            end = SimulatedSite.Iso(firstMs + ((quarter + 1) * SimulatedPool.QuarterMs)),
            mw = quarter < 4 || quarter % 2 == 1 ? 0.4 : 0.3,
        }));
    }

    private static double Mw(JsonElement owner, string name) => owner.GetProperty(name).GetDouble();

    private static string? StateOf(JsonElement status, string test) => status.GetProperty(test).GetProperty("state").GetString();

    private static string? StandingOf(JsonElement status, string name) => SiteOf(status, name).GetProperty("standing").GetString();
}
