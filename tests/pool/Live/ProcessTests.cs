using System.Text.Json;
using FcrController.Bench.Faults;
using FcrController.TestSupport;
using static FcrController.Pool.Tests.Live.Rig;

namespace FcrController.Pool.Tests.Live;

/// <summary>The real programs and Mosquitto. The power is what the benches see.</summary>
public sealed class ProcessTests
{
    private static readonly DateTimeOffset FirstEnd = DateTime.UtcNow.Date.AddDays(2);

    [Fact]
    public async Task The_response_follows_the_obligation_through_a_trip_a_broker_restart_and_a_killed_pool()
    {
        await using var rig = new Rig();
        var broker = rig.StartMosquitto();
        foreach (var name in (string[])["a", "b", "c"])
        {
            rig.Start("fcrd", "run", "--site", rig.AddSite(name, _ => -100).File);
        }

        rig.WritePoolFile(embeddedBroker: false);
        var pool = rig.Start("fcrpool", "run", "--pool", rig.PoolFile);

        // At -100 mHz the response is half the obligation. Each obligation ends later than the one before, which shows their order.
        Task FollowsAsync(double mw) =>
            rig.UntilAsync(status => IsNear(rig.InjectedMw, mw / 2) && status.GetProperty("confirmed_mw").GetDouble() == mw);
        await rig.OweAsync(0.6, FirstEnd);
        await FollowsAsync(0.6);

        rig.Sites[0].Bench.Inject(FaultOrder.Parse("trip"));
        await rig.UntilAsync(status => HasAlarm(status, "site_unavailable"));
        await FollowsAsync(0.6);

        await broker.SignalAsync("TERM");
        await broker.ExitAsync();
        await rig.OweAsync(0.7, FirstEnd.AddHours(1));
        await rig.OweAsync(0.8, FirstEnd.AddHours(2));
        await rig.UntilAsync(status => HasAlarm(status, "mqtt_disconnected") && IsNear(rig.InjectedMw, 0.3));
        rig.StartMosquitto();
        await FollowsAsync(0.8);

        await rig.OweAsync(0.9, FirstEnd.AddHours(3));
        pool.Kill();
        Assert.InRange(rig.InjectedMw, 0.39, 0.46);
        pool = rig.Start("fcrpool", "run", "--pool", rig.PoolFile);
        await FollowsAsync(0.9);

        var links = await rig.Start("fcrpool", "test", "communication", "--pool", rig.PoolFile).ExitAsync();
        Assert.True(links.ExitStatus == 0, links.Output + links.Error);
        foreach (var site in rig.Sites[1..])
        {
            var ends = await AcceptedEndsAsync(site);
            Assert.Equal(ends.Order(), ends);
            Assert.Equal(FirstEnd.AddHours(3), ends[^1]);
        }

        await pool.SignalAsync("TERM");
        Assert.Equal(0, (await pool.ExitAsync()).ExitStatus);
        await Eventually.TrueAsync(() => IsNear(rig.InjectedMw, 0.45), () => $"{rig.InjectedMw} MW");
    }

    /// <summary>Where each schedule ended that the site has journaled as accepted.</summary>
    private static async Task<List<DateTimeOffset>> AcceptedEndsAsync(RigSite site)
    {
        var fcrd = Path.Combine(AppContext.BaseDirectory, "fcrd.dll");
        var export = await ChildProcess.RunAsync("dotnet", fcrd, "export", "--events", "--site", site.File);
        return [.. from line in export.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                   let happening = JsonElement.Parse(line)
                   where happening.TryGetProperty("body", out var body) && body.ValueKind == JsonValueKind.Array
                       && happening.GetProperty("status").GetString() == "accepted"
                   from period in happening.GetProperty("body").EnumerateArray()
                   select period.GetProperty("end").GetDateTimeOffset()];
    }
}
