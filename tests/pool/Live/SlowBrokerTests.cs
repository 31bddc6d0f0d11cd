using FcrController.Broker;
using FcrController.Journal.Events;
using FcrController.Pool.Mqtt;
using FcrController.Pool.Tests.World;
using FcrController.TestSupport;
using Microsoft.Extensions.Logging.Abstractions;
using static FcrController.Pool.Tests.World.SimulatedPool;

namespace FcrController.Pool.Tests.Live;

/// <summary>The pool's real link, with a simulated clock that makes sums faster than the broker takes them.</summary>
public sealed class SlowBrokerTests : IAsyncDisposable
{
    private const int Points = 12;
    private const byte ReceiveMaximum = 5;
    private const int Everything = 100_000;

    private static readonly string[] Topics =
        ["fcrpool/north/record", .. Enumerable.Range(0, Points).Select(point => $"fcrpool/north/vdp/v{point}/record")];

    private readonly SlowBroker broker = new(ReceiveMaximum);
    private readonly CancellationTokenSource stopping = new();
    private readonly SimulatedPool world;
    private readonly PoolLink link;
    private readonly Task running;

    public SlowBrokerTests()
    {
        SimulatedSite[] sites =
            [.. Enumerable.Range(0, Points).Select(at => new ModelSite($"s{at}") { PoolKeys = $"virtual_delivery_point = \"v{at}\"" })];
        world = new SimulatedPool($"[mqtt]\nurl = \"mqtt://127.0.0.1:{broker.Port}\"", sites);
        link = new PoolLink(world.Pool, BrokerCredentials.Read(world.Settings.Mqtt), new EventLog(NullLogger.Instance, world));
        world.Run(1);
        world.Summed = link.Send;
        running = link.RunAsync(stopping.Token);
    }

    [Fact]
    public async Task No_sum_is_lost_or_reordered_behind_a_slow_broker_and_its_limit_is_kept()
    {
        MakeSums(10);

        // Each single answer must bring the next message: a sender that waited for a whole batch would stop here.
        for (var answers = 0; answers < 30; answers++)
        {
            await UntilFullAsync();
            broker.Answer(1);
        }

        broker.Answer(Everything);
        await AssertSumsAsync(firstStep: 1, count: 10);
        Assert.Equal(ReceiveMaximum, broker.MostUnanswered);
        Assert.Equal(0, link.UnpublishedSteps);
    }

    [Fact]
    public async Task Sums_that_a_broken_connection_left_unanswered_go_on_the_next()
    {
        broker.Answer(20);
        MakeSums(5);
        await Eventually.TrueAsync(() => broker.Answered.Count() == 20, () => "The first messages have not come.");
        await UntilFullAsync();
        broker.HangUp();
        MakeSums(5);
        broker.Answer(Everything);
        await AssertSumsAsync(firstStep: 1, count: 10);
    }

    [Fact]
    public async Task After_a_minute_the_oldest_sums_make_room_and_are_counted()
    {
        MakeSums(1);
        await UntilFullAsync();
        MakeSums(40);
        broker.Answer(Everything);
        await AssertSumsAsync(firstStep: 12, count: 30);

        // The first Time Step is one more, if it had not yet left its queue.
        Assert.InRange(link.UnpublishedSteps, 10, 11);
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.Dispose();
        broker.Dispose();
        world.Dispose();
    }

    private void MakeSums(int steps)
    {
        lock (world.Pool.Turn)
        {
            world.Run(2 * steps);
        }
    }

    private Task UntilFullAsync() => Eventually.TrueAsync(() => broker.Unanswered >= ReceiveMaximum, () => $"{broker.Unanswered} wait.");

    /// <summary>A sum may come twice, since MQTT promises at least once.</summary>
    private async Task AssertSumsAsync(int firstStep, int count)
    {
        string[] due = [.. Enumerable.Range(firstStep, count).Select(step => SimulatedSite.Iso(StartMs + (2_000 * step)))];
        string?[] TimesOn(string topic) => [.. broker.Answered.Where(sum => sum.Topic == topic)
            .Select(sum => sum.Json.GetProperty("time_utc").GetString()).Distinct().TakeLast(count)];
        await Eventually.TrueAsync(() => Topics.All(topic => TimesOn(topic).Contains(due[^1])), () => "The newest sums have not come.");
        Assert.All(Topics, topic => Assert.Equal(due, TimesOn(topic)));
    }
}
