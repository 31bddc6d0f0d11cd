using System.Text;
using System.Text.Json;
using FcrController.Telemetry.Tests.Shell;
using Microsoft.Playwright;

namespace FcrController.Telemetry.Tests.Page;

[Collection(nameof(Chromium))]
public sealed class PageCommandTests(Chromium chromium)
{
    private const long DayMs = 86_400_000;

    [Fact]
    public async Task After_a_restart_an_operator_takes_the_site_out_uploads_a_schedule_and_zooms_into_an_event_of_a_month_ago()
    {
        await using var site = await Sites.StartAsync();
        var eventMs = (Sites.NowMs - (30 * DayMs)) / 60_000 * 60_000;
        await site.RecordAsync(Sites.Steps(eventMs - 600_000, 900).Select(step =>
            step.TimeUtcMs - eventMs is >= 0 and < 600_000 ? step with { DeviationMhz = -220, Alert = true } : step));
        await site.SendAsync("PUT", "/api/schedule", """[{"start":"2099-07-01T00:00","end":"2099-07-03T00:00","mw":0.8}]""");
        await site.StopAsync();
        await site.Start().RecordAsync(Sites.Steps(Sites.NowMs - 10_000, 5));
        await using var visit = await chromium.OpenAsync(site);

        await TakeOutOfServiceAsync(site, visit);
        await UploadAsync(visit);
        await ZoomAsync(visit, eventMs);
    }

    [Fact]
    public async Task A_test_is_started_at_a_Brussels_time_and_aborted()
    {
        await using var site = await Sites.StartAsync();
        await site.RecordAsync(Records.At(Sites.NowMs));
        await using var visit = await chromium.OpenAsync(site);

        await visit.PressAsync("Start a test");
        await visit.Page.GetByLabel("Kind").SelectOptionAsync("energy");
        await visit.Page.GetByLabel("Direction").SelectOptionAsync("down");
        await visit.Page.GetByLabel("Volume in MW").FillAsync("0.7");
        await visit.ConfirmAsync();

        await visit.Expect("#test").ToContainTextAsync("Energy test of 0.7 MW downward");
        var start = (await site.StatusAsync()).GetProperty("test").GetProperty("start").GetDateTimeOffset();
        Assert.InRange((start - DateTimeOffset.UtcNow).TotalMinutes, 0, 5);
        await visit.PressAsync("Abort the test");
        await visit.ConfirmAsync();
        await visit.Expect("#past-tests").ToContainTextAsync("Aborted.");
    }

    private static async Task TakeOutOfServiceAsync(RunningSite site, Visit visit)
    {
        await visit.PressAsync("Take out of service");
        await visit.Expect("#confirm").ToContainTextAsync("this will be a forced outage");
        await visit.PressAsync("Cancel", "#confirm");
        await visit.PressAsync("Take out of service");
        await visit.Page.FillAsync("#confirm [name=token]", "a guess");
        await visit.Page.ClickAsync("#confirm-go");
        await visit.Expect("#confirm-answer").ToHaveTextAsync("That is not the token.");
        Assert.Equal(JsonValueKind.True, (await site.StatusAsync()).GetProperty("in_service").ValueKind);

        await visit.ConfirmAsync();
        Assert.Equal(JsonValueKind.False, (await site.StatusAsync()).GetProperty("in_service").ValueKind);
        await visit.Expect("#service").ToHaveTextAsync("Return to service");
    }

    private static async Task UploadAsync(Visit visit)
    {
        Task ChooseAsync(string rows) => visit.Page.GetByLabel("File").SetInputFilesAsync(new FilePayload
        {
            Name = "day.csv",
            MimeType = "text/csv",
            Buffer = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("Start;End;MW\r\n" + rows)],
        });
        await visit.PressAsync("Upload a schedule");
        await ChooseAsync("\r\n2099-07-02 08:00;2099-07-02 12:05;0,5\r\n");
        await visit.Page.ClickAsync("#confirm-go");
        await visit.Expect("#confirm-answer").ToContainTextAsync("Line 3");
        await ChooseAsync("2099-07-02 08:00;\"2099-07-02 12:00\";0,5\r\n");
        await visit.ConfirmAsync();

        await visit.Expect("#schedule td").ToHaveTextAsync(
            ["Wed 1 Jul, 00:00 to 24:00", "0.8 MW", "Thu 2 Jul, 08:00 to 12:00", "0.5 MW"]);
    }

    private static async Task ZoomAsync(Visit visit, long eventMs)
    {
        await visit.PressAsync("35 days");
        var show = visit.Page.Locator("#marks tr", new() { HasText = "Alert State" }).GetByRole(AriaRole.Button);
        await visit.Expect("#history-note").ToContainTextAsync("mean of");
        await show.ClickAsync();
        await visit.Expect("#range").Not.ToContainTextAsync("now");

        // Closer each time, because an Alert State's mark is only as sharp as the points.
        await show.ClickAsync();
        await visit.Expect("#history:not(.waiting)").ToBeVisibleAsync();
        var plot = visit.Page.Locator("#frequency-plot .u-over");
        await plot.ScrollIntoViewIfNeededAsync();
        var box = (await plot.BoundingBoxAsync())!;
        var asked = visit.Page.WaitForResponseAsync(response => response.Url.Contains("api/history", StringComparison.Ordinal));
        await visit.Page.Mouse.MoveAsync(box.X + (0.4f * box.Width), box.Y + 40);
        await visit.Page.Mouse.DownAsync();
        await visit.Page.Mouse.MoveAsync(box.X + (0.6f * box.Width), box.Y + 40, new() { Steps = 3 });
        await visit.Page.Mouse.UpAsync();

        var history = (await (await asked).JsonAsync())!.Value;
        Assert.All(["from", "to"], edge =>
            Assert.InRange(history.GetProperty(edge).GetDateTimeOffset().ToUnixTimeMilliseconds(), eventMs, eventMs + 600_000));
        await visit.Expect("#history:not(.waiting)").ToBeVisibleAsync();
        await plot.HoverAsync();
        await visit.Expect("#frequency-plot .readout").ToContainTextAsync("Frequency: 49.780 Hz");
    }
}
