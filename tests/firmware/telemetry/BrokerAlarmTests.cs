using System.Net;
using System.Net.Sockets;
using FcrController.Journal.Events;
using FcrController.TestSupport;
using MQTTnet;

namespace FcrController.Telemetry.Tests;

public sealed class BrokerAlarmTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_broker_that_accepts_connections_and_acknowledges_nothing_is_one_standing_alarm()
    {
        using var broker = new Mosquitto();
        await using var site = new RunningSite($"[mqtt]\nurl = 'mqtt://127.0.0.1:{broker.Port}'\nversion = '3.1.1'");
        using (var mute = new TcpListener(IPAddress.Loopback, broker.Port))
        {
            mute.Start();
            site.Start();
            for (var connection = 0; connection < 3; connection++)
            {
                // CONNECT, our CONNACK, and then a PUBLISH that gets no PUBACK.
                using var client = await mute.AcceptSocketAsync(Cancellation);
                await client.ReceiveAsync(new byte[1024], Cancellation);
                await client.SendAsync(new byte[] { 0x20, 2, 0, 0 }, Cancellation);
                await client.ReceiveAsync(new byte[1024], Cancellation);
                Assert.Contains("\nfcr_mqtt_connected 0\n", (await site.SendAsync("GET", "/metrics")).Body);
            }
        }

        Assert.Equal(["raised"], Changes(site));
        await broker.StartAsync();
        await site.AlarmAsync(OwnAlarm.BrokerUnreachable, active: false);
        Assert.Contains("\nfcr_mqtt_connected 1\n", (await site.SendAsync("GET", "/metrics")).Body);
    }

    [Fact]
    public async Task A_client_id_that_another_uses_too_is_one_standing_alarm()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync();
        await using var site = new RunningSite($"[mqtt]\nurl = 'mqtt://127.0.0.1:{broker.Port}'\nclient_id = 'twin'").Start();
        var options = new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", broker.Port).WithClientId("twin").Build();
        for (var round = 0; round < 3; round++)
        {
            await site.RecordStepsAsync(round, 1);
            await broker.UntilAsync("record", records => records.DistinctBy(record => record.Text("time_utc")).Count() > round);
            using var twin = new MqttClientFactory().CreateMqttClient();
            await twin.ConnectAsync(options, Cancellation);
            await Eventually.TrueAsync(() => !twin.IsConnected, () => "The site did not come back.");
        }

        Assert.Equal(["raised"], Changes(site));
    }

    private static IEnumerable<string> Changes(RunningSite site) =>
        site.Log.Where(line => line.StartsWith("mqtt_disconnected", StringComparison.Ordinal)).Select(line => line.Split(' ')[1]);
}
