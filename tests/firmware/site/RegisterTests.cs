using FcrController.Site.Inverters;
using FcrController.Site.Registers;

namespace FcrController.Site.Tests;

public class RegisterTests
{
    private static RegisterType Type(string name) => Enum.Parse<RegisterType>(name);

    [Theory]
    [InlineData("Int16", false, 0xFF88, 0, -120)]
    [InlineData("UInt16", false, 0xFF88, 0, 65_416)]
    [InlineData("Int32", false, 0xFFF8, 0x5EE0, -500_000)]
    [InlineData("Int32", true, 0x5EE0, 0xFFF8, -500_000)]
    [InlineData("UInt32", false, 0xFFF8, 0x5EE0, 4_294_467_296)]
    [InlineData("Float32", false, 0x4248, 0, 50)]
    [InlineData("Float32", true, 0x2400, 0xC974, -1_000_000)]
    public void A_value_goes_both_ways(string type, bool lowWordFirst, int first, int second, double value)
    {
        Assert.True(RegisterCodec.TryDecode(lowWordFirst ? second : first, lowWordFirst ? first : second, Type(type), out var decoded));
        var registers = new int[2];
        RegisterCodec.Encode(value, Type(type), lowWordFirst, registers, 0);
        Assert.Equal((value, first, second), (decoded, registers[0], registers[1]));
    }

    [Theory]
    [InlineData("Int16", 0x8000, 0)]
    [InlineData("UInt16", 0xFFFF, 0)]
    [InlineData("Int32", 0x8000, 0)]
    [InlineData("UInt32", 0xFFFF, 0xFFFF)]
    [InlineData("Float32", 0x7FC0, 0)]
    [InlineData("Float32", 0xFF80, 0)]
    public void A_marker_is_unknown(string type, int first, int second) =>
        Assert.False(RegisterCodec.TryDecode(first, second, Type(type), out _));

    [Theory]
    [InlineData("Int16", 40_000, 0x7FFF, 0)]
    [InlineData("Int16", -40_000, 0x8001, 0)]
    [InlineData("UInt16", -1, 0, 0)]
    [InlineData("UInt16", 1e9, 0xFFFE, 0)]
    [InlineData("Int32", -1e300, 0x8000, 1)]
    public void Too_big_a_value_neither_wraps_nor_becomes_a_marker(string type, double value, int first, int second)
    {
        var registers = new int[2];
        RegisterCodec.Encode(value, Type(type), false, registers, 0);
        Assert.Equal([first, second], registers);
    }

    [Fact]
    public void Floats_agree_with_the_runtime()
    {
        var random = new Random(3);
        var registers = new int[2];
        for (var n = 0; n < 100_000; n++)
        {
            var value = (float)((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-20, 20)));
            var bits = BitConverter.SingleToInt32Bits(value);
            RegisterCodec.Encode(value, RegisterType.Float32, false, registers, 0);
            Assert.True(RegisterCodec.TryDecode(registers[0], registers[1], RegisterType.Float32, out var decoded));
            Assert.Equal((bits, (double)value), ((registers[0] << 16) | registers[1], decoded));
        }
    }

    [Fact]
    public void Shares_add_up_and_keep_every_limit()
    {
        var random = new Random(4);
        for (var n = 0; n < 20_000; n++)
        {
            var sharing = new PowerSharing(random.Next(1, 7));
            for (var i = 0; i < sharing.Weights.Length; i++)
            {
                (sharing.Weights[i], sharing.LimitsW[i]) =
                    (random.Next(4) * random.NextDouble() * 1e9, random.Next(3) * random.Next(500_000));
            }

            var powerW = random.Next(2_000_000);
            sharing.Share(powerW);
            Assert.Equal(Math.Min(powerW, sharing.LimitsW.Sum()), sharing.SharesW.Sum());
            Assert.All(sharing.SharesW.Zip(sharing.LimitsW), part => Assert.InRange(part.First, 0, part.Second));
        }
    }
}
