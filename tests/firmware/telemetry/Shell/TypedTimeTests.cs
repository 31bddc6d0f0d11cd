using FcrController.CommandLine;

namespace FcrController.Telemetry.Tests.Shell;

public sealed class TypedTimeTests
{
    /// <summary>00:30 on Monday 26 October in Brussels. The clock went back the day before, which so had 25 hours.</summary>
    private static readonly DateTimeOffset Now = new(2026, 10, 25, 23, 30, 0, 400, TimeSpan.Zero);

    [Theory]
    [InlineData("now", "2026-10-25T23:30:00Z")]
    [InlineData("+3m", "2026-10-25T23:33:00Z")]
    [InlineData("+90s", "2026-10-25T23:31:30Z")]
    [InlineData("-2h", "2026-10-25T21:30:00Z")]
    [InlineData("-7d", "2026-10-18T23:30:00Z")]
    [InlineData("today", "2026-10-25T23:00:00Z")]
    [InlineData("Yesterday", "2026-10-24T22:00:00Z")]
    [InlineData("yesterday 14:00", "2026-10-25T13:00:00Z")]
    [InlineData("tomorrow 9:05:30", "2026-10-27T08:05:30Z")]
    [InlineData("2026-10-25 02:30 CEST", "2026-10-25T00:30:00Z")]
    [InlineData("2026-10-25 02:30 CET", "2026-10-25T01:30:00Z")]
    [InlineData("2026-07-01T14:00", "2026-07-01T12:00:00Z")]
    public void A_typed_time_is_counted_from_now_or_from_midnight_in_Brussels(string text, string utc)
    {
        Assert.True(TypedTime.TryParse(text, Now, out var time, out _));
        Assert.Equal(utc, BrusselsTime.FormatUtc(time));
    }

    [Theory]
    [InlineData("yesterday 02:30", "happens twice")]
    [InlineData("today 25:00", "not an ISO 8601 time")]
    [InlineData("3m", "+3m")]
    [InlineData("+3", "+3m")]
    [InlineData("", "+3m")]
    [InlineData("-999999999d", "ten years")]
    public void A_time_that_is_not_clear_is_refused(string text, string cause)
    {
        Assert.False(TypedTime.TryParse(text, Now, out _, out var problem));
        Assert.Contains(cause, problem);
    }

    [Fact]
    public void A_file_takes_no_relative_time() => Assert.False(BrusselsTime.TryParse("yesterday", out _, out _));

    [Fact]
    public void Printed_times_and_midnights_agree_with_the_zone_database_at_every_hour_of_eight_years()
    {
        for (var time = new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.Zero); time.Year < 2032; time = time.AddHours(1))
        {
            var local = BrusselsTime.ToLocal(time);
            Assert.StartsWith(FormattableString.Invariant($"{local:yyyy-MM-dd HH:mm} CE"), BrusselsTime.FormatLocal(time));
            Assert.Equal(local.Date.AddDays(1), BrusselsTime.ToLocal(BrusselsTime.Midnight(time, daysLater: 1)).DateTime);
        }
    }

    [Fact]
    public void A_time_that_was_printed_can_be_typed_back()
    {
        // Steps of 997 s for a year come by both changes of the clock several times.
        for (var time = Now.AddDays(-2).AddMilliseconds(-Now.Millisecond); time < Now.AddYears(1); time = time.AddSeconds(997))
        {
            Assert.True(TypedTime.TryParse(BrusselsTime.FormatLocal(time), Now, out var read, out _));
            Assert.Equal(time, read);
        }
    }
}
