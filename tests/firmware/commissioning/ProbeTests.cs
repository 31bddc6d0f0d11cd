using FcrController.Bench.Devices;
using FcrController.Bench.Faults;
using FcrController.Commissioning.Tests.Plant;
using FcrController.TestSupport;
using static FcrController.Commissioning.Tests.Plant.SiteOnBench;

namespace FcrController.Commissioning.Tests;

public class ProbeTests
{
    private const string Victron = "profile = 'victron-ess'|[inverter.bms]|profile = 'victron-battery'|host = 'inverter'|";

    /// <summary>Each as the kind of device that it is, and as an inverter if it is none.</summary>
    private static readonly (string File, string Subject, int ExitStatus, string Name, string Finding)[] RealDevices =
    [
        ("outback-oghi8048a.txt", "inverter1", 1, "OGHI8048A", "does not implement the revert timer"),
        ("sma-solar-inverter.txt", "inverter1", 1, "SMA", "124"),
        ("fronius-symo.txt", "inverter1", 1, "Fronius", "models 1, 113, 120, 121, 122, 123, 160"),
        ("solaredge-se33k.txt", "inverter1", 1, "SolarEdge", "models 1, 103"),
        ("veris-e51c2.txt", "inverter1", 1, "Veris", "models 1, 203"),
        ("veris-e51c2.txt", "power-meter", 0, "Veris", "6.54 kW"),
    ];

    private static async Task<string> AssertVerdictAsync(SiteOnBench site, int exitStatus, params string[] findings)
    {
        var outcome = await site.ProbeAsync();
        Assert.True(exitStatus == outcome.ExitStatus && findings.All(outcome.Output.Contains), outcome.Output + outcome.Error);
        Assert.StartsWith(exitStatus == 0 ? "Ready" : "Not ready", outcome.Output);
        Assert.Equal(0, site.Network.WriteRequests);
        return outcome.Output;
    }

    [Fact]
    public async Task Every_dump_of_a_real_device_gets_its_verdict_and_its_name()
    {
        Assert.Equal(
            Directory.GetFiles(Repository.Dump(""), "*.txt").Select(Path.GetFileName).Order(),
            RealDevices.Select(device => device.File).Distinct().Order());
        foreach (var (file, subject, exitStatus, name, finding) in RealDevices)
        {
            var text = Small + Meter + Inverter + (subject == "power-meter" ? "[power_meter]|profile = 'sunspec'|host = 'veris'" : "");
            using var site = new SiteOnBench(text, dumps: new() { [subject] = Repository.Dump(file) });
            await AssertVerdictAsync(site, exitStatus, name, finding);
        }
    }

    [Theory]
    [InlineData("", "NoRevertTimer", "inverter1", "does not implement the revert timer")]
    [InlineData("", "SocUnknown", "inverter1", "no SoC")]
    [InlineData("", "PowerUnknown", "inverter1", "no power")]
    [InlineData("", "Trip", "inverter1", "has a fault")]
    [InlineData("", "LocalControl", "inverter1", "local control")]
    [InlineData("", "StopRequest", "inverter1", "stop")]
    [InlineData("", "Derate", "inverter1", "less than the FCR volume")]
    [InlineData("", "Silent", "inverter1", "cannot be read")]
    [InlineData("", "OutOfRange", "meter1", "no valid frequency")]
    [InlineData("[[inverter]]|host = 'inverter'|unit = 2", "Alias", "inverter2", "same device")]
    [InlineData(Victron, "SocZero", "bms1", "no SoC")]
    public async Task What_would_keep_the_site_from_delivering_fails_the_probe(string more, string fault, string subject, string finding)
    {
        using var site = new SiteOnBench(Small + Meter + Inverter + more);
        await AssertVerdictAsync(site, 0);
        await AssertVerdictAsync(site.With(Enum.Parse<Fault>(fault), subject), 1, finding);
    }

    [Theory]
    [InlineData("victron-ess", 0, "it gives no live limits")]
    [InlineData("sinexcel-pws2", 1, "must be sent the battery's charge current limit, discharge current limit")]
    public async Task Limits_that_a_Victron_lacks_are_unknown_and_not_zero(string inverter, int exitStatus, string finding)
    {
        using var site = new SiteOnBench(Small + Meter + Inverter + Victron.Replace("victron-ess", inverter));
        await AssertVerdictAsync(site.With(Fault.LimitsZero, "bms1"), exitStatus, finding);
    }

    [Fact]
    public async Task A_chain_without_its_end_is_waited_for_as_run_does_and_remarked_on()
    {
        using var site = new SiteOnBench(Reference).With(Fault.BlankFrom802);
        await AssertVerdictAsync(site, 0, "no end marker");
    }

    [Fact]
    public async Task A_power_that_has_all_but_died_away_is_not_taken_for_swapped_words()
    {
        using var site = new SiteOnBench(Reference, "auxiliary_mw = 1e-12");
        await AssertVerdictAsync(site, 0);
    }

    [Fact]
    public async Task A_missing_timer_that_the_site_file_accepts_is_no_problem()
    {
        using var site = new SiteOnBench(Reference + "require_revert_timer = false").With(Fault.NoRevertTimer);
        await AssertVerdictAsync(site, 0);
    }

    [Theory]
    [InlineData("victron-battery", 1, "lowest voltage, highest voltage, which 'Victron battery' does not give")]
    [InlineData("pylontech-powercube", 0, "Pylontech")]
    public async Task Limits_that_an_inverter_must_be_sent_need_a_source(string bms, int exitStatus, string finding)
    {
        using var site = new SiteOnBench(
            $"{Small}{Meter}{Inverter}profile = 'kaco-gridsave'|[inverter.bms]|host = 'bms'|profile = '{bms}'");
        await AssertVerdictAsync(site, exitStatus, finding);
    }

    [Theory]
    [InlineData("", 40_000, 0x5375)]
    [InlineData("profile = 'tesla-powerpack'", 1_023, 0)]
    [InlineData("profile = 'victron-ess'", 30, 500)]
    [InlineData("profile = 'sungrow-sh'|require_revert_timer = false", 13_022, 500)]
    public async Task A_dump_played_by_the_bench_probes_as_its_device_did(string profile, int address, int value)
    {
        var text = Small + Meter + Inverter + profile;
        using var original = new SiteOnBench(text);
        var path = original.Folder.PathOf("dump.txt");
        var seen = await original.ProbeAsync("--dump", path);
        Assert.Equal((value, 0), (RegisterDump.Read(path)[address], original.Network.WriteRequests));

        Assert.Equal([19_026, 19_027, 19_050, 19_051], RegisterDump.Read(original.Folder.PathOf("dump.meter1.txt")).Keys.Order());

        using var copy = new SiteOnBench(text, dumps: new() { ["inverter1"] = path });
        static string AboutTheInverter(string output) => output.Split("Inverter 1: ")[1].Split("Nothing was written")[0];
        Assert.Equal(AboutTheInverter(seen.Output), AboutTheInverter(await AssertVerdictAsync(copy, 0)));
    }
}
