using System.Text.Json;

namespace FcrController.Telemetry.Tests.Messages;

public sealed class FcrdPolicyTests : CommandPolicyTests, IAsyncLifetime
{
    private readonly Mosquitto broker = new();
    private readonly RunningSite site;
    private int steps;

    public FcrdPolicyTests() => site = new RunningSite($"[mqtt]\nurl = 'mqtt://127.0.0.1:{broker.Port}'\ncommands = true");

    protected override DateTimeOffset Now => DateTimeOffset.UtcNow;

    public async ValueTask InitializeAsync()
    {
        await broker.StartAsync();
        await StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await site.DisposeAsync();
        broker.Dispose();
    }

    protected override async Task<JsonElement> AskAsync(string envelope, bool retained)
    {
        var before = broker.On("ack").Length;
        await broker.CommandAsync(envelope, retained);
        return (await broker.UntilAsync("ack", acks => acks.Length > before))[^1];
    }

    protected override async Task<bool> IsInServiceAsync() => (await site.StatusAsync()).GetProperty("in_service").GetBoolean();

    protected override async Task RestartAsync()
    {
        await site.StopAsync();
        await StartAsync();
    }

    protected override Task DistrustClockAsync() => site.RecordAsync(Records.Step(steps++) with { ClockTrusted = false });

    /// <summary>A folder stands where the new file is to be written.</summary>
    protected override Task BreakStorageAsync()
    {
        Directory.CreateDirectory(site.Folder.PathOf("instructions.state.new"));
        return Task.CompletedTask;
    }

    /// <summary>The site has subscribed by the time that it publishes a record.</summary>
    private async Task StartAsync()
    {
        var time = DateTimeOffset.FromUnixTimeMilliseconds(Records.Step(steps).TimeUtcMs);
        await site.Start().RecordStepsAsync(steps++, 1);
        await broker.UntilAsync("record", records => records.Any(record => record.GetProperty("time_utc").GetDateTimeOffset() == time));
    }
}
