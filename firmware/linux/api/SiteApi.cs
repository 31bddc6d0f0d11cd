using FcrController.Api.Http;
using FcrController.Api.Mqtt;
using FcrController.Broker;
using FcrController.Core;
using FcrController.Journal.Events;
using FcrController.Site.Messages;
using FcrController.SiteFile.Sections;
using FcrController.Telemetry;
using FcrController.Telemetry.Live;
using FcrController.Web;
using FcrController.Web.ModbusTcp;

namespace FcrController.Api;

/// <summary>The ways to a running site: HTTP, MQTT and Modbus. A port in use or a dead broker is an alarm, and is tried again.</summary>
internal sealed class SiteApi : IAsyncDisposable
{
    private readonly BackgroundParts parts;
    private readonly WebServer web;

    /// <summary>Starts them all, and returns at once.</summary>
    public SiteApi(SiteTelemetry telemetry, ISiteControl control, SiteSecrets secrets)
    {
        var (live, events) = (telemetry.Live, telemetry.Events);
        var settings = live.Site.Telemetry;
        var desk = new JournaledCommands(telemetry, control);
        parts = new BackgroundParts(live.Alarms);
        web = new WebServer(settings.Web, secrets.Web, live.Alarms, events);

        BrokerLink? broker = null;
        if (settings.Mqtt is { } mqtt && telemetry.Outbox is { } outbox)
        {
            var commands = new BrokerCommands(mqtt, desk, telemetry);
            broker = new BrokerLink(mqtt, secrets.Broker!, live.Alarms, events)
            {
                OnMessage = commands.Queue,
                BeforeLeaving = outbox.SendLiveAsync,
            };
            parts.Start("mqtt commands", commands.SubmitAsync);
            parts.Start("mqtt", stopping =>
                broker.RunAsync(mqtt.TakesCommands ? [commands.AnswerAsync, outbox.SendAsync] : [outbox.SendAsync], stopping));
        }

        var metrics = new Metrics(telemetry, control, web, broker);
        parts.Start("web", async stopping =>
        {
            using var past = new JournalRoutes(live);
            using var writes = new CommandRoutes(desk, telemetry);
            await web.RunAsync([.. ReadRoutes.Of(telemetry, control, metrics), .. past.Routes, .. writes.Routes], stopping);
        });
        if (settings.Modbus is { } address)
        {
            var registers = new SignalRegisters(() => RegisterMap(live));
            parts.Start("modbus server", stopping => new ModbusTcpServer(registers, live.Alarms, events).RunAsync(address, stopping));
        }
    }

    /// <summary>Completes once the web port is open, with the port that it really has.</summary>
    public Task<Uri> WebAddress => web.Address;

    public ValueTask DisposeAsync() => parts.DisposeAsync();

    private static int[] RegisterMap(LiveState live)
    {
        var record = live.Current;
        return
        [
            .. SignalRegisters.Of(record, live.Steps),
            .. SignalRegisters.Pair(Scaled.Widen(record?.BaselineW ?? Unknown.Value)),
            .. SignalRegisters.Pair(Scaled.Widen(record?.AvailableW ?? Unknown.Value)),
            .. SignalRegisters.OfTest(live.Orders.Test, record?.TestPhase),
        ];
    }
}
