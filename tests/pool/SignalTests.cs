using System.Text.Json;
using FcrController.Pool.Commands;
using FcrController.Pool.Sites;
using FcrController.Pool.Tests.World;
using FcrController.Pool.Web;
using FcrController.TestSupport;
using static FcrController.Pool.Tests.World.SimulatedPool;

namespace FcrController.Pool.Tests;

public sealed class SignalTests
{
    private const string InDepots = "virtual_delivery_point = \"depots\"";

    private readonly ModelSite a = new("a");
    private readonly ModelSite north = new("north", 0.6) { PoolKeys = InDepots }, south = new("south", 0.4) { PoolKeys = InDepots };

    public static TheoryData<string, string, string> BadMessages => new()
    {
        { "record", "", "malformed" },
        { "record", "[1]", "malformed" },
        { "record", new string('[', 60_000), "malformed" },
        { "record", """{"time_utc":"2027-03-01T10:00:22Z","fcr_volume_mw":"1","dp_fcr":1}""", "malformed" },
        { "record", """{"time_utc":"2027-03-01T10:00:22Z","fcr_volume_mw":-1,"dp_fcr":1}""", "malformed" },
        { "record", """{"time_utc":"2027-03-01T10:00:22Z","fcr_volume_mw":1,"dp_fcr":1,"dp_measured_mw":1e400}""", "malformed" },
        { "record", """{"time_utc":"2027-03-01T10:00:22Z","fcr_volume_mw":1,"dp_fcr":1,"frequency_hz":0}""", "malformed" },
        { "record", """{"time_utc":"2027-03-01T10:00:22Z","fcr_volume_mw":1,"dp_fcr":1,"mode":"\ud800"}""", "malformed" },
        { "record", """{"time_utc":"soon","fcr_volume_mw":1,"dp_fcr":1}""", "malformed" },
        { "record", """{"time_utc":"2027-03-01T10:00:20Z","fcr_volume_mw":0,"dp_fcr":0}""", "repeated" },
        { "record", """{"time_utc":"9999-03-01T10:00:24Z","fcr_volume_mw":0,"dp_fcr":0}""", "future_dated" },
        { "record", """{"time_utc":"0001-03-01T10:00:24Z","fcr_volume_mw":0,"dp_fcr":0}""", "expired" },
        { "record", $$"""{"padding":"{{new string('x', 70_000)}}"}""", "oversized" },
        { "status", """{"online":true,"alarms":[7]}""", "malformed" },
        { "ack", """{"id":"x","status":"perhaps"}""", "malformed" },
        { "block", """{"event":"block_ordered","time_utc":"2027-03-01T10:00:00Z","start":"2027-03-01T11:07:00Z","mw":1}""", "malformed" },
        { "block", """{"event":"block_ordered","time_utc":"2027-03-01T10:00Z","start":"2028-03-01T11:00Z","mw":1}""", "future_dated" },
        { "test", "null", "malformed" },
    };

    [Fact]
    public void The_pool_and_each_virtual_delivery_point_are_summed_and_a_missing_site_is_named()
    {
        using var world = new SimulatedPool(a, north, south).Owing(1);
        a.UpwardMwh = 1.5;
        world.Run(3);

        // Half the volume is asked at -100 mHz. There is 2.5 MWh upward and 2 MWh downward, so the margin is the downward one.
        AssertSum(world.Status, volumeMw: 1, measuredMw: -0.5, missing: 0);
        Assert.Equal(-2, world.Status.GetProperty("dp_av_margin_mwh").GetDouble());
        AssertSum(world.Status.GetProperty("virtual_delivery_points")[0], volumeMw: 0.5, measuredMw: -0.25, missing: 0);
        Assert.Equal([0xFFF8, 0x5EE0], Registers(world, 2, 2));
        Assert.Equal([0xFFFC, 0x2F70], Registers(world, 102, 2));

        south.IsLinked = false;
        world.Run(2);
        AssertSum(world.Status, volumeMw: 0.8, measuredMw: -0.4, missing: 1);
        AssertSum(world.Status.GetProperty("virtual_delivery_points")[0], volumeMw: 0.3, measuredMw: -0.15, missing: 1);
        Assert.Equal("south", world.Status.GetProperty("missing")[0].GetProperty("name").GetString());
        Assert.Equal([0x8000, 0], Registers(world, 2, 2));
        Assert.Equal([0xFFF9, 0xE580], Registers(world, 50, 2));
        Assert.Equal([1], Registers(world, 58, 1));
    }

    [Theory]
    [InlineData(1.25)]
    [InlineData(2.25)]
    [InlineData(5)]
    public void A_pool_that_was_held_up_skips_no_Time_Step_and_calls_no_site_missing_whose_record_was_waiting(double seconds)
    {
        using var world = new SimulatedPool(a, north).Owing(1);
        world.Run(1.75);
        List<(long AfterMs, int Missing)> sums = [];
        world.Summed = step => sums.Add((step.Pool.TimeUtcMs - StartMs, step.Pool.MissingSites));
        world.PoolIsHeldUp = true;
        world.Run(seconds);

        // Its clock wakes it before the broker's messages do.
        world.Pool.Tick();
        world.PoolIsHeldUp = false;
        world.Run(7.5 - seconds);
        Assert.Equal([(22_000, 0), (24_000, 0), (26_000, 0), (28_000, 0)], sums);
    }

    [Fact]
    public void A_pool_that_is_always_slow_still_sums_each_Time_Step_without_a_silent_site()
    {
        using var world = new SimulatedPool(a, north).Owing(1);
        world.Run(1);
        north.IsLinked = false;
        List<(long AfterMs, int Missing)> sums = [];
        world.Summed = step => sums.Add((step.Pool.TimeUtcMs - StartMs, step.Pool.MissingSites));
        world.AfterTick = () => world.PoolIsHeldUp = !world.PoolIsHeldUp;
        world.Run(7);
        Assert.Equal([(22_000, 1), (24_000, 1), (26_000, 1)], sums);
    }

    [Fact]
    public async Task A_backlog_corrects_the_journal_and_a_repeat_of_it_changes_nothing()
    {
        using var world = new SimulatedPool(a, north, south).Owing(1);
        world.OpenJournal();
        south.IsLinked = false;
        world.Run(2);
        var backlog = south.Record(StartMs + 22_000);
        south.IsLinked = true;
        world.Run(10);
        await world.SettleJournalAsync();

        async Task<(string MeasuredMw, string Missing)> RowAsync(params string[] more)
        {
            var export = await CommandOutcome.OfAsync(ExportCommand.Create(),
                ["export", "--pool", world.File, "--from", "2027-03-01T10:00:22Z", "--to", "2027-03-01T10:00:24Z", .. more]);
            var lines = export.Output.TrimEnd().Split('\n');
            var row = lines[0].Split(',').Zip(Assert.Single(lines[1..]).Split(',')).ToDictionary();
            return (row["dp_measured_mw"], row["missing_sites"]);
        }

        Assert.Equal(("", "1"), await RowAsync());
        Assert.Equal(("-0.4", "1"), await RowAsync("--partial"));
        Assert.Equal(("-0.4", "0"), await RowAsync("--sites", "a", "north"));

        world.Deliver(2, "record", backlog);
        world.Deliver(2, "record", backlog.Replace("-0.1,", "-0.9,", StringComparison.Ordinal));
        await world.SettleJournalAsync();
        Assert.Equal(("-0.5", "0"), await RowAsync());
        Assert.Equal(("-0.25", "0"), await RowAsync("--sites", "Depots"));
        Assert.Equal(1, world.Pool.Sites[2].Count(Defect.Repeated));
    }

    [Theory]
    [MemberData(nameof(BadMessages))]
    public void A_bad_message_is_counted_and_changes_nothing(string subtopic, string message, string reason)
    {
        using var world = new SimulatedPool(a, north).Owing(0.8);
        world.Run(0.5);
        world.Deliver(0, subtopic, message);
        world.Run(4.5);
        Assert.Equal($$"""{"{{reason}}":1}""", world.Status.GetProperty("sites")[0].GetProperty("discarded").GetRawText());
        AssertSum(world.Status, volumeMw: 0.8, measuredMw: -0.4, missing: 0);
        Assert.Empty(world.Alarms);
    }

    [Fact]
    public void No_damage_to_a_sites_messages_harms_another_site()
    {
        using var world = new SimulatedPool(a, north, south).Owing(0.5);
        var random = new Random(1);
        world.AfterTick = () =>
        {
            for (var copy = 0; copy < 5; copy++)
            {
                var letters = a.Record(world.NowMs + 1_000).ToCharArray();
                letters[random.Next(letters.Length)] = "09-e\"{[,n."[random.Next(10)];
                world.Deliver(0, "record", new string(letters));
            }

            Assert.True(north.VolumeMw(world.NowMs) >= 0.15 && south.VolumeMw(world.NowMs) >= 0.1);
        };
        world.Run(30);
        Assert.Equal(0, world.Status.GetProperty("virtual_delivery_points")[0].GetProperty("missing_sites").GetInt32());
        Assert.True(world.Pool.Sites[0].Count(Defect.Malformed) > 100);
    }

    [Theory]
    [InlineData(-150, 60, false)]
    [InlineData(-160, 4, false)]
    [InlineData(-160, 6, true)]
    [InlineData(-1_444, 2, true)]
    public void A_split_is_reported_when_the_frequencies_part_far_or_for_long(int deviationMhz, int seconds, bool isSplit)
    {
        using var world = new SimulatedPool(a, north, south).Owing(1);
        north.DeviationMhz = deviationMhz;
        world.Run(seconds);
        north.DeviationMhz = -100;
        world.Run(50);
        Assert.Equal(isSplit ? ["system_split"] : [], world.Alarms);
        world.Run(12);
        Assert.Empty(world.Alarms);
        Assert.Single(north.Applied);
    }

    private static void AssertSum(JsonElement sum, double volumeMw, double measuredMw, int missing)
    {
        Assert.Equal((volumeMw, measuredMw), (sum.GetProperty("fcr_volume_mw").GetDouble(), sum.GetProperty("dp_measured_mw").GetDouble()));
        Assert.Equal((missing == 0, missing), (sum.GetProperty("complete").GetBoolean(), sum.GetProperty("missing_sites").GetInt32()));
    }

    private static int[] Registers(SimulatedPool world, int address, int count)
    {
        var values = new int[count];
        Assert.Equal(Site.Modbus.Outcome.Done, new PoolRegisters(world.Pool).Read(1, 3, address, count, values));
        return values;
    }
}
