using FcrController.Commissioning.Tests.Plant;
using FcrController.Core.SavedState;
using FcrController.Core.Schedules;
using FcrController.Journal;
using FcrController.Site.Commands;
using static FcrController.Commissioning.Tests.Plant.SiteOnBench;

namespace FcrController.Commissioning.Tests;

public class VolumeInForceTests
{
    private const int QuarterMs = 900_000;

    private static void Save(SiteOnBench site, Instructions instructions)
    {
        var state = new StateWriter(instructions.SavedBytes + StateFile.OverheadBytes);
        StateFile.Begin(state, 1, 0);
        instructions.Save(state);
        StateFile.Seal(state);
        Directory.CreateDirectory(site.Folder.PathOf("state"));
        File.WriteAllBytes(site.Folder.PathOf("state/instructions.state"), state.Bytes[..state.Length]);
    }

    private static Timetable Period(int firstQuarter, int endQuarter)
    {
        var thisQuarterMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() / QuarterMs * QuarterMs;
        var table = new Timetable(1);
        Assert.True(table.TryAdd(thisQuarterMs + (firstQuarter * QuarterMs), thisQuarterMs + (endQuarter * QuarterMs), 500_000));
        return table;
    }

    /// <summary>The question is answered with no, so a site that is free gets no further than that.</summary>
    private static async Task AssertStopsAtAsync(SiteOnBench site, string cause)
    {
        var outcome = await site.CommissionAsync("no\n");
        Assert.Contains(cause, outcome.Error);
        Assert.Equal((2, 0), (outcome.ExitStatus, site.Network.HostsTried.Count));
    }

    [Theory]
    [InlineData(-4, 4, "a volume of 0.5 MW is in force")]
    [InlineData(3, 8, "a volume of 0.5 MW is in force")]
    [InlineData(-8, 0, "not confirmed")]
    [InlineData(6, 8, "not confirmed")]
    public async Task A_schedule_must_leave_the_coming_hour_free(int firstQuarter, int endQuarter, string cause)
    {
        using var site = new SiteOnBench(Reference.Replace("fcr_mw", "volume = 'schedule'|fcr_mw"));
        Save(site, new Instructions { Schedule = Period(firstQuarter, endQuarter), InService = false });
        await AssertStopsAtAsync(site, cause);
    }

    [Theory]
    [InlineData(true, "a volume is in force")]
    [InlineData(false, "not confirmed")]
    public async Task A_site_that_always_delivers_must_be_out_of_service_once_it_has_run(bool inService, string cause)
    {
        using var site = new SiteOnBench(Reference);
        Save(site, new Instructions { InService = inService });
        await AssertStopsAtAsync(site, cause);
    }

    [Fact]
    public async Task A_traded_block_a_damaged_schedule_and_a_running_controller_each_refuse_it()
    {
        using var site = new SiteOnBench(Reference);
        Save(site, new Instructions { Blocks = Period(0, 2), InService = false });
        await AssertStopsAtAsync(site, "a traded block");
        site.Folder.Write("state/instructions.state", "damaged");
        await AssertStopsAtAsync(site, "a volume may be in force");
        using var running = StorageLock.Take(site.Folder.PathOf("state"));
        await AssertStopsAtAsync(site, "already running");
    }
}
