using System.Collections.Concurrent;
using FcrController.CommandLine;
using FcrController.Site.Alarms;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FcrController.Telemetry.Tests;

public sealed class LivePageTests
{
    private const string Markup = """</title></script><img src=x onerror="document.title='broken'"><b>Dépôt</b> &amp; "co" \""";

    [Fact]
    public async Task On_a_phone_the_page_shows_the_site_keeps_markup_as_text_and_says_when_it_is_stale()
    {
        await using var site = new RunningSite(name: Markup, listen: "0.0.0.0:0").Start();
        var address = (await site.WebAddress).ToString();
        site.Raise(AlarmKind.MeterFailed, "meter 2", Markup);
        await site.RecordStepsAsync(0, 30);
        await site.SendAsync("PUT", "/api/schedule", """[{"start":"2099-07-01T12:00:00Z","end":"2099-07-01T13:00:00Z","mw":0.8}]""");
        var start = BrusselsTime.FormatUtc(DateTimeOffset.UtcNow.AddHours(1));
        await site.SendAsync("POST", "/api/tests", $$"""{"kind":"capacity","start":"{{start}}","mw":1}""");

        using var playwright = await Playwright.CreateAsync();
        var chromium = Environment.GetEnvironmentVariable("FCR_CHROMIUM") ?? "/usr/bin/chromium";
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 360, Height = 740 } });
        SetDefaultExpectTimeout(60_000);
        ConcurrentBag<string> faults = [], requests = [];
        page.PageError += (_, fault) => faults.Add(fault);
        page.Request += (_, request) => requests.Add(request.Url);
        await page.GotoAsync(address);
        await page.GetByLabel("Token").FillAsync(RunningSite.Token);
        await page.GetByRole(AriaRole.Button).ClickAsync();

        await Expect(page.Locator("h1")).ToHaveTextAsync(Markup);
        await Expect(page).ToHaveTitleAsync($"{Markup}: Normal Mode");
        await Expect(page.Locator("#alarms")).ToContainTextAsync(Markup);
        await Expect(page.Locator("img, h1 b")).ToHaveCountAsync(0);
        await Expect(page.Locator(".figures b")).ToHaveTextAsync(["49.900", "0.500", "0.499", "45.0", "51", "69"]);
        await Expect(page.Locator("#band-text")).ToHaveTextAsync("Inside the energy band of 21.9 to 80.2 %.");
        await Expect(page.Locator("#schedule")).ToContainTextAsync("1 Jul, 14:00 CEST");
        await Expect(page.Locator("#test")).ToContainTextAsync("Capacity test of 1 MW");
        await Expect(page.Locator("#power-plot path")).ToHaveCountAsync(2);
        await Expect(page.Locator("#stale")).ToBeHiddenAsync();

        await site.RecordAsync(Enumerable.Range(30, 5).Select(step => Records.Blind(Records.StartMs + (2000L * step))));
        await Expect(page.Locator("#notice")).ToContainTextAsync(Markup);
        await Expect(page.Locator("#frequency")).ToHaveTextAsync("–");
        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        site.Pass(TimeSpan.FromSeconds(6));
        await Expect(page.Locator("#stale:visible")).ToContainTextAsync("makes no records");
        await site.RecordStepsAsync(40, 1);
        await Expect(page.Locator("#frequency")).ToHaveTextAsync("49.900");
        await site.StopAsync();
        await Expect(page.Locator("#stale:visible")).ToContainTextAsync("does not answer");
        await Expect(page.Locator("#frequency")).ToHaveTextAsync("–");

        Assert.Empty(faults);
        Assert.All(requests, url => Assert.StartsWith(address, url));
    }
}
