using FcrController.Core;
using FcrController.Site.Meters;
using FcrController.Site.Registers;
using FcrController.Site.Settings;
using FcrController.SiteFile.Profiles;
using FcrController.Toml;

namespace FcrController.SiteFile.Sections;

/// <summary>[[meter]], [[inverter]] and [power_meter].</summary>
internal sealed class DeviceSections
{
    private const int MostMeters = 8;
    private const int MostInverters = 32;
    private const int RequiredAccuracyMhz = 10;

    /// <summary>A setpoint may wait for one pause and a reading for several, and FCR must begin within 2 s.</summary>
    private const int LongestHarmlessGapMs = 500;

    private readonly List<string> warnings = [];
    private readonly List<(LinkSettings Link, DeviceSettings? Device)> connections = [];
    private readonly TomlTable root;

    public DeviceSections(TomlTable root, ControllerSettings site)
    {
        this.root = root;
        var inverterTables = root.Tables("inverter", MostInverters);
        Inverters = [.. inverterTables.Select((table, index) => ReadInverter(table, $"inverter {index + 1}"))];
        if (inverterTables.Any(table => table.Has("energy_mwh"))
            && inverterTables.FirstOrDefault(table => !table.Has("energy_mwh")) is { } lacking)
        {
            throw lacking.Error("energy_mwh", "give energy_mwh for every inverter or for none.");
        }

        Meters = [.. root.Tables("meter", MostMeters).Select((table, index) => ReadMeter(table, $"meter {index + 1}"))];
        if (Meters.Count(meter => meter.Protocol == MeterProtocol.Mqtt) > 1)
        {
            throw root.Error("meter", "at most one [[meter]] can have protocol = \"mqtt\".");
        }

        var powerMeter = root.Table("power_meter")
            .Allow([.. Connection.LineKeys, .. Connection.ModbusKeys, "reversed", "accuracy_percent", "trim_percent", "check_tracking"]);
        PowerMeterAccuracyPercent = powerMeter.Number("accuracy_percent", 0.01, 20, 1);
        PowerMeter = powerMeter.Present ? ReadPowerMeter(powerMeter, site) : null;
    }

    public MeterSettings[] Meters { get; }

    public InverterSettings[] Inverters { get; }

    public PowerMeterSettings? PowerMeter { get; }

    public double PowerMeterAccuracyPercent { get; }

    public IReadOnlyList<string> Warnings => warnings;

    private static void Require(TomlTable table, DeviceMap map, Role role, string what)
    {
        if (!map.Has(role))
        {
            throw table.Error("profile", $"the profile '{map.Name}' has no {what}.");
        }
    }

    private InverterSettings ReadInverter(TomlTable table, string subject)
    {
        table.Allow([
            .. Connection.LineKeys, .. Connection.ModbusKeys,
            "revert_seconds", "require_revert_timer", "standby_is_ready", "power_mw", "energy_mwh", "bms",
        ]);
        var profile = ProfileCatalog.Named(table, DeviceKind.Inverter, ProfileCatalog.SunSpec);
        var device = Connect(table, profile, subject);
        if (connections.Count(other => other.Device is { } twin && twin.Map.Entries.Any(entry => entry.IsSetpoint)
            && other.Link.SameEndpointAs(device.Link) && twin.Unit == device.Unit) > 1)
        {
            throw table.Error("unit", "an earlier inverter has the same address and unit.");
        }

        var bmsTable = table.Table("bms").Allow([.. Connection.LineKeys, .. Connection.ModbusKeys]);
        var bms = bmsTable.Present
            ? Connect(bmsTable, ProfileCatalog.Named(bmsTable, DeviceKind.Bms, ProfileCatalog.SunSpec), $"{subject}'s BMS")
            : null;
        if (!profile.Map.GivesSoc() && bms?.Map.GivesSoc() != true)
        {
            throw table.Error("profile", $"'{profile.Map.Name}' gives no SoC: add an [inverter.bms] that does.");
        }

        var inverter = new InverterSettings(device)
        {
            Bms = bms,
            RevertSeconds = table.Integer("revert_seconds", 2, 120, 10),
            RequireRevertTimer = table.Flag("require_revert_timer", true),
            RatedW = ControlSections.PowerW(table, "power_mw", 0),
            CapacityJ = ControlSections.EnergyJ(table, "energy_mwh", 0),
        };
        CheckWatchdog(table, inverter, subject);
        if (profile.PowerIsTarget && !root.Has("power_meter"))
        {
            warnings.Add($"{subject}: '{profile.Map.Name}' reports its target and no measured power, so the site needs a [power_meter].");
        }

        return inverter;
    }

    private void CheckWatchdog(TomlTable table, InverterSettings inverter, string subject)
    {
        var map = inverter.Device.Map;
        if (!inverter.RequireRevertTimer)
        {
            var cause = map.HasWatchdog() ? "with require_revert_timer = false" : $"'{map.Name}' has no watchdog, so";
            warnings.Add($"{subject}: {cause} its last setpoint may stand for ever if this controller or the network dies.");
        }
        else if (map.FixedRevertSeconds > 0)
        {
            warnings.Add($"{subject}: its watchdog takes {map.FixedRevertSeconds} s, whatever revert_seconds says.");
        }
        else if (!map.HasWatchdog())
        {
            throw table.Error("profile", $"'{map.Name}' has no watchdog, so a setpoint would outlive this controller. "
                + "Describe one, or accept that with require_revert_timer = false.");
        }
    }

    private MeterSettings ReadMeter(TomlTable table, string subject)
    {
        table.Allow([
            "protocol", .. Connection.LineKeys, .. Connection.ModbusKeys,
            "inverter", "topic", "stale_after_seconds", "frozen_after_seconds",
        ]);
        var protocol = table.Choice(
            "protocol", "meinberg",
            ("meinberg", MeterProtocol.Meinberg), ("arbiter", MeterProtocol.Arbiter), ("modbus", MeterProtocol.Modbus),
            ("inverter", MeterProtocol.Inverter), ("mqtt", MeterProtocol.Mqtt));
        table.Forbid("for this protocol", protocol switch
        {
            MeterProtocol.Modbus => ["inverter", "topic"],
            MeterProtocol.Inverter => ["topic", .. Connection.LineKeys, .. Connection.ModbusKeys],
            MeterProtocol.Mqtt => ["inverter", "frozen_after_seconds", .. Connection.LineKeys, .. Connection.ModbusKeys],
            _ => ["inverter", "topic", .. Connection.ModbusKeys],
        });
        if (protocol == MeterProtocol.Arbiter)
        {
            warnings.Add($"{subject}: Arbiter's steps are 1 mHz, but we have not seen its accuracy stated; Annex 3.C asks for 10 mHz.");
        }

        return new MeterSettings
        {
            Protocol = protocol,
            Link = protocol is MeterProtocol.Meinberg or MeterProtocol.Arbiter
                ? Claim(table, Connection.ReadLine(table, "/dev/ttyUSB0"), null)
                : null,
            Device = protocol == MeterProtocol.Modbus ? ReadModbusMeter(table, subject) : null,
            InverterIndex = protocol == MeterProtocol.Inverter ? ReadInverterIndex(table, subject) : 0,
            Topic = protocol == MeterProtocol.Mqtt ? ReadTopic(table) : null,
            StaleAfterMs = Units.Milliseconds(table.Number("stale_after_seconds", 0.5, 60, 3)),
            FrozenAfterMs = table.Has("frozen_after_seconds")
                ? Units.Milliseconds(table.Number("frozen_after_seconds", 0, 86_400))
                : Unknown.Value,
        };
    }

    private string ReadTopic(TomlTable table)
    {
        var topic = table.Text("topic").TrimEnd('/');
        var own = TelemetrySettings.Read(root).Mqtt ?? throw table.Error("protocol", "a meter over MQTT needs an [mqtt] table.");
        return topic.Length == 0 || topic.AsSpan().ContainsAny("+#") || topic == own.Topic
            ? throw table.Error("topic", "topic must be another site's [mqtt] topic, without + or #.")
            : topic;
    }

    private DeviceSettings ReadModbusMeter(TomlTable table, string subject)
    {
        var profile = ProfileCatalog.Named(table, DeviceKind.Meter);
        RefuseCoarseSteps(table, "profile", profile.Map, profile.FrequencyStepMhz);
        if (profile.FrequencyAccuracyMhz is not <= RequiredAccuracyMhz)
        {
            var accuracy = profile.FrequencyAccuracyMhz is { } mhz ? FormattableString.Invariant($"only {mhz} mHz") : "not known";
            warnings.Add($"{subject}: the frequency accuracy of '{profile.Map.Name}' is {accuracy}; Annex 3.C asks for 10 mHz.");
        }

        return Connect(table, profile, subject);
    }

    private int ReadInverterIndex(TomlTable table, string subject)
    {
        var index = Inverters.Length == 0 ? throw table.Error("protocol", "there is no [[inverter]] to take the frequency from.")
            : table.Integer("inverter", 1, Inverters.Length, 1) - 1;
        RefuseCoarseSteps(table, "protocol", Inverters[index].Device.Map, 0);
        warnings.Add($"{subject}: an inverter's own frequency is of unknown accuracy; Annex 3.C asks for 10 mHz.");
        return index;
    }

    private static void RefuseCoarseSteps(TomlTable table, string key, DeviceMap map, double declaredStepMhz)
    {
        var entry = map.Entries.FirstOrDefault(entry => entry.Role == Role.Frequency)
            ?? throw table.Error(key, $"the profile '{map.Name}' has no frequency.");
        var fixedStep = entry.Type != RegisterType.Float32 && entry.ScaleFactorAddress == MapEntry.NotGiven;
        var stepHz = Math.Max(fixedStep ? entry.Scale : 0, declaredStepMhz / 1_000);
        if (stepHz > PolledMeter.CoarsestStepHz)
        {
            throw table.Error(key, FormattableString.Invariant(
                $"'{map.Name}' gives the frequency in steps of {stepHz * 1_000:0.###} mHz; Annex 3.C asks for 10 mHz or better."));
        }
    }

    private PowerMeterSettings ReadPowerMeter(TomlTable table, ControllerSettings site)
    {
        var profile = ProfileCatalog.Named(table, DeviceKind.Meter);
        Require(table, profile.Map, Role.Power, "power");
        if (PowerMeterAccuracyPercent > 1)
        {
            warnings.Add("power meter: an accuracy worse than 1 % lowers FCR_max by the factor E_max (Annex 7.C).");
        }

        return new PowerMeterSettings(Connect(table, profile, "power meter"))
        {
            TrimLimitW = (int)(site.RatedW * table.Number("trim_percent", 0, 5, 0) / 100),
            CheckTracking = table.Flag("check_tracking", true),
        };
    }

    private DeviceSettings Connect(TomlTable table, Profile profile, string subject)
    {
        if (profile.Caution != null)
        {
            warnings.Add($"{subject}: {profile.Caution}");
        }

        var device = Connection.ReadModbus(table, profile);
        if (profile.TooSlow != null)
        {
            warnings.Add($"{subject}: '{profile.Map.Name}' is too slow for FCR, which must begin within 2 s. {profile.TooSlow}");
        }
        else if (device.RequestGapMs > LongestHarmlessGapMs)
        {
            warnings.Add($"{subject}: with {device.RequestGapMs} ms between requests it is too slow for FCR, which must begin within 2 s.");
        }

        Claim(table, device.Link, device);
        return device;
    }

    /// <summary>Modbus devices may share a line if they speak alike. A meter that sends telegrams needs its own.</summary>
    private LinkSettings Claim(TomlTable table, LinkSettings link, DeviceSettings? device)
    {
        foreach (var (other, otherDevice) in connections.Where(connection => connection.Link.SameEndpointAs(link)))
        {
            var alike =
                (other.Baud, other.DataBits, other.Parity, other.StopBits) == (link.Baud, link.DataBits, link.Parity, link.StopBits);
            if (device == null || otherDevice == null || device.Rtu != otherDevice.Rtu || !alike)
            {
                throw table.Error("port", $"another device already uses {link}, with another protocol or other line settings.");
            }
        }

        connections.Add((link, device));
        return link;
    }
}
