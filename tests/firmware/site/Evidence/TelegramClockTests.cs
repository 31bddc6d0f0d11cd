using FcrController.Site.Meters;

namespace FcrController.Site.Tests.Evidence;

public class TelegramClockTests
{
    private const int Day = 86_400;

    private readonly TelegramClock clock = new(staleAfterMs: 3_000);

    /// <summary>The verdicts on telegrams number <paramref name="first"/> onward, given each one's clock and time of arrival.</summary>
    private Timeliness[] Send(int first, int count, Func<int, long> clockSeconds, Func<int, double> arrivalSeconds) =>
        [.. Enumerable.Range(first, count)
            .Select(n => clock.Weigh((int)((clockSeconds(n) + Day) % Day), (long)(1_000 * arrivalSeconds(n))))];

    private void SendAMinuteOnTime() => Send(0, 60, n => n, n => n);

    [Fact]
    public void A_clock_with_any_offset_drift_and_jitter_is_fresh_from_its_second_telegram_through_midnight()
    {
        var random = new Random(3);
        for (var run = 0; run < 6; run++)
        {
            var (meter, offset, pace) = (new TelegramClock(3_000), random.Next(Day), 1 + ((random.NextDouble() - 0.5) / 125));
            var fresh = Enumerable.Range(0, Day + 10)
                .Count(n => meter.Weigh((offset + n) % Day, (long)(1_000 * n * pace) + random.Next(300)) == Timeliness.Fresh);
            Assert.Equal(Day + 9, fresh);
        }
    }

    [Fact]
    public void A_server_that_falls_behind_by_a_tenth_is_late_within_twenty_telegrams_and_stays_so()
    {
        SendAMinuteOnTime();
        Assert.All(Send(60, 3_000, n => n, n => 60 + ((n - 60) * 1.1))[20..], verdict => Assert.Equal(Timeliness.Late, verdict));
    }

    [Fact]
    public void Of_a_backlog_that_arrives_at_once_only_the_last_two_seconds_count()
    {
        SendAMinuteOnTime();
        var verdicts = Send(60, 23, n => n, _ => 82);
        Assert.Equal(21, Array.IndexOf(verdicts, Timeliness.Fresh));
    }

    [Fact]
    public void An_old_buffer_that_is_the_first_we_hear_gives_no_sample_until_the_clock_runs_in_step()
    {
        Assert.DoesNotContain(Timeliness.Fresh, Send(0, 22, n => n, n => 100 + (n * 0.032)));
        Assert.Equal(Timeliness.Fresh, Send(500, 2, n => n, n => n - 399)[1]);
    }

    [Theory]
    [InlineData(3_600, 1)]
    [InlineData(-3_600, 1)]
    [InlineData(22, 1)]
    [InlineData(-1, 1)]
    [InlineData(-22, 300)]
    public void A_clock_that_is_set_costs_one_telegram_unless_a_delay_could_look_the_same(int stepSeconds, int lost)
    {
        SendAMinuteOnTime();
        var verdicts = Send(60, 400, n => n + stepSeconds, n => n);
        Assert.Equal(lost, verdicts.Count(verdict => verdict != Timeliness.Fresh));
    }

    [Fact]
    public void One_wrong_digit_in_the_clock_costs_only_its_telegram()
    {
        SendAMinuteOnTime();
        Assert.Equal(1, Send(60, 20, n => n == 65 ? n + 600 : n, n => n).Count(verdict => verdict != Timeliness.Fresh));
    }
}
