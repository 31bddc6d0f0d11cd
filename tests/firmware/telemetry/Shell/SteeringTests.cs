using FcrController.CommandLine;
using FcrController.Shell;
using FcrController.Site.Alarms;
using FcrController.TestSupport;

namespace FcrController.Telemetry.Tests.Shell;

public sealed class SteeringTests
{
    [Fact]
    public async Task A_test_is_started_in_three_minutes_shown_and_aborted_over_TLS()
    {
        await using var site = Sites.Stopped("certificate_file = 'web.pem'\nkey_file = 'web.key'");
        Certificates.Write(site.Folder, "web");
        Assert.Equal("https", (await site.Start().WebAddress).Scheme);
        await site.RecordStepsAsync(0, 1);
        string[] energy = ["energy", "--start", "+3m", "--mw", "0.7", "--direction", "down"];

        Assert.StartsWith("Accepted.", (await site.RunAsync(TestCommand.Create(), energy)).Output);
        Assert.Contains("Another test", (await site.RunAsync(TestCommand.Create(), energy)).Error);
        var shown = (await site.RunAsync(StatusCommand.Create())).Output;
        Assert.Contains("energy test of 0.7 MW downward", shown);
        Assert.DoesNotContain("phase", shown);
        Assert.Equal("down", (await site.RunAsync(StatusCommand.Create(), "--json")).Json.Text("test.direction"));
        Assert.Equal(0, (await site.RunAsync(TestCommand.Create(), "abort")).ExitStatus);
        Assert.Equal(2, (await site.RunAsync(TestCommand.Create(), "abort")).ExitStatus);

        await site.StopAsync();
        Assert.Equal("aborted", Assert.Single(await site.EventsAsync("test_ended")).Text("ending"));
    }

    [Fact]
    public async Task Service_and_a_setpoint_reach_the_loop()
    {
        await using var site = await Sites.StartAsync();
        await site.RecordStepsAsync(0, 1);

        var setpoint = await site.RunAsync(SetpointCommand.Create(), "--mw", "-0.2", "--valid-seconds", "600");
        var tooMuch = await site.RunAsync(SetpointCommand.Create(), "--mw", "2");
        await site.RunRemotelyAsync(ServiceCommand.Create(), "out");

        Assert.Contains("discharging 0.200 MW for 10 min", setpoint.Output);
        Assert.Equal((2, ""), (tooMuch.ExitStatus, tooMuch.Output));
        Assert.Contains("out of service", (await site.RunAsync(StatusCommand.Create())).Output);
        await site.StopAsync();
        var body = (await site.EventsAsync("command"))[0].GetProperty("body");
        Assert.Equal((-0.2, 600), (body.GetProperty("mw").GetDouble(), body.GetProperty("valid_seconds").GetInt32()));
    }

    [Fact]
    public async Task A_forced_outage_drafts_the_notice_and_its_4_hours_outlast_a_restart()
    {
        await using var site = await Sites.StartAsync();
        var nowMs = Sites.NowMs;
        site.Raise(AlarmKind.InverterFault, "inverter 1");
        await site.RecordAsync(Records.At(nowMs));
        Assert.Contains("no forced outage", (await site.RunAsync(OutageCommand.Create(), "--notified")).Error);

        await site.RecordAsync(Enumerable.Repeat(Records.Blind(nowMs), 10));

        var notice = (await site.RunAsync(OutageCommand.Create())).Output;
        Assert.All(
            ["Subject: FCR Service – Forced Outage Notification\n", "FCR Energy Bid Reference:", "Updated Volume after FO [MW]: 0",
                "inverter 1", "Estimated duration of FO:", "then run fcrd outage --notified"],
            part => Assert.Contains(part, notice));
        Assert.Null((await site.StatusAsync()).Text("forced_outage.deadline"));
        var notified = DateTimeOffset.FromUnixTimeMilliseconds(nowMs).AddMinutes(-30);
        await site.RunAsync(OutageCommand.Create(), "--notified-at", BrusselsTime.FormatUtc(notified));
        await site.StopAsync();

        site.Start();
        await Eventually.TrueAsync(() => site.Telemetry.Live.Outage.Active, () => "The outage was forgotten.");
        await site.RecordAsync(Enumerable.Repeat(Records.Blind(nowMs) with { VolumeW = 0 }, 10));
        Assert.Equal(BrusselsTime.FormatUtc(notified.AddHours(4)), (await site.StatusAsync()).Text("forced_outage.deadline"));
        var countdown = (await site.RunAsync(OutageCommand.Create())).Output;
        Assert.Matches(@"3 h (2\d|30) min left to restore the volume, until .* CES?T\.", countdown);
    }

    [Fact]
    public async Task A_remote_site_needs_its_token_and_a_certificate_that_is_trusted()
    {
        await using var site = Sites.Stopped("certificate_file = 'web.pem'\nkey_file = 'web.key'");
        Certificates.Write(site.Folder, "web");
        var url = $"{await site.Start().WebAddress}";
        using var other = new ScratchFolder();
        Certificates.Write(other, "web");
        Task<CommandOutcome> ServiceAsync(params string[] more) =>
            CommandOutcome.OfAsync(ServiceCommand.Create(), ["service", "out", "--url", url, .. more]);
        string[] pinned = ["--ca-file", site.Folder.PathOf("web.pem")], token = ["--token-file", site.Folder.PathOf("token")];

        Assert.Contains("--ca-file", (await ServiceAsync(token)).Error);
        Assert.Contains("no secure connection", (await ServiceAsync([.. token, "--ca-file", other.PathOf("ca.pem")])).Error);
        Assert.Contains("Add --token-file", (await ServiceAsync([.. pinned, "--site", site.File])).Error);
        Assert.Contains("refused the token", (await ServiceAsync([.. pinned, "--token-file", other.Write("token", "another")])).Error);
        Assert.Equal(0, (await ServiceAsync([.. pinned, .. token])).ExitStatus);
        Assert.Equal("", (await ServiceAsync([.. token, "--ca-file", site.Folder.PathOf("ca.pem")])).Error);
    }

    [Theory]
    [InlineData("127.0.0.1:8080")]
    [InlineData("ftp://127.0.0.1")]
    [InlineData("http://me:hunter2@127.0.0.1")]
    public async Task An_address_that_is_no_plain_URL_is_refused_and_not_repeated(string url)
    {
        var outcome = await CommandOutcome.OfAsync(StatusCommand.Create(), "status", "--url", url);

        Assert.Equal(2, outcome.ExitStatus);
        Assert.Equal("error: --url is http://host:port or https://host:port. The token goes in --token-file.\n", outcome.Error);
    }
}
