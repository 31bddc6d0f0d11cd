using FcrController.Site.Alarms;
using FcrController.Telemetry.Tests.Shell;

namespace FcrController.Telemetry.Tests.Page;

[Collection(nameof(Chromium))]
public sealed class LivePageTests(Chromium chromium)
{
    private const string Markup = """</title></script><img src=x onerror="document.title='broken'"><b>Dépôt</b> &amp; "co" \""";
    private const string Green = "rgb(21, 115, 59)";
    private const string Red = "rgb(180, 35, 24)";

    [Fact]
    public async Task The_page_asks_for_the_token_keeps_markup_as_text_and_says_when_it_is_stale()
    {
        await using var site = new RunningSite(name: Markup, listen: "0.0.0.0:0").Start();
        site.Raise(AlarmKind.MeterFailed, "meter 2", Markup);
        await site.RecordStepsAsync(0, 30);
        await site.SendAsync("PUT", "/api/schedule", """[{"start":"2099-07-01T12:00:00Z","end":"2099-07-01T13:00:00Z","mw":0.8}]""");
        await using var visit = await chromium.OpenAsync(site);
        await visit.Page.GetByLabel("Token", new() { Exact = true }).FillAsync(RunningSite.Token);
        await visit.PressAsync("Show the page", "#login");

        await visit.Expect("h1").ToHaveTextAsync(Markup);
        Assert.StartsWith($"{Markup}: The site is delivering", await visit.Page.TitleAsync());
        await visit.Expect("#alarms").ToContainTextAsync(Markup);
        await visit.Expect("#past-alarms").ToContainTextAsync(Markup);
        await visit.Expect("img, h1 b").ToHaveCountAsync(0);
        await visit.Expect(".figures b").ToHaveTextAsync(["49.900", "Discharging 0.399", "45.0", "51", "69"]);
        await visit.Expect("#band-text").ToContainTextAsync("Inside the energy band of 21.9 to 80.2 %.");
        await visit.Expect("#schedule").ToContainTextAsync("1 Jul, 14:00 to 15:00");
        await visit.Expect("#range").ToHaveTextAsync("1 Mar 2026, 13:51:00 to now");

        site.Pass(TimeSpan.FromSeconds(6));
        await visit.Expect("#headline.critical").ToContainTextAsync("no fresh record");
        await visit.Expect("#frequency").ToHaveTextAsync("–");
        await site.RecordStepsAsync(40, 1);
        await visit.Expect("#frequency").ToHaveTextAsync("49.900");
        await site.StopAsync();
        await visit.Expect("#headline.critical").ToContainTextAsync("does not answer");
        await visit.Expect("#frequency").ToHaveTextAsync("–");
    }

    [Fact]
    public async Task Power_reads_as_charging_or_discharging_blocks_are_listed_and_an_Alert_State_stands_out()
    {
        await using var site = await Sites.StartAsync("[energy_management]\nstrategy = 'external'");
        await site.SendAsync("PUT", "/api/blocks", """[{"start":"2099-07-01T23:45","end":"2099-07-02T00:00","mw":-0.2}]""");
        await site.SendAsync("PUT", "/api/schedule", """[{"start":"2099-07-01T12:00:00Z","end":"2099-07-01T13:00:00Z","mw":0.8}]""");
        await site.RecordAsync(Records.At(Sites.NowMs) with { RequestedW = 10_000, MeasuredW = 90_000, ChargeDischargeW = 100_000 });
        await using var visit = await chromium.OpenAsync(site);

        await visit.Expect("#headline").ToHaveTextAsync("The site is delivering the 1 MW that it owes.");
        await visit.Expect("#headline").ToHaveCSSAsync("background-color", Green);
        await visit.Expect("#power").ToHaveTextAsync("Charging 0.090");
        await visit.Expect("#flows td:last-child").ToHaveTextAsync(["discharging 0.010 MW", "discharging 0.010 MW", "charging 0.100 MW"]);
        await visit.Expect("#blocks td").ToHaveTextAsync(["Wed 1 Jul, 23:45 to 24:00", "Sell 0.2 MW"]);
        await visit.Expect("#alert").ToBeHiddenAsync();

        await site.RecordAsync(Records.At(Sites.NowMs) with { DeviationMhz = -220, Alert = true, RequestedW = 1_000_000 });
        await visit.Expect("#headline").ToContainTextAsync("The grid is in Alert State.");
        await visit.Expect("#headline").Not.ToHaveCSSAsync("background-color", Green);
        await visit.Expect("#alert").ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_forced_outage_is_red_with_its_cause_first_and_its_notice_can_be_copied_and_marked_sent()
    {
        await using var site = await Sites.StartAsync("[provider]\nname = 'Example Energy'");
        site.Raise(AlarmKind.PowerShort, "site");
        site.Raise(AlarmKind.InverterFault, "inverter 2");
        await site.RecordAsync(Sites.HalfTripped(Sites.NowMs - 30_000, 15));
        await using var visit = await chromium.OpenAsync(site);

        await visit.Expect("#headline").ToContainTextAsync("Forced outage: the site can deliver only 0.625 of the 1 MW");
        await visit.Expect("#headline").ToHaveCSSAsync("background-color", Red);
        await visit.Expect("#alarms b").ToHaveTextAsync(["Inverter 2: inverter fault", "Site: power short"]);
        await visit.Expect("#band-text").ToContainTextAsync("Inside the energy band of 21.9 to 80.2 %, but the batteries that are running");

        await visit.PressAsync("Copy the notice");
        var copied = await visit.Page.EvaluateAsync<string>("navigator.clipboard.readText()");
        Assert.Matches(@"(?s)Example Energy would like.*\nUpdated Volume after FO \[MW\]: 0\.6", copied);
        await visit.PressAsync("Mark it sent");
        await visit.ConfirmAsync();
        await visit.Expect("#outage-clock").ToContainTextAsync("left to restore the volume");
    }
}
