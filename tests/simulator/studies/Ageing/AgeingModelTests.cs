using FcrController.Studies.Ageing;

namespace FcrController.Studies.Tests.Ageing;

/// <summary>The expected losses were evaluated from the published equations, apart from this code.</summary>
public sealed class AgeingModelTests
{
    [Theory]
    [InlineData("naumann_lfp", 25, 0.5, 365, 4.2516)]
    [InlineData("naumann_lfp", 25, 1, 365, 6.7731)]
    [InlineData("naumann_lfp", 25, 0, 365, 1.7300)]
    [InlineData("naumann_lfp", 40, 0.5, 365, 5.9193)]
    [InlineData("naumann_lfp", 25, 0.5, 3650, 13.4447)]
    [InlineData("nrel_lfp", 25, 0.5, 365, 1.1016)]
    [InlineData("nrel_lfp", 25, 0.9, 365, 1.6755)]
    [InlineData("nrel_lfp", 35, 0.5, 365, 2.0374)]

    // 3.7 V lies 3 of 78 mV past half charge, and 4.1 V lies 27 of 89 mV past 90 %.
    [InlineData("schmalstieg_nmc", 25, 0.5 + (0.3 / 78), 365, 2.3948)]
    [InlineData("schmalstieg_nmc", 35, 0.5 + (0.3 / 78), 365, 5.1170)]
    [InlineData("schmalstieg_nmc", 50, 0.5 + (0.3 / 78), 365, 14.6348)]
    [InlineData("schmalstieg_nmc", 25, 0.9 + (2.7 / 89), 365, 4.1320)]
    public void Calendar_loss(string model, double celsius, double soc, int days, double percent)
    {
        var cell = Cell(model);
        for (var day = 0; day < days; day++)
        {
            cell.Rest(1, soc, celsius + 273.15);
        }

        Assert.Equal(percent, cell.LossPercent(), tolerance: 0.00006);
    }

    [Fact]
    public void A_change_of_stress_goes_on_from_the_loss_so_far()
    {
        var cell = Cell("naumann_lfp");

        cell.Rest(180, 0.5, 298.15);
        cell.Rest(185, 0.9, 313.15);

        Assert.Equal(6.2527, cell.LossPercent(), tolerance: 0.00006);
    }

    [Theory]
    [InlineData("naumann_lfp", 1, 0.8, 1000, 5.6931)]
    [InlineData("naumann_lfp", 1, 1, 1000, 6.8344)]
    [InlineData("naumann_lfp", 0.5, 0.6, 1000, 4.4420)]
    [InlineData("naumann_lfp", 0.1, 0.05, 178, 0.5830)]
    [InlineData("naumann_lfp", 0.1, 0.01, 178, 0.3664)]
    [InlineData("nrel_lfp", 0.5, 0.8, 1000, 6.6187)]
    [InlineData("nrel_lfp", 0.04, 0.2, 178, 0.6063)]
    public void Cycle_loss(string model, double cRate, double depth, double cycles, double percent)
    {
        var cell = Cell(model);

        cell.Cycle(cycles / 4, new Swing(depth, 0.5, cRate), 298.15);

        Assert.Equal(percent, cell.LossPercent(repeats: 4), tolerance: 0.00006);
    }

    [Theory]
    [InlineData(0.1, 7.5307)]
    [InlineData(0.5, 17.9832)]
    [InlineData(1, 31.0488)]
    public void Cycle_loss_of_the_NMC_cell_at_3_7_V_after_4100_Ah(double depth, double percent) =>
        Assert.Equal(percent, 100 * SchmalstiegModel.CycleRateAt(3.7, depth) * Math.Sqrt(4100 / 4.3), tolerance: 0.00006);

    [Fact]
    public void A_shallow_swing_of_the_NMC_cell_is_at_the_voltage_of_its_middle()
    {
        // From 50 to 60 % the voltage is straight, from 3.697 to 3.775 V: (7.348e-3 × 0.069² + 7.6e-4 + 4.081e-4) × √4300 = 7.889 %.
        var cell = Cell("schmalstieg_nmc");

        cell.Cycle(1000, new Swing(0.1, 0.55, 1), 298.15);

        Assert.Equal(7.889, cell.LossPercent(), tolerance: 0.001);
    }

    [Fact]
    public void Rainflow_counts_the_example_of_ASTM_E1049()
    {
        // Ranges 3, 4, 6, 8 and 9 come 0.5, 1.5, 0.5, 1 and 0.5 times.
        var cycles = Count([-2, 1, -3, 5, -1, 3, -4, 4, -2]).GroupBy(one => one.Swing.Depth, one => one.FullCycles / one.Swing.Depth);

        Assert.Equal([(3, 0.5), (4, 1.5), (6, 0.5), (8, 1), (9, 0.5)], cycles.Select(same => (same.Key, same.Sum())).Order());
    }

    [Fact]
    public void Rainflow_accounts_for_all_of_any_walk_and_finds_its_whole_range()
    {
        var random = new Random(16);
        for (var round = 0; round < 50; round++)
        {
            var soc = 0.5;
            var walk = Enumerable.Range(0, 300).Select(_ => soc += random.Next(-2, 3) / 256.0).ToList();

            var counted = Count(walk);

            Assert.Equal(walk.Zip(walk.Skip(1), (one, next) => Math.Abs(next - one)).Sum() / 2, counted.Sum(one => one.FullCycles));
            Assert.Equal(walk.Max() - walk.Min(), counted.Max(one => one.Swing.Depth));
        }
    }

    private static CellWear Cell(string key) => new(AgeingModel.All.Single(model => model.Key == key));

    private static List<(double FullCycles, Swing Swing)> Count(List<double> values)
    {
        List<(double, Swing)> counted = [];
        var rainflow = new Rainflow((cycles, swing) => counted.Add((cycles, swing)));
        foreach (var (hour, value) in values.Index())
        {
            rainflow.Add(hour, value);
        }

        rainflow.Finish();
        return counted;
    }
}
