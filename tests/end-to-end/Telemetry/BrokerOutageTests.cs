using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using FcrController.Shell;
using FcrController.TestSupport;
using MQTTnet;
using MQTTnet.Protocol;

namespace FcrController.EndToEnd.Tests.Telemetry;

/// <summary>The real fcrd and a real broker. No device answers, and fcrd records each Time Step all the same.</summary>
public sealed class BrokerOutageTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Socket deadDevice = new(SocketType.Stream, ProtocolType.Tcp);
    private readonly IMqttClient subscriber = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentQueue<string> recordTimes = new();
    private readonly int brokerPort = Loopback.FreePort();
    private volatile bool online;

    /// <summary>FCR_OUTAGE_STEPS=60 keeps the broker away for 2 minutes before the kill and 2 after it.</summary>
    private static int OutageSteps => int.TryParse(Environment.GetEnvironmentVariable("FCR_OUTAGE_STEPS"), out var steps) ? steps : 2;

    public void Dispose()
    {
        subscriber.Dispose();
        deadDevice.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task With_the_broker_stopped_and_fcrd_killed_in_between_the_subscriber_ends_with_every_journaled_record()
    {
        subscriber.ApplicationMessageReceivedAsync += Receive;
        var site = WriteSite();
        using var firstBroker = await StartBrokerAsync();
        using var firstRun = StartFcrd(site);
        await Eventually.TrueAsync(() => online && !recordTimes.IsEmpty, () => firstRun.Output + firstRun.Error);

        await firstBroker.SignalAsync("TERM");
        await firstBroker.ExitAsync();
        await JournalGrowsAsync(site, OutageSteps);
        firstRun.Kill();
        using var secondRun = StartFcrd(site);
        await JournalGrowsAsync(site, OutageSteps);
        var missed = (await JournaledTimesAsync(site)).Except(recordTimes).ToList();
        var receivedBefore = recordTimes.Count;
        using var secondBroker = await StartBrokerAsync();

        await Eventually.TrueAsync(() => !missed.Except(recordTimes).Any(), () => secondRun.Output + secondRun.Error);
        Assert.True(missed.Count >= 2 * OutageSteps);
        var arrivals = recordTimes.Skip(receivedBefore).ToList();
        var firstLive = arrivals.FindIndex(time => string.CompareOrdinal(time, missed[^1]) >= 0);
        Assert.True(firstLive < arrivals.IndexOf(missed[1]), "A live record comes before the backlog.");
        var journaled = await JournaledTimesAsync(site);
        await Eventually.TrueAsync(() => !journaled.Except(recordTimes).Any(), () => string.Join(' ', journaled.Except(recordTimes)));
        TestContext.Current.SendDiagnosticMessage($"{journaled.Count} journaled, {missed.Count} missed, {recordTimes.Count} received");

        await Eventually.TrueAsync(() => online, () => "No status.");
        secondRun.Kill();
        await Eventually.TrueAsync(() => !online, () => "No last will.");
    }

    private static ChildProcess StartFcrd(string site) =>
        new("dotnet", Path.Combine(AppContext.BaseDirectory, "fcrd.dll"), "run", "--site", site);

    private static async Task<List<string>> JournaledTimesAsync(string site)
    {
        var export = await CommandOutcome.OfAsync(ExportCommand.Create(), "export", "--site", site);
        return [.. export.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(row => row.Split(',')[0])];
    }

    private static async Task JournalGrowsAsync(string site, int steps)
    {
        var before = (await JournaledTimesAsync(site)).Count;
        foreach (var wanted in Enumerable.Range(before + 1, steps + 1))
        {
            await Eventually.TrueAsync(async () => (await JournaledTimesAsync(site)).Count >= wanted, () => "The journal does not grow.");
        }
    }

    private Task Receive(MqttApplicationMessageReceivedEventArgs arrival)
    {
        var json = JsonElement.Parse(arrival.ApplicationMessage.ConvertPayloadToString());
        if (arrival.ApplicationMessage.Topic == "fcr/quarry/record")
        {
            recordTimes.Enqueue(json.GetProperty("time_utc").ToString());
        }
        else if (arrival.ApplicationMessage.Topic == "fcr/quarry/status")
        {
            online = json.GetProperty("online").GetBoolean();
        }

        return Task.CompletedTask;
    }

    private string WriteSite()
    {
        deadDevice.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var devicePort = ((IPEndPoint)deadDevice.LocalEndPoint!).Port;
        return folder.Write("site.toml", $$"""
            delivery_point = { name = "Quarry", fcr_mw = 1.0 }
            battery = { power_mw = 1.25, energy_mwh = 2.0 }
            storage = { directory = "state" }
            web = { listen = "127.0.0.1:0" }
            mqtt = { url = "mqtt://127.0.0.1:{{brokerPort}}" }
            [[meter]]
            protocol = "meinberg"
            port = "{{folder.PathOf("no-meter")}}"
            [[inverter]]
            profile = "sunspec"
            host = "127.0.0.1"
            port = {{devicePort}}
            """);
    }

    private async Task<ChildProcess> StartBrokerAsync()
    {
        var program = File.Exists("/usr/sbin/mosquitto") ? "/usr/sbin/mosquitto" : "mosquitto";
        var broker = new ChildProcess(program, "-c", folder.Write("conf", $"""
            user {Environment.UserName}
            persistence true
            persistence_location {folder.Path}/
            listener {brokerPort} 127.0.0.1
            allow_anonymous true

            """));
        await Eventually.TrueAsync(() => broker.Error.Contains(" running", StringComparison.Ordinal), () => broker.Error);
        await subscriber.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", brokerPort)
            .WithClientId("provider").WithCleanStart(false).WithSessionExpiryInterval(3600).Build());
        await subscriber.SubscribeAsync("fcr/#", MqttQualityOfServiceLevel.AtLeastOnce);
        return broker;
    }
}
