using FcrController.Bench.Faults;
using FcrController.TestSupport;

namespace FcrController.Bench.Tests;

public class BenchCommandTests
{
    [Fact]
    public void A_fault_is_ordered_by_name_subject_start_and_duration()
    {
        Assert.Equal(new FaultOrder(Fault.LateReply, "inverter2", 10, 2.5), FaultOrder.Parse("late-reply:inverter2@10+2.5"));
        Assert.Equal(new FaultOrder(Fault.Frozen, "meter1", 0, double.PositiveInfinity), FaultOrder.Parse("frozen"));
    }

    [Fact]
    public void A_fault_that_comes_and_goes_holds_for_the_start_of_each_period_until_its_end()
    {
        var bench = Benches.Make();
        var plan = new FaultPlan(bench);
        plan.Add(FaultOrder.Parse("trip@2+9~2/4"));
        var shown = Enumerable.Range(0, 16).Select(second =>
        {
            bench.AdvanceTo(second * 1_000);
            plan.Follow();
            return bench.Inverter().Has(Fault.Trip) ? 'x' : '.';
        });
        Assert.Equal("..xx..xx..x.....", string.Concat(shown));
    }

    [Fact]
    public void Every_fault_has_a_bit_and_reads_back_as_it_is_printed() => Assert.All(Enum.GetValues<Fault>(), fault =>
    {
        var order = new FaultOrder(fault, "bms1", 1.5, 20) { OnSeconds = 0.25, PeriodSeconds = 3 };
        Assert.Equal(order, FaultOrder.Parse(order.ToString()));
        Assert.Equal([fault], FaultSet.Of(fault).ToArray());
        Assert.NotEmpty(FaultCatalog.Describe(fault));
    });

    [Theory]
    [InlineData("--fault", "trip~3/3", "shorter than PERIOD")]
    [InlineData("--dump", "inverter1=no-such-file", "no-such-file")]
    [InlineData("--dump", "meter1=no-such-file", "sends telegrams")]
    [InlineData("--fault", "explode", "is no fault")]
    [InlineData("--fault", "trip:meter1", "meter1 cannot show")]
    [InlineData("--fault", "trip:inverter2", "has no 'inverter2'")]
    [InlineData("--step", "49.9", "whole mHz")]
    [InlineData("--on", "meter1", "SUBJECT=PORT")]
    public async Task A_bad_order_is_refused_before_any_port_opens(string option, string value, string cause)
    {
        var outcome =
            await CommandOutcome.OfAsync(BenchCommand.Create(), "bench", "--site", Repository.PathOf("examples/bench.toml"), option, value);
        Assert.Equal(2, outcome.ExitStatus);
        Assert.Contains(cause, outcome.Error);
    }
}
