namespace FcrController.Simulation.Tests.World;

/// <summary>Pieces of site files.</summary>
internal static class Sites
{
    public const string Meinberg = "[[meter]]\nport = '/dev/meter'\n";
    public const string Arbiter = "[[meter]]\nprotocol = 'arbiter'\nport = 'tcp://server:4001'\n";
    public const string JanitzaOnRs485 = "[[meter]]\nprotocol = 'modbus'\nprofile = 'janitza-umg604'\nport = '/dev/rs485'\n";
    public const string InvertersFrequency = "[[meter]]\nprotocol = 'inverter'\n";
    public const string SunSpec = "[[inverter]]\n";
    public const string SecondSunSpec = "[[inverter]]\nhost = 'second'\nbase_address = 50000\n";

    /// <summary>Either could give the whole site's power.</summary>
    public const string TwoStrongSunSpecs = SunSpec + "power_mw = 1.25\n" + SecondSunSpec + "power_mw = 1.25\n";
    public const string Kaco = "[[inverter]]\nprofile = 'kaco-gridsave'\n[inverter.bms]\nhost = 'bms'\n";
    public const string Sinexcel = "[[inverter]]\nprofile = 'sinexcel-pws2'\nport = '/dev/inverter'\n[inverter.bms]\nhost = 'bms'\n";
    public const string Victron = "[[inverter]]\nprofile = 'victron-ess'\n[inverter.bms]\nprofile = 'victron-battery'\n";
    public const string PowerMeter = "[power_meter]\nprofile = 'janitza-umg96rm'\nhost = 'meter'\n";
    public const string NoManagement = "[energy_management]\nstrategy = 'off'\n";

    public const string Megawatt = "[delivery_point]\nfcr_mw = 1.0\n[battery]\npower_mw = 1.25\nenergy_mwh = 2.0\n";
    public const string Scheduled = "[delivery_point]\nfcr_mw = 1.0\nvolume = 'schedule'\n[battery]\npower_mw = 1.25\nenergy_mwh = 2.0\n";
    public const string Small = "[delivery_point]\nfcr_mw = 0.024\n[battery]\npower_mw = 0.03\nenergy_mwh = 0.036\n";
    public const string Reference = Megawatt + Meinberg + SunSpec;
}
