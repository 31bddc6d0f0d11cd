using System.Text.Json;
using FcrController.Journal.Events;
using FcrController.Site.Alarms;

namespace FcrController.Telemetry.Tests;

public sealed class MqttTests : IDisposable
{
    private readonly Mosquitto broker = new();

    public void Dispose() => broker.Dispose();

    [Theory]
    [InlineData("5")]
    [InlineData("3.1.1")]
    public async Task After_an_outage_and_a_restart_the_live_record_comes_first_and_the_backlog_once(string version)
    {
        await using var site = Site($"version = '{version}'").Start();
        await site.RecordStepsAsync(0, 40);
        site.Telemetry.BlockOrdered(Records.StartMs, -200_000);
        await site.AlarmAsync(OwnAlarm.BrokerUnreachable);
        await site.StopAsync();
        await site.Start().RecordStepsAsync(40, 20);

        await broker.StartAsync();

        await broker.UntilAsync("record", records => records.Length >= 60);
        Assert.Equal("sell", Assert.Single(broker.On("block")).Text("side"));
        await site.RecordStepsAsync(60, 1);
        await site.StopAsync();
        await broker.UntilAsync("status", states => states[^1].Text("online") == "False");
        await site.Start().RecordStepsAsync(61, 1);
        await broker.UntilAsync("record", records => records.Length >= 62);
        Assert.Equal([59, .. Enumerable.Range(0, 59), 60, 61], broker.On("record").Select(StepOf));

        // The newest counts as sent only once the journal has numbered it.
        Assert.InRange(site.Telemetry.Outbox!.UnsentRecords, 0, 1);
    }

    [Fact]
    public async Task Records_alarms_and_commands_flow_while_the_disk_fails()
    {
        await broker.StartAsync();
        await using var site = Site("commands = true");
        Directory.CreateDirectory(site.JournalPath);
        site.Start().Raise(AlarmKind.MeterFailed, "meter 1");
        await site.RecordStepsAsync(0, 1);

        Assert.Equal("-0.399123", (await broker.UntilAsync("record", records => records.Length > 0))[0].Text("dp_measured_mw"));
        await broker.UntilAsync("alarm", alarms => alarms.Any(alarm => alarm.Text("name") == "meter_failed"));
        await broker.UntilAsync("status", states => states.Any(state => state.Text("alarms")!.Contains("journal_failed")));
        Assert.Equal("accepted", (await AskAsync(Service("stop", false))).Text("status"));
    }

    [Fact]
    public async Task A_retained_repeated_or_expired_command_does_not_run()
    {
        await broker.StartAsync();
        await broker.CommandAsync(Service("left-behind", false), retain: true);
        await using var site = Site("commands = true").Start();
        await site.RecordStepsAsync(0, 1);
        await broker.UntilAsync("ack", acks => acks.Length == 1);
        await AskAsync(Service("retained-now", false), retain: true);
        await broker.CommandAsync("", retain: true);
        await AskAsync(Service("late", false, lifeSeconds: -1));
        await AskAsync("not JSON");
        Assert.Equal("True", (await site.StatusAsync()).Text("in_service"));

        await AskAsync(Service("out", false));
        Assert.Equal("False", (await site.StatusAsync()).Text("in_service"));
        await AskAsync(Service("in", true));
        await AskAsync(Service("out", false));
        await site.StopAsync();
        await site.Start().RecordStepsAsync(1, 1);
        await broker.UntilAsync("record", records => records.Any(record => StepOf(record) == 1));
        await AskAsync(Service("out", false));
        await site.RecordAsync(Records.Step(2) with { ClockTrusted = false });
        await AskAsync(Service("no-clock", false));

        Assert.Equal("True", (await site.StatusAsync()).Text("in_service"));
        Assert.Equal(
            ["left-behind invalid", "retained-now invalid", "late invalid", " invalid", "out accepted", "in accepted", "out conflict",
                "out conflict", "no-clock conflict"],
            broker.On("ack").Select(ack => $"{ack.Text("id")} {ack.Text("status")}"));
    }

    [Fact]
    public async Task A_refused_command_is_answered_under_its_id_even_if_that_comes_last()
    {
        await broker.StartAsync();
        await using var site = Site("commands = true").Start();
        await site.RecordStepsAsync(0, 1);
        await broker.UntilAsync("record", records => records.Length > 0);

        var answer = await AskAsync("""{"command":"fly","body":{"mw":"high"},"expires":"soon","id":"last-1"}""");

        Assert.Equal(("last-1", "invalid"), (answer.Text("id"), answer.Text("status")));
    }

    private static int StepOf(JsonElement record) =>
        (int)((record.GetProperty("time_utc").GetDateTimeOffset().ToUnixTimeMilliseconds() - Records.StartMs) / 2000);

    private static string Service(string id, bool inService, int lifeSeconds = 600) => JsonSerializer.Serialize(
        new { id, expires = DateTimeOffset.UtcNow.AddSeconds(lifeSeconds), command = "service", body = new { in_service = inService } });

    private RunningSite Site(string keys) => new($"[mqtt]\nurl = 'mqtt://127.0.0.1:{broker.Port}'\n{keys}");

    private async Task<JsonElement> AskAsync(string command, bool retain = false)
    {
        var before = broker.On("ack").Length;
        await broker.CommandAsync(command, retain);
        return (await broker.UntilAsync("ack", acks => acks.Length > before))[^1];
    }
}
