using System.Text.Json;
using DateTimeOffset = System.DateTimeOffset;

namespace FcrController.Telemetry.Tests.Messages;

/// <summary>
/// What a sender can count on, whichever host runs the site. A Raspberry Pi and a board each run these tests, on a site of 1 MW that
/// is called "Reference site" and follows a schedule.
/// </summary>
public abstract class CommandPolicyTests
{
    private DateTimeOffset? thisHour;

    protected abstract DateTimeOffset Now { get; }

    /// <summary>Taken once, so that a test may run past the hour.</summary>
    private DateTimeOffset ThisHour => thisHour ??= DateTimeOffset.FromUnixTimeSeconds(Now.ToUnixTimeSeconds() / 3_600 * 3_600);

    [Fact]
    public async Task A_retained_expired_or_malformed_command_is_invalid_and_keeps_its_id_free()
    {
        await ExpectAsync("invalid", "retained", Service("a", false), retained: true);
        await ExpectAsync("invalid", "expired", Service("a", false, lifeSeconds: -1));
        await ExpectAsync("invalid", "at most 1 h", Service("a", false, lifeSeconds: 7_200));
        await ExpectAsync("invalid", "true or false", Envelope("a", "service", new { in_service = 0 }));
        Assert.True(await IsInServiceAsync());

        await ExpectAsync("accepted", "", Service("a", false));
        Assert.False(await IsInServiceAsync());
    }

    [Fact]
    public async Task What_was_answered_outlasts_a_restart_and_is_not_run_again()
    {
        await ExpectAsync("accepted", "", Service("in", true));
        Assert.Equal("", (await ExpectAsync("accepted", "", Service("out", false))).GetProperty("message").GetString());
        await ExpectAsync("conflict", "not run again. The first answer was: accepted.", Service("in", true));

        await RestartAsync();

        await ExpectAsync("conflict", "not run again", Service("in", true));
        Assert.False(await IsInServiceAsync());
    }

    [Fact]
    public async Task Without_a_trusted_clock_no_command_runs()
    {
        await DistrustClockAsync();

        await ExpectAsync("conflict", "clock is not trusted", Service("a", false));
        Assert.True(await IsInServiceAsync());
    }

    [Fact]
    public async Task With_a_dead_disk_a_stop_runs_and_says_that_it_is_not_saved()
    {
        await BreakStorageAsync();

        await ExpectAsync("accepted", "in force but not saved yet", Service("a", false));
        Assert.False(await IsInServiceAsync());
    }

    [Fact]
    public async Task A_refusal_has_its_id_when_that_comes_last()
    {
        var answer = await ExpectAsync("invalid", "command must be one of", """{"command":"dance","body":{},"id":"last"}""");

        Assert.Equal("last", answer.GetProperty("id").GetString());
    }

    [Fact]
    public async Task A_schedule_that_is_past_or_another_sites_is_refused_and_one_for_tomorrow_warns()
    {
        var accepted = await ExpectAsync("accepted", "covered until", Schedule("today", 0, 4, site: "reference-site"));
        Assert.Equal(ThisHour.AddHours(4), accepted.GetProperty("covered_until").GetDateTimeOffset());

        await ExpectAsync("invalid", "for 'Quarry', and this site is 'Reference site'", Schedule("other", 0, 8, site: "Quarry"));
        var past = await ExpectAsync("invalid", "in the past", Schedule("yesterday", -24, -20));
        Assert.Equal(ThisHour.AddHours(4), past.GetProperty("covered_until").GetDateTimeOffset());

        await ExpectAsync("accepted", "WARNING: the volume in force drops from 1 MW to 0 MW.", Schedule("tomorrow", 24, 28));
    }

    /// <summary>Publishes a command and returns its acknowledgement.</summary>
    protected abstract Task<JsonElement> AskAsync(string envelope, bool retained);

    protected abstract Task<bool> IsInServiceAsync();

    protected abstract Task RestartAsync();

    protected abstract Task DistrustClockAsync();

    protected abstract Task BreakStorageAsync();

    private async Task<JsonElement> ExpectAsync(string status, string words, string envelope, bool retained = false)
    {
        var answer = await AskAsync(envelope, retained);
        Assert.Contains(words, answer.GetProperty("message").GetString());
        Assert.Equal(status, answer.GetProperty("status").GetString());
        return answer;
    }

    private string Envelope(string id, string command, object body, int lifeSeconds = 600) =>
        JsonSerializer.Serialize(new { id, expires = Now.AddSeconds(lifeSeconds), command, body });

    private string Service(string id, bool inService, int lifeSeconds = 600) =>
        Envelope(id, "service", new { in_service = inService }, lifeSeconds);

    private string Schedule(string id, int fromHour, int toHour, string? site = null) =>
        Envelope(id, "schedule", new[] { new { start = ThisHour.AddHours(fromHour), end = ThisHour.AddHours(toHour), mw = 1, site } });
}
