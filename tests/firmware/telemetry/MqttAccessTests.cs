using FcrController.Journal.Events;
using FcrController.TestSupport;

namespace FcrController.Telemetry.Tests;

public sealed class MqttAccessTests : IDisposable
{
    private readonly Mosquitto broker = new();
    private readonly ScratchFolder keys = new();

    public void Dispose()
    {
        broker.Dispose();
        keys.Dispose();
    }

    [Fact]
    public async Task TLS_takes_a_client_certificate_and_refuses_a_broker_of_another_authority()
    {
        Certificates.Write(keys, "broker", "site");
        await broker.StartAsync($"""
            cafile {keys.PathOf("ca.pem")}
            certfile {keys.PathOf("broker.pem")}
            keyfile {keys.PathOf("broker.key")}
            require_certificate true
            use_identity_as_username true
            """);
        await using var site = new RunningSite($"""
            [mqtt]
            url = 'mqtts://127.0.0.1:{broker.Port}'
            ca_file = 'ca.pem'
            certificate_file = '{keys.PathOf("site.pem")}'
            key_file = '{keys.PathOf("site.key")}'
            """);
        Certificates.Write(site.Folder);
        await site.Start().AlarmAsync(OwnAlarm.BrokerUnreachable);
        Assert.Contains("certificate", site.Telemetry.Live.Alarms.All[0].Detail);
        await site.StopAsync();

        File.Copy(keys.PathOf("ca.pem"), site.Folder.PathOf("ca.pem"), overwrite: true);
        await site.Start().RecordStepsAsync(0, 1);

        await broker.UntilAsync("record", records => records.Length == 1);
    }

    [Fact]
    public async Task A_wrong_password_and_a_refused_topic_are_alarms_and_lose_nothing()
    {
        await ChildProcess.RunAsync("mosquitto_passwd", "-b", keys.Write("passwords", ""), "site", "right one");
        var access = $"password_file {keys.PathOf("passwords")}\nacl_file {keys.Write("acl", "pattern write fcr/+/status\n")}";
        await broker.StartAsync(access);
        await using var site = new RunningSite($"[mqtt]\nurl = 'mqtt://127.0.0.1:{broker.Port}'\nusername = 'site'\npassword_file = 'pw'");
        site.Folder.Write("pw", "wrong one\n");
        await site.Start().AlarmAsync(OwnAlarm.BrokerUnreachable);
        Assert.DoesNotContain("wrong one", (await site.StatusAsync()).GetRawText());
        await site.StopAsync();

        site.Folder.Write("pw", "right one\r\n");
        await site.Start().RecordStepsAsync(0, 1);
        await broker.UntilAsync("status", states => states.Any(state => state.Text("alarms")?.Contains("reference-site/record") == true));
        await broker.StopAsync();
        keys.Write("acl", "pattern write fcr/#\n");
        await broker.StartAsync(access);
        await site.RecordStepsAsync(1, 1);

        await broker.UntilAsync("record", records => records.DistinctBy(record => record.Text("time_utc")).Count() == 2);
        await site.AlarmAsync(OwnAlarm.BrokerRefuses, active: false);
    }
}
