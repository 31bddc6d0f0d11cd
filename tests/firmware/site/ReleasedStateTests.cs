using FcrController.Core;
using FcrController.Site.Commands;
using FcrController.Site.Ports;
using FcrController.Site.SavedState;
using FcrController.TestSupport;

namespace FcrController.Site.Tests;

/// <summary>
/// The files in Released were written by fcrd 0.1.0, which had been sent 0.75 MW for 20 December 2026 and 0.5 MW for the four hours
/// after, and was then taken out of service and stopped.
/// </summary>
public class ReleasedStateTests
{
    private static readonly long DayUtcMs = new DateTimeOffset(2026, 12, 20, 0, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();
    private static readonly long RestartUtcMs = DayUtcMs + (long)new TimeSpan(6, 35, 0).TotalMilliseconds;

    private readonly Store store = new()
    {
        [StateSlot.Controller] = File.ReadAllBytes(Repository.PathOf("tests/firmware/site/Released/controller.state")),
        [StateSlot.Instructions] = File.ReadAllBytes(Repository.PathOf("tests/firmware/site/Released/instructions.state")),
    };

    private (StateKeeper Keeper, Instructions Instructions, Decision Decision) Restart()
    {
        var settings = new ControllerSettings { FcrW = 1_000_000, RatedW = 1_250_000, CapacityJ = 7_200_000_000, FollowsSchedule = true };
        var (controller, instructions) = (new Controller(settings, null), new Instructions());
        var keeper = new StateKeeper(store, controller, instructions);
        keeper.Restore(0, RestartUtcMs);
        return (keeper, instructions, controller.Step(new ControllerInputs { UtcMs = RestartUtcMs }));
    }

    [Fact]
    public void They_open_whole_and_leave_open_whether_a_power_stands()
    {
        var (keeper, instructions, decision) = Restart();
        Assert.Equal(("", false, StateKeeper.AllInverters), (keeper.Warning, keeper.ScheduleIsLost, keeper.LiveInverters));
        Assert.Equal((false, 750_000), (instructions.InService, decision.VolumeW));
        Assert.Equal((DayUtcMs + (28 * 3_600_000), 500_000), (instructions.Schedule.EndUtcMs(1), instructions.Schedule.PowerW(1)));
    }

    [Fact]
    public void Saved_again_they_say_which_inverters_are_live()
    {
        var (keeper, _, decision) = Restart();
        keeper.SaveIfDue(decision, liveInverters: 0b10, 0, RestartUtcMs);
        Assert.Equal(("", 0b10), (Restart().Keeper.Warning, Restart().Keeper.LiveInverters));
    }

    [Fact]
    public void A_damaged_schedule_stays_lost_through_restarts_until_a_new_one_comes()
    {
        store[StateSlot.Instructions][20] ^= 1;
        var (keeper, instructions, decision) = Restart();
        Assert.Equal((true, false), (keeper.ScheduleIsLost, instructions.InService));

        keeper.SaveInstructions(0);
        keeper.SaveIfDue(decision, 0, 0, RestartUtcMs);
        (keeper, _, decision) = Restart();
        Assert.True(keeper.ScheduleIsLost);

        keeper.NoteNewSchedule();
        keeper.SaveIfDue(decision, 0, 0, RestartUtcMs);
        Assert.False(Restart().Keeper.ScheduleIsLost);
    }

    private sealed class Store : Dictionary<StateSlot, byte[]>, IStateStore
    {
        public string? Failure => null;

        public byte[]? Load(StateSlot slot) => this.GetValueOrDefault(slot);

        public void SetAside(StateSlot slot) => Remove(slot);

        public void Save(StateSlot slot, byte[] bytes, int length) => this[slot] = bytes[..length];
    }
}
