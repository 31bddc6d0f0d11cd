using FcrController.Commissioning.Probe;
using FcrController.Commissioning.Tests.Plant;
using FcrController.Site.Registers;
using FcrController.SiteFile;
using FcrController.SiteFile.Profiles;

namespace FcrController.Commissioning.Tests.Makers;

public class MeterMapTests
{
    // −6.5 kW and 49.9 Hz, coded by hand. As floats they are 0xC5CB2000 (W), 0xC0D00000 (kW) and 0x4247999A.
    private static readonly int[] Watts = [0xC5CB, 0x2000], Hertz = [0x4247, 0x999A];

    private static readonly Dictionary<string, Meter> Meters = new()
    {
        ["abb-b23"] = new(3, 0x5B14, [0xFFF6, 0x14F0], 0x5B2C, [4_990]),
        ["carlo-gavazzi-em300"] = new(4, 40, [0x0218, 0xFFFF], 51, [499]),
        ["eastron-sdm630"] = new(4, 52, Watts, 70, Hertz),
        ["janitza-umg511"] = new(3, 3_925, Watts, 3_995, Hertz),
        ["janitza-umg604"] = new(3, 19_026, Watts, 19_050, Hertz),
        ["janitza-umg806"] = new(3, 19_026, Watts, 19_050, Hertz),
        ["janitza-umg96rm"] = new(3, 19_026, Watts, 19_050, Hertz),
        ["phoenix-contact-eem"] = new(3, 0x8016, [0x2000, 0xC5CB], 0x800C, [0x999A, 0x4247]),
        ["pqplus-umd97"] = new(3, 19_026, Watts, 19_050, Hertz),
        ["schneider-acti9"] = new(4, 3_059, Watts, 3_109, Hertz),
        ["schneider-iem3000"] = new(3, 3_059, [0xC0D0, 0], 3_109, Hertz),
        ["siemens-pac2200"] = new(3, 65, Watts, 55, Hertz),
        ["socomec-countis-e23"] = new(3, 0xC568, [0xFFFF, 0xFD76], 0xC55E, [0, 49_900]),
        ["socomec-diris"] = new(3, 0xC568, [0xFFFF, 0xFD76], 0xC55E, [0, 4_990]),
        ["sunspec"] = new(3, 40_070 + 28, Watts, 40_070 + 26, Hertz, model: 213),
        ["weidmueller-em525"] = new(3, 19_026, Watts, 19_050, Hertz),
    };

    public static TheoryData<string> Profiles => [.. new ProfileCatalog(DeviceKind.Meter).ShippedNames];

    [Theory]
    [MemberData(nameof(Profiles))]
    public void Each_meter_reads_its_makers_coding(string name)
    {
        var site = SiteDescription.Parse($"{SiteOnBench.Small}[power_meter]|profile = '{name}'".Replace('|', '\n'), "site.toml").Site;
        var points = ProbeFindings.ReadAll(site, new SimulatedNetwork(_ => Meters[name], _ => { })).Devices.PowerMeter!.Device.Points;
        Assert.Equal(-6_500, points.PowerW(0));
        Assert.Equal(49.9, points.Known(Role.Frequency)!.Value, 1e-4);
    }

    private sealed class Meter : Fake
    {
        public Meter(int function, int powerAddress, int[] power, int frequencyAddress, int[] frequency, int model = 0)
        {
            if (model != 0)
            {
                Chain((1, 66), (model, 124));
            }

            foreach (var (address, words) in new[] { (powerAddress, power), (frequencyAddress, frequency) })
            {
                foreach (var (offset, word) in words.Index())
                {
                    Word(address + offset, () => word, function);
                }
            }
        }
    }
}
