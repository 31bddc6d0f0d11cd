using System.Diagnostics;
using FcrController.Bench.Devices;
using FcrController.Bench.Frequency;
using FcrController.Simulation.Tests.Checkers;
using FcrController.Simulation.Tests.Truth;
using FcrController.Simulation.Tests.World;
using FcrController.Tables;
using FcrController.Tables.Recordings;
using FcrController.TestSupport;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests;

/// <summary>Distrust must cost nothing where the devices are honest, however imperfect they are and whatever the grid does.</summary>
public class HealthySiteTests
{
    private const int DaySeconds = 86_400;

    [Fact]
    public void A_generated_day_raises_no_alarm()
    {
        var grid = new FrequencyGenerator(seed: 1);
        AssertNoAlarm(Enumerable.Range(0, DaySeconds).Select(_ => grid.NextMhz()));
    }

    /// <summary>The fourth has an Alert State.</summary>
    [Fact]
    public void The_third_and_fourth_of_January_2025_raise_no_alarm() => AssertNoAlarm(MeasuredMhz(skippedDays: 2, days: 2));

    [Fact(Explicit = true)]
    public void January_2025_raises_no_alarm() => AssertNoAlarm(MeasuredMhz(skippedDays: 0, days: 31));

    /// <summary>
    /// In Toledo the frequency is 49.902 Hz at 10:33:18 UTC and 48.556 Hz 2 s later. It stays above 45 Hz until 10:34:32.
    /// </summary>
    [Fact]
    public void The_Iberian_blackout_gets_full_power_with_the_first_telegram()
    {
        const int FallSecond = (33 * 60) + 20;
        using var recording = Recording.Open([Repository.Recording("raw/toledo-2025-04-28.csv")], TableOptions.Default);
        var frequency =
            FrequencySources.Recorded(recording, new DateTimeOffset(2025, 4, 28, 10, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds())!;
        var site = ImperfectSite(NoManagement);
        for (var second = 0; second < FallSecond + 70; second++)
        {
            site.Run(1, frequency(second * 1_000L));
            if (second >= FallSecond)
            {
                Assert.Equal((second, -1_000_000), (second, site.Bench.SetpointW));
            }
        }

        Assert.Empty(site.Witness.Raised);
    }

    /// <summary>
    /// Its second meter reads 3 mHz high and its inverter 15 mHz low, no clock is exact, and SoC comes in whole per cents.
    /// </summary>
    private static SimulatedSite ImperfectSite(string more = "")
    {
        const string Flaws =
            "[model]\ndelay_seconds = 0.5\nlag_seconds = 1\ngain_error_percent = -1\nnoise_mw = 0.004\nauxiliary_mw = 0.01\n";
        var site = new SimulatedSite(Megawatt + Meinberg + Arbiter + SunSpec + PowerMeter + Flaws + more);
        var (first, second) = ((TelegramSender)site.Bench.Find("meter1"), (TelegramSender)site.Bench.Find("meter2"));
        (first.ScatterMhz, first.ClockDriftPpm) = (1, -40);
        (second.ErrorMhz, second.ScatterMhz, second.ClockDriftPpm) = (3, 1, 25);
        (site.Bench.Plants[0].Inverter!.ErrorMhz, site.Bench.Plants[0].Inverter!.ScatterMhz) = (-15, 10);
        site.Bench.Plants[0].SocStepPercent = 1;
        return site;
    }

    private static void AssertNoAlarm(IEnumerable<int> deviationsMhz)
    {
        const double UncountedLoss = 0.02;
        const double SelfDischargeW = 500;
        var site = ImperfectSite();
        var battery = site.Bench.Plants[0].Battery;
        var truth = new SiteTruth(site);
        var checker = new SiteChecker(site, truth);
        var seconds = 0;
        foreach (var deviationMhz in deviationsMhz)
        {
            site.Run(1, deviationMhz);
            battery.StoredJ -= (UncountedLoss * Math.Abs(battery.PowerW)) + SelfDischargeW;
            truth.EndSecond();
            checker.EndSecond();
            seconds++;
            if (site.Witness.Raised.Count > 0)
            {
                Assert.Fail($"After {seconds} s: {string.Join(", ", site.Witness.Alarms)}");
            }
        }

        // Every Time Step but the first few was claimed as delivered.
        Assert.InRange(checker.Referee.Judged[(int)Rule.FcrIsClaimedWhenItIsDelivered], (seconds / 2) - 10, seconds / 2);
    }

    /// <summary>The recording starts at midnight of 1 January in Brussels, and holds tenths of a mHz, a value a second.</summary>
    private static IEnumerable<int> MeasuredMhz(int skippedDays, int days)
    {
        using var xz =
            Process.Start(new ProcessStartInfo("xz", ["-dc", Repository.Recording("2025.i16.xz")]) { RedirectStandardOutput = true })!;
        var bytes = new byte[2 * (skippedDays + days) * DaySeconds];
        xz.StandardOutput.BaseStream.ReadExactly(bytes);
        xz.Kill();
        return Enumerable.Range(skippedDays * DaySeconds, days * DaySeconds)
            .Select(second => (int)Math.Round(BitConverter.ToInt16(bytes, 2 * second) / 10.0));
    }
}
