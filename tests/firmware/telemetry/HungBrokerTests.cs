using FcrController.Journal.Events;

namespace FcrController.Telemetry.Tests;

public sealed class HungBrokerTests
{
    [Fact]
    public async Task A_broker_that_hangs_is_given_up_and_gets_everything_later()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync();
        await using var site = new RunningSite($"[mqtt]\nurl = 'mqtt://127.0.0.1:{broker.Port}'").Start();
        await broker.UntilAsync("status", states => states.Length > 0);

        await broker.SignalAsync("STOP");
        await site.RecordStepsAsync(0, 30);
        await site.JournaledAsync(30);
        await site.AlarmAsync(OwnAlarm.BrokerUnreachable);
        await broker.SignalAsync("CONT");

        await broker.UntilAsync("record", records => records.DistinctBy(record => record.Text("time_utc")).Count() == 30);
    }
}
