using CsCheck;
using FcrController.Board;

namespace FcrController.Portable.Tests.Board;

public sealed class PublishingTests
{
    private readonly Desk desk = new Desk().Run(5);

    [Fact]
    public void The_status_is_retained_and_has_a_last_will()
    {
        const string Online = """{"online":true,"time_utc":"2025-01-01T00:00:00Z","site":"Reference site","alarms":[]}""";

        Assert.Equal(("fcr/a/status", Online, true), desk.Broker.Published[0]);
        Assert.Equal(("fcr/a/status", """{"online":false}"""), desk.Broker.Will);
    }

    [Fact]
    public void An_alarm_is_published_when_it_comes_and_goes_and_stands_in_the_status_meanwhile()
    {
        desk.Inverter.Tripped = true;
        Assert.Contains("inverter_fault", desk.Run(30).Broker.On("status")[^1].GetRawText());

        desk.Inverter.Tripped = false;
        Assert.DoesNotContain("inverter_fault", desk.Run(120).Broker.On("status")[^1].GetRawText());
        Assert.Equal([true, false], Alarms("inverter_fault").Select(alarm => alarm.Active));
    }

    [Fact]
    public void Each_Time_Step_has_its_record()
    {
        desk.Command(Desk.Schedule("s", "1"));

        var record = desk.Run(5).Broker.On("record")[^1];

        Assert.Equal([2, 4, 6, 8, 10], RecordSeconds());
        Assert.Equal(49.9, record.GetProperty("frequency_hz").GetDouble());
        Assert.Equal(-0.5, record.GetProperty("dp_measured_mw").GetDouble());
    }

    [Fact]
    public void A_record_that_the_broker_did_not_acknowledge_is_sent_again_after_the_live_one()
    {
        desk.Broker.Swallows = true;
        desk.Run(4).Broker.Swallows = false;
        desk.Run(4);

        Assert.Equal([2, 4, 6, 8, 10, 12], RecordSeconds().Order());
        Assert.InRange(RecordSeconds().ElementAt(2), 8, 10);
        Assert.Equal("fcr/a/command", desk.Broker.Subscription);
    }

    [Fact]
    public void A_long_outage_costs_the_oldest_records_and_is_reported_but_control_goes_on()
    {
        desk.Command(Desk.Schedule("s", "0.2"));
        desk.Broker.Published.Clear();
        desk.Broker.Reachable = false;

        Assert.Equal(100_000, desk.Run(998).Inverter.InjectedW);
        desk.Broker.Reachable = true;
        desk.Run(11);

        // The board keeps the live record and the 450 before it. Those from 6 s until then are lost.
        Assert.InRange(RecordSeconds().First(), 1002, 1006);
        var oldestStep = (RecordSeconds().First() / 2) - 450;
        Assert.Equal(Enumerable.Range(oldestStep, 508 - oldestStep).Select(step => 2 * step), RecordSeconds().Order());
        Assert.Equal([(true, $"{oldestStep - 3} messages"), (false, $"{oldestStep - 3} messages")], Alarms("records_dropped"));
    }

    [Fact]
    public void A_block_order_outlasts_an_outage_and_goes_before_the_backlog()
    {
        var low = new Desk(socPercent: 22).Run(5);
        low.Broker.Send(Desk.Schedule("s", "1"));
        low.Broker.Reachable = false;
        low.Run(2_000).Broker.Published.Clear();
        low.Broker.Reachable = true;

        Assert.Equal("buy", low.Run(1).Broker.On("block")[0].GetProperty("side").GetString());
        Assert.Equal(["fcr/a/status", "fcr/a/record", "fcr/a/block"], low.Broker.Published.Take(3).Select(message => message.Topic));
    }

    [Fact]
    public void Shutdown_takes_the_power_to_zero()
    {
        desk.Command(Desk.Schedule("s", "1"));
        Assert.Equal(500_000, desk.Inverter.InjectedW);

        desk.Controller.BeginShutdown();

        Assert.Equal(0, desk.Run(1).Inverter.InjectedW);
    }

    [Fact]
    public void The_queue_keeps_the_newest_items_in_order() => Gen.Select(Gen.Int[1, 5], Gen.Bool.Array[0, 60]).Sample(
        (capacity, adds) =>
        {
            BoundedQueue queue = new(capacity);
            Queue<object> model = new();
            var dropped = 0;
            foreach (var add in adds)
            {
                if (add)
                {
                    model.Enqueue(new object());
                    queue.Add(model.Last());
                    dropped += model.Count > capacity && model.TryDequeue(out _) ? 1 : 0;
                }
                else if (model.TryDequeue(out var oldest))
                {
                    queue.Remove(oldest);
                    queue.Remove(oldest);
                }

                Assert.Equal((model.FirstOrDefault(), model.Count, dropped), (queue.Peek(), queue.Count, queue.Dropped));
            }
        },
        seed: "0000000000aa",
        threads: 1);

    private IEnumerable<(bool Active, string? Detail)> Alarms(string name) => desk.Broker.On("alarm")
        .Where(alarm => alarm.GetProperty("name").GetString() == name)
        .Select(alarm => (alarm.GetProperty("active").GetBoolean(), alarm.GetProperty("detail").GetString()));

    private IEnumerable<int> RecordSeconds() => desk.Broker.On("record")
        .Select(record => (int)record.GetProperty("time_utc").GetDateTimeOffset().TimeOfDay.TotalSeconds);
}
