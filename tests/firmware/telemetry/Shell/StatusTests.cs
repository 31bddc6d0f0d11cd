using FcrController.Core;
using FcrController.Shell;
using FcrController.Site.Alarms;

namespace FcrController.Telemetry.Tests.Shell;

public sealed class StatusTests
{
    [Fact]
    public async Task It_speaks_of_charging_and_discharging_in_kilowatt_steps_and_in_Brussels_time()
    {
        await using var site = await Sites.StartAsync();
        await site.SendAsync("PUT", "/api/schedule", """[{"start":"2099-07-01T12:00:00Z","end":"2099-07-01T13:00:00Z","mw":0.8}]""");
        await site.RecordAsync(Records.Step(0) with { MeasuredW = -109_269, SetpointW = 90_000 });

        var status = await site.RunAsync(StatusCommand.Create(), "--check");

        Assert.Equal(0, status.ExitStatus);
        Assert.All(
            [
                "Reference site: The site is delivering the 1 MW that it owes.", "2026-03-01 14:00 CET",
                "requested: discharging 0.500 MW", "discharging 0.109 MW; setpoint: charging 0.090 MW",
                "2099-07-01 14:00 CEST to 2099-07-01 15:00 CEST: 0.8 MW",
            ],
            part => Assert.Contains(part, status.Output));
        Assert.DoesNotMatch(@"\dZ|-0\.\d", status.Output);
    }

    [Fact]
    public async Task What_is_not_known_is_said_in_words_or_left_out()
    {
        await using var site = await Sites.StartAsync();
        await site.RecordAsync(Records.Blind(Records.StartMs) with { VolumeW = 0, Mode = OperatingMode.Idle });

        var shown = (await site.RunAsync(StatusCommand.Create())).Output;

        Assert.All(["no volume in force", "not measured", "nothing is scheduled"], part => Assert.Contains(part, shown));
        Assert.All(["?", "band", "phase"], part => Assert.DoesNotContain(part, shown));
    }

    [Fact]
    public async Task The_check_fails_on_a_forced_outage_whose_cause_comes_first()
    {
        await using var site = await Sites.StartAsync();
        site.Raise(AlarmKind.PowerShort, "site");
        site.Raise(AlarmKind.InverterFault, "inverter 2", "tripped\u001b[2J");
        await site.RecordAsync(Sites.HalfTripped(Sites.NowMs - 30_000, 15));

        var status = await site.RunAsync(StatusCommand.Create(), "--check");

        Assert.Equal(1, status.ExitStatus);
        Assert.StartsWith("Reference site: Forced outage: the site can deliver only 0.625 of the 1 MW", status.Output);
        Assert.Matches("(?s)inverter_fault.*power_short", status.Output);
        Assert.DoesNotContain('\u001b', status.Output);
        Assert.Contains("Updated Volume after FO [MW]: 0.6", (await site.RunAsync(OutageCommand.Create())).Output);

        // Scripts that were written before --check existed take 1 to mean that the records have stopped.
        Assert.Equal(0, (await site.RunAsync(StatusCommand.Create())).ExitStatus);
    }

    [Fact]
    public async Task An_Alert_State_is_no_failure_but_stale_records_and_silence_are()
    {
        await using var site = await Sites.StartAsync();
        await site.RecordAsync(Records.At(Sites.NowMs) with { Alert = true });
        var alert = await site.RunAsync(StatusCommand.Create(), "--check");
        site.Pass(TimeSpan.FromSeconds(6));
        var stale = await site.RunAsync(StatusCommand.Create());
        await site.StopAsync();
        var silent = await site.RunAsync(StatusCommand.Create(), "--check");

        Assert.Equal((0, 1, 2), (alert.ExitStatus, stale.ExitStatus, silent.ExitStatus));
        Assert.Contains("Alert State", alert.Output.Split('\n')[0]);
        Assert.DoesNotContain("49.9", stale.Output);
        Assert.Contains("does not answer", silent.Error);
    }
}
