using System;
using System.Text.Json;
using FcrController.Telemetry.Tests.Messages;

namespace FcrController.Portable.Tests.Board;

public sealed class BoardPolicyTests : CommandPolicyTests
{
    private readonly Desk desk = new Desk().Run(5);

    protected override DateTimeOffset Now => DateTimeOffset.FromUnixTimeMilliseconds(desk.Plant.UtcMs);

    protected override Task<JsonElement> AskAsync(string envelope, bool retained)
    {
        desk.Command(envelope, retained);
        return Task.FromResult(desk.Broker.On("ack")[^1]);
    }

    protected override Task<bool> IsInServiceAsync() =>
        Task.FromResult(desk.Run(3).Broker.On("record")[^1].GetProperty("in_service").GetBoolean());

    protected override Task RestartAsync()
    {
        desk.Restart();
        desk.Run(5);
        return Task.CompletedTask;
    }

    protected override Task DistrustClockAsync()
    {
        desk.Plant.UtcTrusted = false;
        return Task.CompletedTask;
    }

    protected override Task BreakStorageAsync()
    {
        desk.Flash.CutAfterBytes = 0;
        return Task.CompletedTask;
    }
}
