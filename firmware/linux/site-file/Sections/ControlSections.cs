using FcrController.Core;
using FcrController.Core.Energy;
using FcrController.Toml;

namespace FcrController.SiteFile.Sections;

/// <summary>[delivery_point], [battery], [control], [energy_management] and [[afrr]].</summary>
internal sealed class ControlSections
{
    public static readonly (string Name, EnergyStrategy Value)[] Strategies =
    [
        ("scheduled", EnergyStrategy.Scheduled), ("immediate", EnergyStrategy.Immediate),
        ("external", EnergyStrategy.External), ("off", EnergyStrategy.Off),
    ];

    private const int MsPerMinute = 60_000;
    private const double LargestMw = ControllerSettings.LargestPowerW / 1e6;

    private readonly TomlTable battery;
    private readonly AfrrSection afrr;

    public ControlSections(TomlTable root)
    {
        var point = root.Table("delivery_point").Allow("name", "ean", "fcr_mw", "volume", "steady_load_mw");
        battery = root.Table("battery").Allow(
            "power_mw", "energy_mwh", "charge_efficiency", "discharge_efficiency", "soc_empty_percent", "soc_full_percent",
            "soc_counted_minutes");
        var control = root.Table("control").Allow(
            "deadband_mhz", "inside_deadband", "reserve_mode", "minimum_activation_minutes", "afrr_activation_minutes",
            "test_margin_percent");
        var management = root.Table("energy_management").Allow("strategy", "lead_time_minutes");
        afrr = new AfrrSection(root);

        var usual = new ControllerSettings();
        Name = point.OptionalText("name");
        Ean = point.OptionalText("ean");
        Controller = new ControllerSettings
        {
            FcrW = PowerW(point, "fcr_mw"),
            FollowsSchedule = point.Choice("volume", "always", ("always", false), ("schedule", true)),
            RatedW = PowerW(battery, "power_mw"),
            CapacityJ = EnergyJ(battery, "energy_mwh"),
            ChargeEfficiencyBp = EfficiencyBp("charge_efficiency", usual.ChargeEfficiencyBp),
            DischargeEfficiencyBp = EfficiencyBp("discharge_efficiency", usual.DischargeEfficiencyBp),
            DeadbandMhz = control.Integer("deadband_mhz", 0, Contract.WidestDeadbandMhz, usual.DeadbandMhz),
            InsideDeadband = control.Choice("inside_deadband", "idle", ("idle", DeadbandUse.Idle), ("managed", DeadbandUse.Managed)),
            ReserveMode = control.Flag("reserve_mode", usual.ReserveMode),
            MinimumActivationMs = DurationMs(control, "minimum_activation_minutes", 1, 120, usual.MinimumActivationMs),
            AfrrActivationMs = DurationMs(control, "afrr_activation_minutes", 0.5, 15, usual.AfrrActivationMs),
            TestMarginBp = Units.BasisPoints(control.Number("test_margin_percent", 0, 25, usual.TestMarginBp / 100.0)),
            Strategy = management.Choice("strategy", "scheduled", Strategies),
            LeadTimeMs =
                DurationMs(management, "lead_time_minutes", 0, ControllerSettings.LongestLeadTimeMs / MsPerMinute, usual.LeadTimeMs),
            SteadyLoadW = Units.Watts(point.Number("steady_load_mw", -LargestMw, LargestMw, 0)),
            Afrr = afrr.Reservations,
        };

        SocEmptyBp = Units.BasisPoints(battery.Number("soc_empty_percent", 0, 99, 0));
        SocFullBp = Units.BasisPoints(battery.Number("soc_full_percent", 1, 100, 100));
        CountedSocMs = DurationMs(battery, "soc_counted_minutes", 0, 120, 10 * MsPerMinute);
        if (SocFullBp <= SocEmptyBp)
        {
            throw battery.Error("soc_full_percent", "soc_full_percent must be above soc_empty_percent.");
        }
    }

    public string? Name { get; }

    public string? Ean { get; }

    public ControllerSettings Controller { get; }

    public int SocEmptyBp { get; }

    public int SocFullBp { get; }

    public int CountedSocMs { get; }

    public static int PowerW(TomlTable table, string key, double? fallback = null) =>
        Units.Watts(table.Number(key, 0.0001, LargestMw, fallback));

    public static long EnergyJ(TomlTable table, string key, double? fallback = null) =>
        Units.Joules(table.Number(key, 0.0001, Units.Mwh(ControllerSettings.LargestCapacityJ), fallback));

    public void RefuseWeakBattery()
    {
        if (Controller.RatedW < Controller.FcrW)
        {
            throw battery.Error("power_mw", "power_mw is less than fcr_mw, so the battery cannot deliver its volume.");
        }

        afrr.RefuseTooMuchPower(Controller);
    }

    public void RefuseEmptyBand()
    {
        var fcrMw = Units.Mw(Controller.FcrW);
        var reservoir = new Reservoir(Controller);
        var neededJ = reservoir.BandLowJ(Controller.FcrW) + Controller.CapacityJ - reservoir.BandHighJ(Controller.FcrW);
        if (neededJ > Controller.CapacityJ)
        {
            var minutes = Controller.MinimumActivationMs / (double)MsPerMinute;
            throw battery.Error("energy_mwh", FormattableString.Invariant(
                $"the energy band is empty: {minutes} min at {fcrMw} MW each way takes {Units.Mwh(neededJ):0.###} MWh ")
                + "with losses (Art. II.11.7). Lower fcr_mw or raise energy_mwh.");
        }

        afrr.RefuseTooMuchEnergy(Controller);
    }

    /// <summary>In whole Time Steps.</summary>
    private static int DurationMs(TomlTable table, string key, double fewestMinutes, double mostMinutes, int fallbackMs)
    {
        var minutes = table.Number(key, fewestMinutes, mostMinutes, fallbackMs / (double)MsPerMinute);
        return Contract.TimeStepMs * (int)Math.Round(minutes * MsPerMinute / Contract.TimeStepMs);
    }

    private int EfficiencyBp(string key, int fallbackBp) => Units.BasisPoints(100 * battery.Number(key, 0.5, 1, fallbackBp / 10_000.0));
}
