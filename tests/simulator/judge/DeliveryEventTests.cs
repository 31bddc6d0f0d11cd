using static FcrController.Judge.Tests.Traces;

namespace FcrController.Judge.Tests;

/// <summary>Art. II.11.7 to II.11.9. Unless told otherwise the frequency is 150 mHz low from 300 s on: an Alert State from 600 s.</summary>
public class DeliveryEventTests
{
    [Fact]
    public void A_unit_that_gives_up_breaks_the_25_minutes()
    {
        var result = Judge(Rows(0, 4200, t => t is >= 300 and < 360 ? 0.75 : 0, Event));

        Assert.Equal((1, 0), (result.Status, result.AvailabilityPercent));
        Assert.Equal([(Breach.Continuous, Zero), (Breach.MinimumActivation, At(300))], Breaches(result));
    }

    [Fact]
    public void A_claim_of_Reserve_Mode_without_an_Alert_State_excuses_nothing()
    {
        var rows = Rows(0, 1200, _ => 0, t => t < 400 ? 0 : Math.Max((400 - t) / 2, -150)).Select(row => row with { Weight = 1 });

        var result = Judge(rows);

        Assert.Equal((2, 1), (result.FailedCount, result.Scan.Breaches.CountOf(Breach.ReserveMode)));
    }

    [Theory]
    [InlineData(1800, 4, null)]
    [InlineData(1800, double.NaN, null)]
    [InlineData(1700, 4, "before the 25 minutes")]
    [InlineData(1800, 12, "before its SoC was critical")]
    public void Reserve_Mode_may_begin_after_25_minutes_with_a_critical_SoC(int from, double minutesLeft, string? finding)
    {
        var result = Judge(InReserve(from, t => t < 1_000 ? 40 : minutesLeft));

        Assert.Equal(finding is null, result.Passed);
        Assert.Contains(finding ?? "no breach", result.Scan.Breaches.Listed.FirstOrDefault()?.Finding ?? "no breach");
    }

    [Fact]
    public void The_25_minutes_stay_served_through_a_dip()
    {
        var rows = InReserve(2_400, t => t < 1_000 ? 40 : 4).Change(1_900, 1_902, row => row with { FrequencyHz = 49.951 });

        Assert.Equal((true, 2), (Judge(rows).Passed, Judge(rows).Scan.Grid.AlertCount));
    }

    [Theory]
    [InlineData(true, 1_800, true)]
    [InlineData(false, 1_800, false)]
    [InlineData(true, 1_500, false)]
    public void Only_with_a_derogation_may_a_unit_run_out_after_its_25_minutes(bool derogation, int stopsAt, bool passes)
    {
        var rows = Rows(0, 3600, t => t < stopsAt ? Droop(Event(t)) : 0, Event);

        Assert.Equal(passes, new DeliveryJudgement(rows.Trace(), new() { Mw = 1, ExemptFromReserveMode = derogation }).Passed);
    }

    [Theory]
    [InlineData(20, -1, false)]
    [InlineData(25, -1, true)]
    [InlineData(20, 1, true)]
    public void An_Alert_State_must_find_25_minutes_of_energy_in_its_direction(double minutes, int sign, bool passes)
    {
        var rows = Rows(0, 900, t => Droop(-sign * Event(t)), t => -sign * Event(t)).Select(row => row with { MarginMwh = minutes / 60 });

        Assert.Equal(passes ? [] : [(Breach.MinimumActivation, At(300))], Breaches(Judge(rows)));
    }

    [Theory]
    [InlineData(7_200, true)]
    [InlineData(7_202, false)]
    public void The_reservoir_must_be_back_two_hours_after_the_Alert_State(int backAfter, bool passes)
    {
        static double Mhz(double t) => t < 1_800 ? Event(t) : 0;
        var rows = Rows(0, 10_000, t => Droop(Mhz(t)), Mhz)
            .Select(row => row with { MarginMwh = SecondsOf(row) is var t && t > 1_000 && t < 1_800 + backAfter ? 0.2 : 0.5 });

        Assert.Equal(passes ? [] : [(Breach.Recovery, At(1_800))], Breaches(Judge(rows)));
    }

    private static double Event(double t) => t < 300 ? 0 : -150;

    /// <summary>At a steady frequency the zero-mean deviation is 0, so the response fades as T rises.</summary>
    private static IEnumerable<Measurement> InReserve(int from, Func<double, double> minutesLeft)
    {
        double Weight(double t) => Math.Clamp((t - from) / 300, 0, 1);
        return Rows(0, 3600, t => (1 - Weight(t)) * Droop(Event(t)), Event)
            .Select(row => row with { Weight = Weight(SecondsOf(row)), MarginMwh = minutesLeft(SecondsOf(row)) / 60 });
    }

    private static IEnumerable<(string, DateTimeOffset)> Breaches(DeliveryJudgement result) =>
        result.Scan.Breaches.Listed.Select(breach => (breach.Article, breach.Start));

    private static DeliveryJudgement Judge(IEnumerable<Measurement> rows) => new(rows.Trace(), new() { Mw = 1 });
}
