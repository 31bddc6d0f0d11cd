using FcrController.CommandLine;
using FcrController.Site.Modbus;

namespace FcrController.Bench.Tests;

public class DumpTests
{
    [Fact]
    public void A_dump_answers_for_its_addresses_and_refuses_writes_to_what_is_not_implemented()
    {
        var bench = Benches.Make(dump: "\uFEFF# made up\r\n[0]: \t0x5375\r\n[1]: 0x6E53 # SunS\r\n\r\n[2]: 0x7\r\n[3]: 0xFFFF\r\n");
        Assert.Equal([0x5375, 0x6E53, 7, 0xFFFF], bench.Read(0, 4)!);
        Assert.Null(bench.Read(3, 2));
        Assert.Equal((Outcome.Done, Outcome.IllegalAddress), (bench.Write(2, 8), bench.Write(3, 8)));
    }

    [Fact]
    public void A_dump_of_the_bench_itself_can_be_driven()
    {
        var original = Benches.Make();
        var lines = Enumerable.Range(40_000, 435).Select(address => $"[{address}]: 0x{original.Read(address, 1)![0]:X4}");
        var bench = Benches.Make(dump: string.Join('\n', lines));
        bench.Write(40_306, 1, 1, 0, 50_000);
        Assert.Equal((-500_000, 5_000), (bench.PowerW, bench.Read(40_080, 1)![0]));
    }

    [Theory]
    [InlineData("[1]: 0x0001\n[2]: 12", "dump.txt:2: expected an address")]
    [InlineData("[65536]: 0x0001", "dump.txt:1: expected an address")]
    [InlineData("[1]: 0x10000", "dump.txt:1: expected an address")]
    [InlineData("[1]: 0x0001\n\n[1]: 0x0002", "dump.txt:3: register 1 was given before")]
    [InlineData("# nothing", "holds no register")]
    public void A_bad_dump_is_refused_with_its_line(string dump, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Benches.Make(dump: dump)).Message);
}
