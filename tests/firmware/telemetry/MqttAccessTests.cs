using FcrController.Journal.Events;
using FcrController.Site.Alarms;
using FcrController.SiteFile;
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
        await StartBrokerWithTlsAsync();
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
    public async Task A_renewed_certificate_is_sent_with_its_intermediate_and_needs_no_restart()
    {
        await using var site = new RunningSite($"""
            [mqtt]
            url = 'mqtts://127.0.0.1:{broker.Port}'
            ca_file = '{keys.PathOf("ca.pem")}'
            certificate_file = 'site.pem'
            key_file = 'site.key'
            """);
        Certificates.Write(site.Folder, "site");
        Certificates.WriteThroughIntermediate(keys, "broker", "site");
        await StartBrokerWithTlsAsync();
        await site.Start().AlarmAsync(OwnAlarm.BrokerUnreachable);

        site.Folder.Write("site.pem", File.ReadAllText(keys.PathOf("site.pem")));
        site.Folder.Write("site.key", File.ReadAllText(keys.PathOf("site.key")));

        await site.AlarmAsync(OwnAlarm.BrokerUnreachable, active: false);
    }

    [Fact]
    public async Task A_denied_topic_holds_up_no_other_and_follows_once_it_is_allowed()
    {
        await using var site = new RunningSite($"[mqtt]\nurl = 'mqtt://127.0.0.1:{broker.Port}'").Start();
        site.Raise(AlarmKind.MeterFailed, "meter 1");
        site.Telemetry.BlockOrdered(Records.StartMs, 200_000);
        await site.StopAsync();
        var access = $"allow_anonymous true\nacl_file {keys.Write("acl", "topic fcr/+/status\ntopic fcr/+/block\n")}";
        await broker.StartAsync(access);

        site.Start();

        await broker.UntilAsync("block", blocks => blocks.Length == 1);
        await site.AlarmAsync(OwnAlarm.BrokerRefuses);
        await site.StopAsync();
        await broker.StopAsync();
        await broker.StartAsync();
        site.Start();
        await broker.UntilAsync("alarm", alarms =>
            alarms.Any(alarm => (alarm.Text("name"), alarm.Text("active")) == ("meter_failed", "True")));
        Assert.Single(broker.On("block"));
    }

    [Theory]
    [InlineData("3.1.1", true)]
    [InlineData("5", false)]
    public async Task Check_warns_that_MQTT_3_hides_a_denied_topic(string version, bool warns)
    {
        await using var site = new RunningSite($"[mqtt]\nversion = '{version}'");

        var warnings = new SiteReview(SiteDescription.Load(site.File)).Warnings();

        Assert.Equal(warns, warnings.Any(warning => warning.Contains("lost, with no alarm", StringComparison.Ordinal)));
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

    private Task StartBrokerWithTlsAsync() => broker.StartAsync($"""
        cafile {keys.PathOf("ca.pem")}
        certfile {keys.PathOf("broker.pem")}
        keyfile {keys.PathOf("broker.key")}
        require_certificate true
        use_identity_as_username true
        """);
}
