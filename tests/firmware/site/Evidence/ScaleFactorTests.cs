using FcrController.Site.Registers;

namespace FcrController.Site.Tests.Evidence;

public class ScaleFactorTests
{
    private static ScaleFactorRegister AtTen(bool written)
    {
        var factor = new ScaleFactorRegister(address: 0) { IsWritten = written };
        factor.Weigh(1, replyIsBlank: false, valueIsKept: false, 0);
        return factor;
    }

    /// <summary>A reply each 100 ms shows the new factor.</summary>
    [Theory]
    [InlineData(false, 2, false, false, 100)]
    [InlineData(true, 2, false, false, 100)]
    [InlineData(true, 0, false, true, 100)]
    [InlineData(true, 0, false, false, 2_000)]
    [InlineData(false, 0, true, false, 60_000)]
    public void A_change_waits_as_long_as_it_is_suspect(bool written, int exponent, bool blank, bool valueIsKept, int confirmedAfterMs)
    {
        var factor = AtTen(written);
        var afterMs = 0;
        for (; !factor.Weigh(exponent, blank, valueIsKept, 1_000 + afterMs); afterMs += 100)
        {
            Assert.Equal((1, true), (factor.Exponent, factor.InDoubt));
        }

        Assert.Equal((confirmedAfterMs, exponent), (afterMs, factor.Exponent));
    }

    [Fact]
    public void A_setpoints_factor_that_glitches_in_every_other_reply_is_never_taken()
    {
        var factor = AtTen(written: true);
        for (var ms = 0; ms < 100_000; ms += 100)
        {
            Assert.False(factor.Weigh(2, replyIsBlank: false, valueIsKept: false, ms));
            factor.Agree();
        }
    }

    [Fact]
    public void A_setpoints_factor_is_never_taken_from_blank_replies()
    {
        var factor = AtTen(written: true);
        Assert.DoesNotContain(true, Enumerable.Range(0, 3_600).Select(s => factor.Weigh(0, replyIsBlank: true, false, s * 1_000)));
    }

    [Fact]
    public void A_meter_that_chooses_a_factor_for_each_reading_is_doubted_once_for_each()
    {
        var factor = AtTen(written: false);
        int[] exponents = [2, 0, 2, 1, 0, 2];
        Assert.Equal([false, false, true, true, true, true], exponents.Select(exponent => factor.Weigh(exponent, false, false, 1_000)));
    }
}
