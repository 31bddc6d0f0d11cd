using FcrController.Bench.Faults;
using FcrController.Bench.Frequency;
using FcrController.Tables;
using FcrController.Tables.Recordings;
using FcrController.TestSupport;
using static FcrController.Pool.Tests.Live.Rig;

namespace FcrController.Pool.Tests.Live;

public sealed class SplitTests
{
    private const string InPoint = "virtual_delivery_point = \"depots\"\nzone = \"Ruien\"\n";

    private static readonly DateTimeOffset End = DateTime.UtcNow.Date.AddDays(2);

    [Fact]
    public async Task With_one_site_in_the_Iberian_blackout_the_split_is_reported_and_each_follows_its_own_meter()
    {
        // The stamps are in Spanish time, which is also Brussels time. The frequency collapses at 12:33:20.
        var options = TableOptions.Default with { TimeZone = CommandLine.BrusselsTime.Zone };
        using var recording = Recording.Open([Repository.Recording("raw/toledo-2025-04-28.csv")], options);
        var toledo = FrequencySources.Recorded(recording, DateTimeOffset.Parse("2025-04-28T10:33:14Z", null).ToUnixTimeMilliseconds())!;
        var startMs = long.MaxValue;

        await using var rig = new Rig();
        var island = rig.AddSite("toledo", elapsedMs => toledo(Math.Clamp(elapsedMs - Volatile.Read(ref startMs), 0, 40_000)));
        RigSite[] mainland = [rig.AddSite("a", _ => -20), rig.AddSite("b", _ => -20)];
        rig.StartInside();
        await rig.OweAsync(0.9, End);
        await rig.UntilAsync(status => status.GetProperty("confirmed_mw").GetDouble() == 0.9 && mainland.All(site => Injects(site, 0.03)));
        await rig.UntilAsync(status => !HasAlarm(status, "system_split"));

        Volatile.Write(ref startMs, (long)(island.Bench.Status.Seconds * 1_000));
        await rig.UntilAsync(status => HasAlarm(status, "system_split") && Injects(island, 0.3));
        Assert.All(mainland, site => Assert.True(Injects(site, 0.03)));
    }

    [Fact]
    public async Task A_unit_follows_a_shared_meter_stops_when_that_is_stale_and_prefers_its_own_when_they_disagree()
    {
        await using var rig = new Rig();
        var source = rig.AddSite("source", _ => -100, mqttKeys: "share_frequency = true", poolKeys: InPoint);
        const string SharedMeter = "[[meter]]\nprotocol = \"mqtt\"\ntopic = \"fcr/source\"";
        var unit = rig.AddSite("unit", _ => null, meters: SharedMeter, poolKeys: InPoint + "frequency_from = \"source\"");
        rig.StartInside();
        await rig.OweAsync(1, End);
        await rig.UntilAsync(_ => Injects(unit, 0.25));

        source.Bench.Inject(FaultOrder.Parse("silent:meter1"));
        await rig.UntilAsync(status => HasAlarm(status, "site_unavailable") && Injects(unit, 0));
        source.Bench.Clear(FaultOrder.Parse("silent:meter1"));
        await rig.UntilAsync(_ => Injects(unit, 0.25));

        unit.Bench.Hold(160);
        await rig.UntilAsync(status => HasAlarm(status, "system_split") && Injects(unit, -0.4) && Injects(source, 0.25));
    }
}
