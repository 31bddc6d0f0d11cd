namespace FcrController.Market.Tests;

/// <summary>Where the design note differs from the contract text, and the limits of Annex 12.C.</summary>
public sealed class RulesTests : IDisposable
{
    private const string Morning = "2026-11-17T08:00,2026-11-17T12:00";

    private readonly Provider provider = new Provider().Awards("2026-11-17,3,4,20");

    public void Dispose() => provider.Dispose();

    // The whole CCTU missing costs 4 MW × 4 h × 20 EUR = 320 EUR, and half a MW costs 40.
    [Theory]
    [InlineData("3.5,", 40, 320)]
    [InlineData("5,", 320, 0)]
    [InlineData("4,2026-11-16T15:00", 0, 0)]
    [InlineData("4,2026-11-16T15:01", 0, 320)]
    public async Task The_switch_decides_the_step_the_surplus_and_the_gate(string cells, int byContract, int byDesignNote)
    {
        provider.Table("bids", "start,end,mw,submitted", $"{Morning},{cells}");

        var (contract, note) = (await provider.SettleAsync("2026-11"), await provider.SettleAsync("2026-11", "--rules", "design-note"));

        Assert.Equal(("contract", byContract), (contract.Text("rules"), contract.Number("penalties_eur")));
        Assert.Equal(("design-note", byDesignNote), (note.Text("rules"), note.Number("penalties_eur")));
    }

    [Fact]
    public async Task Under_the_design_note_a_firm_bid_may_be_lowered_for_a_forced_outage()
    {
        provider.Table("bids", "start,end,mw,submitted", $"{Morning},3,2026-11-17T07:55")
            .Table("outages", "notified,mw", "2026-11-17T07:50,1");

        Assert.Equal(0, (await provider.SettleAsync("2026-11", "--rules", "design-note")).Number("penalties_eur"));
    }

    [Theory]
    [InlineData("contract", "3.5")]
    [InlineData("design-note", "3")]
    public async Task Proposals_keep_to_the_step_and_every_result_names_the_rules(string rules, string mw)
    {
        provider.Table("transfers", Provider.PeriodHeader, $"{Morning},-0.5");
        string plan = provider.Folder.PathOf("plan.html"), month = provider.Folder.PathOf("month.html");

        var planned = await provider.RunBidsAsync("--rules", rules, "--report", plan);
        var settled = await provider.RunSettleAsync("2026-11", "--rules", rules, "--report", month);

        Assert.Contains($"Bid {mw} MW", planned.Output);
        Assert.All(
            [planned.Output, settled.Output, File.ReadAllText(plan), File.ReadAllText(month)],
            text => Assert.Contains($"--rules {rules}", text));
    }

    // One letter for each month up to November: p passed, f failed, and a dot for no test. August is the last month that Elia has reported.
    [Theory]
    [InlineData("pppppp", 6, false)]
    [InlineData("ppppppp", 6, true)]
    [InlineData("pppfppp", 12, false)]
    [InlineData("ppppfpp", 6, true)]
    [InlineData("p......pppppp", 6, false)]
    [InlineData("ppppppp.", 6, false)]
    public async Task A_capacity_test_beyond_the_years_limit_is_a_ground_for_dispute(string months, int limit, bool isDisputed)
    {
        foreach (var (start, failed) in Tests(months))
        {
            provider.CapacityTest(start, failed ? 1 : 0);
        }

        var result = await provider.SettleAsync("2026-11");

        Assert.Equal(limit, result.Numbers("test_counts", "limit")[0]);
        Assert.Equal(isDisputed, result.Warnings().Contains("(Annex 12.C): a ground for dispute"));
    }

    [Fact]
    public async Task A_thirteenth_capacity_test_is_too_many_even_if_one_could_not_be_judged()
    {
        provider.Result("""{"kind":"capacity","start":"2026-11-01T10:00","judged":false}""");
        foreach (var (start, _) in Tests("ffffffffffff"))
        {
            provider.CapacityTest(start, 1);
        }

        Assert.Contains(
            "is one of 13 from 2025-12-01 to 2026-11-30, but Elia may hold 12", (await provider.SettleAsync("2026-11")).Warnings());
    }

    [Theory]
    [InlineData("ppp", "contract", false)]
    [InlineData("pfpp", "contract", true)]
    [InlineData("pfpp", "design-note", false)]
    [InlineData("fffp", "contract", false)]
    [InlineData("ffffp", "contract", true)]
    public async Task A_fourth_energy_test_needs_failures_before_it(string months, string rules, bool isDisputed)
    {
        foreach (var (start, failed) in Tests(months))
        {
            provider.EnergyTest(start, failed ? 300 : 0, failed ? 0.1m : 0);
        }

        Assert.Equal(isDisputed, (await provider.SettleAsync("2026-11", "--rules", rules)).Warnings().Contains("Annex 12.C"));
    }

    private static IEnumerable<(string Start, bool Failed)> Tests(string months) =>
        months.Select((letter, index) => (letter, Start: new DateTime(2026, 11, 17, 9, 0, 0).AddMonths(index + 1 - months.Length)))
            .Where(month => month.letter != '.').Select(month => ($"{month.Start:s}", month.letter == 'f'));
}
