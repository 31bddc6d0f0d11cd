using System.Text.Json;
using FcrController.Bench.Faults;
using FcrController.Commissioning.Commission;
using FcrController.Commissioning.Tests.Plant;
using FcrController.Site.Ports;
using FcrController.SiteFile;
using FcrController.TestSupport;
using static FcrController.Commissioning.Tests.Plant.SiteOnBench;

namespace FcrController.Commissioning.Tests;

public class CommissionTests
{
    private const string Realistic = "delay_seconds = 0.5|lag_seconds = 1|noise_mw = 0.003|auxiliary_mw = 0.01";

    private static string Results(CommandOutcome outcome) =>
        string.Join(' ', outcome.Json.GetProperty("steps").EnumerateArray().Select(step => step.GetProperty("result").GetString()));

    private static void AssertFails(CommandOutcome outcome, string step, SiteOnBench site)
    {
        Assert.True(outcome.ExitStatus == 1 && step == outcome.Json.GetProperty("failed_step").GetString(), outcome.Error);
        site.Network.Pass(70_000);
        Assert.Equal(0, site.Bench.PowerW, 100.0);
        Assert.DoesNotContain("[model]", File.ReadAllText(site.SiteFile));
    }

    [Fact]
    public async Task A_sound_plant_passes_every_step_in_a_few_minutes_and_is_left_at_zero()
    {
        using var site = new SiteOnBench(Reference);
        var outcome = await site.CommissionAsync();
        Assert.True(outcome.ExitStatus == 0, outcome.Error);
        Assert.Equal(string.Join(' ', Enumerable.Repeat("passed", 8)), Results(outcome));
        Assert.Equal((1_250_000, 0), (Math.Round(site.HighestPowerW / 1_000) * 1_000, site.Bench.SetpointW));
        Assert.InRange(site.Network.MonotonicMs, 60_000, 240_000);
    }

    [Theory]
    [InlineData(0, 0.3, double.PositiveInfinity, 0, 0, double.PositiveInfinity)]
    [InlineData(0.8, 1.5, double.PositiveInfinity, -3, 0, double.PositiveInfinity)]
    [InlineData(0.5, 0.5, 0.1, 0, 2, double.PositiveInfinity)]
    [InlineData(1.2, 0, 0.25, 1.5, -1, 1.1)]
    public async Task The_model_in_the_site_file_is_the_plants(double delay, double lag, double ramp, double gain, double sag, double limit)
    {
        var flaws = FormattableString.Invariant($"""
            delay_seconds = {delay}|lag_seconds = {lag}|gain_error_percent = {gain}|nonlinearity_percent = {sag}
            ramp_mw_per_second = {Math.Min(ramp, 1e4)}|power_limit_mw = {Math.Min(limit, 500)}|noise_mw = 0.002|auxiliary_mw = 0.015
            """);
        using var site = new SiteOnBench(Reference, flaws);
        var outcome = await site.CommissionAsync();
        Assert.True(outcome.ExitStatus == 0, outcome.Error);
        var model = SiteDescription.Load(site.SiteFile).Model;
        Assert.Equal(delay, model.DelaySeconds, 0.15);
        Assert.Equal(lag, model.LagSeconds!.Value, 0.15);
        Assert.Equal(1 / ramp, 1 / model.RampMwPerSecond, 0.05 / ramp);
        Assert.Equal(gain, model.GainErrorPercent, 0.7);
        Assert.Equal(sag, model.NonlinearityPercent, 0.5);
        Assert.Equal(1 / limit, 1 / model.PowerLimitMw, 0.01 / limit);
        Assert.Equal(0.015, model.AuxiliaryMw, 0.002);
        Assert.Equal(0.002, model.NoiseMw, 0.001);
    }

    [Theory]
    [InlineData("WrongSign", "inverter1", "sign", 0.1)]
    [InlineData("StuckPower", "inverter1", "sign", 0)]
    [InlineData("WrongSign", "power-meter", "power_meter", 0.1)]
    [InlineData("SlowRamp", "inverter1", "delay_and_ramp", 0.2)]
    [InlineData("RevertTimerDead", "inverter1", "revert_timer", 0.2)]
    [InlineData("NoRevertTimer", "inverter1", "devices", 0)]
    [InlineData("Trip", "inverter1", "devices", 0)]
    public async Task A_fault_fails_its_own_step_at_low_power(string fault, string subject, string step, double highestShare)
    {
        foreach (var flaws in (string[])["", Realistic])
        {
            using var site = new SiteOnBench(Reference, flaws).With(Enum.Parse<Fault>(fault), subject);
            AssertFails(await site.CommissionAsync(), step, site);
            Assert.InRange(site.HighestPowerW, 0, highestShare * 1_250_000 * 1.01);
        }
    }

    [Theory]
    [InlineData("gain_error_percent = -50", "scale")]
    [InlineData("gain_error_percent = 90", "scale")]
    [InlineData("delay_seconds = 3", "delay_and_ramp")]
    [InlineData("ramp_mw_per_second = 0.03", "delay_and_ramp")]
    [InlineData("ramp_mw_per_second = 0.001", "delay_and_ramp")]
    [InlineData("lag_seconds = 12", "delay_and_ramp")]
    [InlineData("power_limit_mw = 0.9", "full_power")]
    public async Task A_flaw_fails_its_own_step(string flaws, string step)
    {
        using var site = new SiteOnBench(Reference, flaws);
        AssertFails(await site.CommissionAsync(), step, site);
    }

    [Theory]
    [InlineData(PowerMeter, "power_meter")]
    [InlineData("", "sign")]
    public async Task Two_wrong_signs_that_agree_are_caught_by_the_power_meter_or_else_by_the_battery(string powerMeter, string step)
    {
        var text = Megawatt + Meter + powerMeter + Inverter;
        using var site = new SiteOnBench(text + "profile = 'mine.toml'", truth: text + "profile = 'tesla-powerpack'");
        var right = File.ReadAllText(Repository.PathOf("firmware/linux/site-file/Profiles/tesla-powerpack.toml"));
        site.Folder.Write("mine.toml", right.Replace("positive = \"discharge\"", "positive = \"charge\""));
        AssertFails(await site.CommissionAsync(), step, site);
    }

    [Fact]
    public async Task Of_two_inverters_the_one_with_the_wrong_sign_is_named()
    {
        using var site = new SiteOnBench(Reference + "[[inverter]]|host = 'second'").With(Fault.WrongSign, "inverter2");
        var outcome = await site.CommissionAsync();
        AssertFails(outcome, "sign", site);
        Assert.Contains("Inverter 2 was asked for 62.5 kW charging", outcome.Error);
    }

    [Theory]
    [InlineData("profile = 'sungrow-sh'|require_revert_timer = false", "not_proved")]
    [InlineData("profile = 'tesla-powerpack'", "passed")]
    [InlineData("profile = 'huawei-sun2000'", "passed")]
    [InlineData("profile = 'victron-ess'", "passed")]
    [InlineData("profile = 'sinexcel-pws2'|[inverter.bms]|host = 'bms'", "passed")]
    public async Task What_a_site_cannot_prove_is_not_called_passed(string inverter, string timer)
    {
        using var site = new SiteOnBench(Small + Meter + Inverter + inverter);
        var outcome = await site.CommissionAsync();
        Assert.True($"passed passed passed not_proved passed {timer} passed passed" == Results(outcome), outcome.Error);
    }

    [Theory]
    [InlineData("interrupted")]
    [InlineData("enable input")]
    [InlineData("has a fault")]
    public void Whenever_it_is_stopped_the_power_goes_to_zero(string cause)
    {
        // The moments fall in the sign step, in the silence and at high power.
        foreach (var atMs in (int[])[12_000, 66_000, 95_000])
        {
            using var site = new SiteOnBench(Reference);
            using var stop = new CancellationTokenSource();
            var pins = new Pins();
            site.TimePassed = () =>
            {
                if (site.Network.MonotonicMs >= atMs)
                {
                    site.TimePassed = null;
                    Action act = cause switch
                    {
                        "interrupted" => stop.Cancel,
                        "enable input" => () => pins.Enabled = false,
                        _ => () => site.With(Fault.Trip),
                    };
                    act();
                }
            };
            var result = CommissioningResult.Obtain(SiteDescription.Load(site.SiteFile).Site, site.Network, pins, _ => { }, stop.Token);
            Assert.Contains(cause, result.Failure?.Text);
            Assert.Equal((Result.Passed, 0), (result.Findings[^1].Result, site.Bench.SetpointW));
            Assert.InRange(site.Network.MonotonicMs - atMs, 0, cause == "has a fault" ? 50_000 : 2_000);
        }
    }

    [Fact]
    public async Task A_zero_that_is_not_confirmed_is_said_loudly()
    {
        using var site = new SiteOnBench(Reference);
        site.TimePassed = () => site.Bench.Find("inverter1").Set(Fault.Silent, site.HighestPowerW > 50_000);
        var outcome = await site.CommissionAsync();
        Assert.Equal(1, outcome.ExitStatus);
        Assert.Contains("MAY STILL BE RUNNING", outcome.Error);
    }

    [Theory]
    [InlineData("")]
    [InlineData("no\n")]
    [InlineData("\n")]
    public async Task Without_confirmation_no_device_is_touched(string typed)
    {
        using var site = new SiteOnBench(Reference);
        Assert.Equal((2, 0), ((await site.CommissionAsync(typed)).ExitStatus, site.Network.HostsTried.Count));
    }

    [Fact]
    public async Task An_earlier_model_stays_as_a_comment_and_a_name_stays_text_in_the_report()
    {
        var text = Reference.Replace("fcr_mw", "name = '<b>Liège</b>'|fcr_mw")
            .Replace("[storage]", "[model] # mine|noise_mw = 0.5||[storage]");
        using var site = new SiteOnBench(text, truth: Reference);
        Assert.Equal(0, (await site.CommissionAsync("", "--yes")).ExitStatus);
        Assert.Contains("# [model] # mine\n# noise_mw = 0.5\n\n[storage]", File.ReadAllText(site.SiteFile));
        Assert.Equal(0, SiteDescription.Load(site.SiteFile).Model.NoiseMw);
        var report = File.ReadAllText(site.Folder.PathOf("report.html"));
        Assert.All(["Commissioning passed.", "&lt;b&gt;Li", "lag_seconds = 0.3", "<svg"], part => Assert.Contains(part, report));
        Assert.DoesNotContain("<b>", report);
    }

    [Fact]
    public async Task The_site_file_is_left_alone_on_request()
    {
        using var site = new SiteOnBench(Reference);
        var before = File.ReadAllText(site.SiteFile);
        var outcome = await site.CommissionAsync("yes\n", "--keep-site-file");
        Assert.Equal((before, JsonValueKind.Object), (File.ReadAllText(site.SiteFile), outcome.Json.GetProperty("model").ValueKind));
    }

    private sealed class Pins : ISitePins
    {
        public bool Enabled { get; set; } = true;

        public void Show(bool delivering, bool reserveMode, bool alarm, bool heartbeat)
        {
        }
    }
}
