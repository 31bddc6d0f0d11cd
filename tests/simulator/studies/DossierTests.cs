using System.Text.RegularExpressions;
using FcrController.TestSupport;

namespace FcrController.Studies.Tests;

public sealed partial class DossierTests : StudyTest
{
    private string Out => Folder.PathOf("dossier");

    [Fact]
    public async Task The_reference_site_passes_every_dry_run_and_the_index_leads_to_each()
    {
        var site = Repository.PathOf("examples/site.toml");

        var outcome = await RunAsync(DossierCommand.Create(), Recording(600, _ => 20), "--site", site, "--out", Out, "--json");

        Assert.Equal(0, outcome.ExitStatus);
        Assert.Equal(7, outcome.Json.Items("parts").Count(part => part.Flag("passed")));
        var linked = Link().Matches(Read("index.html")).Select(link => link.Groups[1].Value).ToList();
        Assert.Equal(13, linked.Count(name => File.Exists(Path.Combine(Out, name))));
        Assert.Contains("10 min 1 s of frequency is thin evidence", Read("index.html"));
        Assert.Contains("Historical proof", Read("ems.html"));
        Assert.Contains("ordered 1 h before", Read("energy-management.html"));
        Assert.Contains("Meinberg telegrams", Read("system-split.html"));
        Assert.All(["index", "energy-management", "system-split", "reserve-mode-up"], name =>
            Assert.Contains("do not have", Read($"{name}.html")));
    }

    [Fact]
    public async Task However_large_the_battery_a_site_without_energy_management_fails()
    {
        var site = Site(Unmanaged + "[control]\nreserve_mode = false\n[derogations]\nreserve_mode = true\n", mwh: 4.3);

        var outcome = await RunAsync(DossierCommand.Create(), "--site", site, "--out", Out, "--json");

        Assert.Equal(1, outcome.ExitStatus);
        Assert.Equal("ems", outcome.Json.Items("parts").Single(part => part.Flag("required") && !part.Flag("passed")).Text("name"));
        Assert.Contains("Limited Energy Reservoir</td><td class='value'>yes", Read("energy-management.html"));
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("[derogations]\nreserve_mode = true\nreference = \"Letter <b>7\"\n", 0)]
    public async Task Without_Reserve_Mode_a_site_needs_a_derogation(string derogation, int status)
    {
        var site = Site("[control]\nreserve_mode = false\n" + derogation, mwh: 6, ratedMw: 1.5, point: "fcr_mw = 1\nname = \"<script>\"");

        var outcome = await RunAsync(DossierCommand.Create(), "--site", site, "--out", Out, "--json");

        Assert.Equal(status, outcome.ExitStatus);
        Assert.Equal(
            ["reserve-mode-up", "reserve-mode-down"],
            outcome.Json.Items("parts").Where(part => !part.Flag("passed")).Select(part => part.Text("name")));
        Assert.All(Directory.GetFiles(Out, "*.html"), path => Assert.DoesNotContain("<script>", File.ReadAllText(path)));
        Assert.Equal(status == 0, Read("index.html").Contains("Art. II.6.2 (Letter &lt;b&gt;7)"));
    }

    [GeneratedRegex(@"href='\./([^']+)'")]
    private static partial Regex Link();

    private string Read(string name) => File.ReadAllText(Path.Combine(Out, name));
}
