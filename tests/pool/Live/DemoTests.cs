using System.Text.Json;
using System.Text.RegularExpressions;
using FcrController.TestSupport;
using static FcrController.Pool.Tests.Live.Rig;

namespace FcrController.Pool.Tests.Live;

public sealed partial class DemoTests
{
    [Fact]
    public async Task The_demo_of_five_sites_covers_a_trip_and_its_page_shows_it()
    {
        await using var rig = new Rig();
        var demo = rig.Start("fcrsim", "demo", "--sites", "5", "--seconds", "10", "--keep-running");
        await Eventually.TrueAsync(() => Covered().IsMatch(demo.Output), () => demo.Output + demo.Error);

        // 3 MW among five is 0.6 MW each, and among four 0.75 MW. The tripped site stays without for its minute of probation.
        Assert.Matches(@"(    0\.60){5}  the pool has shared out the obligation", demo.Output);
        var port = int.Parse(PagePort().Match(demo.Output).Groups[1].Value, null);
        Assert.Contains("id=\"sites\"", await rig.GetAsync("/", port));
        var status = JsonElement.Parse(await rig.GetAsync("/api/status", port));
        Assert.Equal(3, status.GetProperty("allocated_mw").GetDouble());
        Assert.Equal(0, SiteOf(status, "quarry").GetProperty("allocated_mw").GetDouble());

        await demo.SignalAsync("TERM");
        var outcome = await demo.ExitAsync();
        Assert.Contains("the pool was back at its obligation", outcome.Output);
        Assert.Contains("the inverters' setpoints add up to 0.000 MW", outcome.Output);
    }

    [GeneratedRegex(@"0\.00(    0\.75){4}  the others have taken over its volume")]
    private static partial Regex Covered();

    [GeneratedRegex(@"page: http://127\.0\.0\.1:(\d+)/")]
    private static partial Regex PagePort();
}
