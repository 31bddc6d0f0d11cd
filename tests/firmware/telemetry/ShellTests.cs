using System.Text;
using FcrController.CommandLine;
using FcrController.Shell;
using FcrController.Site.Alarms;
using FcrController.SiteFile;
using FcrController.TestSupport;

namespace FcrController.Telemetry.Tests;

public sealed class ShellTests
{
    private static string Listen => $"127.0.0.1:{Loopback.FreePort()}";

    [Fact]
    public async Task A_test_is_started_shown_and_aborted_over_TLS()
    {
        await using var site = new RunningSite("certificate_file = 'web.pem'\nkey_file = 'web.key'", listen: Listen);
        Certificates.Write(site.Folder, "web");
        Assert.Equal("https", (await site.Start().WebAddress).Scheme);
        await site.RecordStepsAsync(0, 1);
        var start = BrusselsTime.FormatUtc(DateTimeOffset.UtcNow.AddHours(1));
        string[] energy = ["energy", "--start", start, "--mw", "0.7", "--direction", "down"];

        Assert.StartsWith("Accepted.", (await site.RunAsync(TestCommand.Create(), energy)).Output);
        Assert.Contains("Another test", (await site.RunAsync(TestCommand.Create(), "prequal", "--start", start, "--mw", "1")).Error);
        Assert.Contains("energy test of 0.7 MW downward", (await site.RunAsync(StatusCommand.Create())).Output);
        Assert.Equal("down", (await site.RunAsync(StatusCommand.Create(), "--json")).Json.Text("test.direction"));
        Assert.Equal(0, (await site.RunAsync(TestCommand.Create(), "abort")).ExitStatus);
        Assert.Equal(2, (await site.RunAsync(TestCommand.Create(), "abort")).ExitStatus);

        Certificates.Write(site.Folder, "web");
        Assert.Contains("certificate", (await site.RunAsync(StatusCommand.Create())).Error);
        await site.StopAsync();
        Assert.Equal("aborted", Assert.Single(await site.EventsAsync("test_ended")).Text("ending"));
    }

    [Fact]
    public async Task Schedule_and_service_reach_the_loop_and_status_fails_when_stale()
    {
        await using var site = new RunningSite(listen: Listen).Start();
        await site.WebAddress;
        await site.RecordStepsAsync(0, 1);
        var file = site.Folder.PathOf("schedule.json");
        File.WriteAllText(file, """[{"start":"2099-07-01T14:00","end":"2099-07-01T15:00","mw":0.8}]""", Encoding.Unicode);

        await site.RunAsync(ScheduleCommand.Create(), file);
        await site.RunAsync(ServiceCommand.Create(), "out");

        var status = await site.RunAsync(StatusCommand.Create());
        Assert.Contains("2099-07-01 14:00 CEST to 2099-07-01 15:00 CEST: 0.8 MW", status.Output);
        Assert.Contains("out of service", status.Output);
        site.Pass(TimeSpan.FromSeconds(6));
        var stale = await site.RunAsync(StatusCommand.Create());
        Assert.Equal((0, 1), (status.ExitStatus, stale.ExitStatus));
        Assert.DoesNotContain("49.9", stale.Output);
    }

    [Fact]
    public async Task A_forced_outage_drafts_the_notice_and_its_4_hours_outlast_a_restart()
    {
        await using var site = new RunningSite(listen: Listen).Start();
        await site.WebAddress;
        var nowMs = DateTimeOffset.UtcNow.ToUnixTimeSeconds() * 1000;
        site.Raise(AlarmKind.InverterFault, "inverter 1");
        await site.RecordAsync([.. Enumerable.Repeat(Records.Blind(nowMs), 4), Records.At(nowMs)]);
        Assert.Contains("no forced outage", (await site.RunAsync(OutageCommand.Create(), "--notified")).Error);

        await site.RecordAsync(Enumerable.Repeat(Records.Blind(nowMs), 5));

        var notice = (await site.RunAsync(OutageCommand.Create())).Output;
        Assert.All(
            ["Subject: FCR Service – Forced Outage Notification", "FCR Energy Bid Reference:", "Updated Volume after FO [MW]: 0 ",
                "Reference site has been unable to deliver its 1 MW", "inverter fault (inverter 1)", "Estimated duration of FO:"],
            part => Assert.Contains(part, notice));
        Assert.Null((await site.StatusAsync()).Text("forced_outage.deadline"));
        var notified = DateTimeOffset.FromUnixTimeMilliseconds(nowMs).AddMinutes(-30);
        await site.RunAsync(OutageCommand.Create(), "--notified-at", BrusselsTime.FormatUtc(notified));
        await site.StopAsync();

        site.Start();
        await Eventually.TrueAsync(() => site.Telemetry.Live.Outage.Active, () => "The outage was forgotten.");
        await site.RecordAsync(Enumerable.Repeat(Records.Blind(nowMs) with { VolumeW = 0 }, 10));
        Assert.Equal(BrusselsTime.FormatUtc(notified.AddHours(4)), (await site.StatusAsync()).Text("forced_outage.deadline"));
        Assert.Contains("3 h 2", (await site.RunAsync(OutageCommand.Create())).Output);

        await site.RecordStepsAsync(0, 5);
        Assert.Null((await site.StatusAsync()).Text("forced_outage"));
    }

    [Theory]
    [InlineData("certificate_file = 'none.pem'\nkey_file = 'token'", "none.pem: certificate_file cannot be read")]
    [InlineData("certificate_file = 'token'\nkey_file = 'token'", "holds no certificate")]
    [InlineData("certificate_file = 'ca.pem'\nkey_file = 'web.key'", "not the unencrypted PEM key")]
    [InlineData("token_file = 'none'", "token_file cannot be read")]
    [InlineData("token_file = 'web.key'", "one line")]
    [InlineData("[mqtt]\nusername = 'a'\npassword_file = 'none'", "password_file cannot be read")]
    public async Task A_wrong_secret_stops_the_start_but_not_the_reading_of_the_site_file(string tables, string cause)
    {
        await using var site = new RunningSite(tables, token: false);
        Certificates.Write(site.Folder, "web");
        SiteDescription.Load(site.File);

        Assert.Contains(cause, Assert.Throws<BadInputException>(site.Start).Message);
    }

    [Theory]
    [InlineData("127.0.0.1", "", "line 12: listen is an IP address and a port")]
    [InlineData("8080", "", "listen is an IP address and a port")]
    [InlineData("0.0.0.0:8080", "", "needs token_file")]
    [InlineData("localhost:0", "key_file = 'a'", "go together")]
    [InlineData("[::1]:0", "[modbus_server]", "needs listen")]
    [InlineData("127.0.0.1:0", "[mqtt]\nurl = 'mqtt://me:hunter2@broker'", "password_file")]
    [InlineData("127.0.0.1:0", "[mqtt]\npassword = 'hunter2'", "nearest known key is 'password_file'")]
    [InlineData("127.0.0.1:0", "[mqtt]\nca_file = 'a'", "without TLS")]
    [InlineData("127.0.0.1:0", "[mqtt]\ntopic = 'fcr/#'", "topic cannot")]
    public async Task A_wrong_site_file_says_why_and_repeats_no_password(string listen, string tables, string cause)
    {
        await using var site = new RunningSite(tables, listen: listen, token: false);

        var message = Assert.Throws<BadInputException>(() => SiteDescription.Load(site.File)).Message;

        Assert.Contains(cause, message);
        Assert.DoesNotContain("hunter2", message);
    }

    [Fact]
    public void By_default_only_the_web_listens_on_loopback_and_400_days_are_kept()
    {
        using var folder = new ScratchFolder();
        var file = folder.Write("site.toml", "[delivery_point]\nfcr_mw = 1.0\n[battery]\npower_mw = 1.25\nenergy_mwh = 2.0\n");

        var settings = SiteDescription.Load(file).Telemetry;

        Assert.Equal(("127.0.0.1:8080", 400, null, null), ($"{settings.Web.Listen}", settings.KeepDays, settings.Mqtt, settings.Modbus));
    }
}
