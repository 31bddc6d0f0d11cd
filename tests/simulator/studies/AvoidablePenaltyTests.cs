using System.Text.Json;
using FcrController.Bench.Frequency;
using FcrController.Judge;
using FcrController.TestSupport;
using static System.FormattableString;

namespace FcrController.Studies.Tests;

/// <summary>The controller's own trace, held against the judge.</summary>
public sealed class AvoidablePenaltyTests : StudyTest
{
    private const int Seconds = 24 * 3600;

    private string Trace => Folder.PathOf("trace.csv");

    [Fact]
    public async Task A_perfect_unit_fails_nothing_when_its_volume_changes_whatever_the_bids_leave_out()
    {
        var periods = Enumerable.Range(0, 24)
            .Select(hour => Invariant($"{Utc(hour * 3600)},{Utc((hour + 1) * 3600)},{1 - (hour % 2 / 2.0)}\n"));
        var all = Folder.Write("all.csv", "start,end,mw\n" + string.Concat(periods));
        var half = Folder.Write("half.csv", "start,end,mw\n" + string.Concat(periods.Take(12)));
        await ReplayAsync(Site("[control]\ndeadband_mhz = 0\n", point: "fcr_mw = 1\nvolume = \"schedule\""), "--schedule", all);

        foreach (var bids in new[] { all, half })
        {
            var result = await JudgeAsync("activation", "--mw", "1", "--bids", bids);
            Assert.Equal((true, 0), (result.Flag("passed"), result.Number("failed_variations")));
            Assert.InRange(result.Number("judged_variations"), 100, 2_000);
        }

        Assert.True((await JudgeAsync("delivery")).Flag("passed"));
    }

    [Fact]
    public async Task The_managed_deadband_fails_fewer_activations_and_still_delivers()
    {
        await ReplayAsync(Site());
        var idle = await JudgeAsync("activation");
        Assert.True((await JudgeAsync("delivery")).Flag("passed"));
        await ReplayAsync(Site("[control]\ninside_deadband = \"managed\"\n"));
        var managed = await JudgeAsync("activation");

        Assert.Equal("deadband", Assert.Single(idle.Items("causes")).Text("cause"));
        Assert.InRange(managed.Number("failed_variations"), 0, idle.Number("failed_variations") / 2);
        Assert.True((await JudgeAsync("delivery")).Flag("passed"));
    }

    [Fact]
    public async Task A_battery_with_small_flaws_delivers()
    {
        await ReplayAsync(Repository.PathOf("examples/models/realistic.toml"));

        Assert.Equal(100, (await JudgeAsync("delivery")).Number("availability_percent"));
    }

    [Theory]
    [InlineData(3_900)]
    [InlineData(7_200)]
    public async Task A_dip_under_50_mHz_cuts_nothing_off_and_the_judge_allows_the_Reserve_Mode_after_it(int dipAt)
    {
        var recording = Recording(14_400, second => second < 600 ? 0 : second == dipAt ? -49 : -150);

        var replay = await RunAsync(ReplayCommand.Create(), recording, "--site", Site(), "--trace", Trace, "--json");

        Assert.Equal((0, 2), (replay.Json.Number("undelivered_mwh"), replay.Json.Items("alert_states").Count));
        Assert.True((await JudgeAsync("delivery")).Flag("passed"));
    }

    private async Task ReplayAsync(string site, params string[] more)
    {
        var frequency = new FrequencyGenerator(3);
        var mhz = Enumerable.Range(0, Seconds).Select(_ => frequency.NextMhz()).ToArray();
        var recording = Recording(Seconds - 1, second => mhz[(int)second], stepMs: 2_000);
        Assert.Equal(0, (await RunAsync(ReplayCommand.Create(), [recording, "--site", site, "--trace", Trace, .. more])).ExitStatus);
    }

    private async Task<JsonElement> JudgeAsync(string kind, params string[] more) =>
        (await RunAsync(JudgeCommand.Create(), [kind, Trace, "--json", .. more])).Json;
}
