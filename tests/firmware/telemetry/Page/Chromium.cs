using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace FcrController.Telemetry.Tests.Page;

/// <summary>One browser for all tests of the page, since starting it costs more than they do.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright? playwright;
    private IBrowser? browser;

    public async ValueTask InitializeAsync()
    {
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Environment.GetEnvironmentVariable("FCR_CHROMIUM") ?? "/usr/bin/chromium" });
        Assertions.SetDefaultExpectTimeout(60_000);
    }

    public async ValueTask DisposeAsync()
    {
        await browser!.DisposeAsync();
        playwright!.Dispose();
    }

    /// <summary>A phone, far from Brussels.</summary>
    internal async Task<Visit> OpenAsync(RunningSite site)
    {
        var context = await browser!.NewContextAsync(new()
        {
            ViewportSize = new() { Width = 360, Height = 740 },
            TimezoneId = "America/Los_Angeles",
            Permissions = ["clipboard-read"],
        });
        context.SetDefaultTimeout(60_000);
        var visit = new Visit(await context.NewPageAsync(), $"{await site.WebAddress}");
        await visit.Page.GotoAsync(visit.Address);
        return visit;
    }
}

/// <summary>An open page. At its end no script may have failed, nothing may have come from outside, and it must fit the phone.</summary>
internal sealed class Visit : IAsyncDisposable
{
    private readonly ConcurrentBag<string> faults = [];

    public Visit(IPage page, string address)
    {
        (Page, Address) = (page, address);
        page.PageError += (_, fault) => faults.Add(fault);
        page.Request += (_, request) =>
        {
            if (!request.Url.StartsWith(address, StringComparison.Ordinal))
            {
                faults.Add(request.Url);
            }
        };
    }

    public IPage Page { get; }

    public string Address { get; }

    public ILocatorAssertions Expect(string selector) => Assertions.Expect(Page.Locator(selector));

    public Task PressAsync(string label, string within = "main") =>
        Page.Locator(within).GetByRole(AriaRole.Button, new() { Name = label, Exact = true }).ClickAsync();

    /// <summary>Confirms the open dialog, and closes it once the site has accepted.</summary>
    public async Task ConfirmAsync()
    {
        if (await Page.Locator("#confirm [name=token]").CountAsync() > 0)
        {
            await Page.FillAsync("#confirm [name=token]", RunningSite.Token);
        }

        await Page.ClickAsync("#confirm-go");
        await Expect("#confirm-answer").ToContainTextAsync("Accepted.");
        Assert.DoesNotMatch(@"\dZ", await Page.InnerTextAsync("#confirm-answer"));
        await PressAsync("Close", "#confirm");
    }

    public async ValueTask DisposeAsync()
    {
        var width = await Page.EvaluateAsync<int>("document.documentElement.scrollWidth");
        await Page.Context.DisposeAsync();
        Assert.Empty(faults);
        Assert.Equal(360, width);
    }
}

[CollectionDefinition(nameof(Chromium))]
public sealed class ChromiumTests : ICollectionFixture<Chromium>;
