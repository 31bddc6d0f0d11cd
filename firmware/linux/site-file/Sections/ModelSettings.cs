using FcrController.Toml;

namespace FcrController.SiteFile.Sections;

/// <summary>[model]: how the simulator's battery falls short of the ideal. fcrd ignores it.</summary>
internal sealed record ModelSettings
{
    /// <summary>Dead time before a setpoint starts to act.</summary>
    public double DelaySeconds { get; init; }

    /// <summary>The time constant with which power then follows; null if the file does not say.</summary>
    public double? LagSeconds { get; init; }

    public double RampMwPerSecond { get; init; } = double.PositiveInfinity;

    /// <summary>−3 delivers 97 % of each setpoint.</summary>
    public double GainErrorPercent { get; init; }

    /// <summary>How much power sags at half of the rating, as a share of the rating; it is right at zero and at the rating.</summary>
    public double NonlinearityPercent { get; init; }

    /// <summary>A limit that the inverter keeps without reporting it.</summary>
    public double PowerLimitMw { get; init; } = double.PositiveInfinity;

    /// <summary>The standard deviation of the measured power.</summary>
    public double NoiseMw { get; init; }

    /// <summary>A steady load behind the Delivery Point's meter, fed by the grid.</summary>
    public double AuxiliaryMw { get; init; }

    public static ModelSettings Read(TomlTable table)
    {
        table.Allow(
            "delay_seconds", "lag_seconds", "ramp_mw_per_second", "gain_error_percent", "nonlinearity_percent", "power_limit_mw",
            "noise_mw", "auxiliary_mw");
        return new ModelSettings
        {
            DelaySeconds = table.Number("delay_seconds", 0, 120, 0),
            LagSeconds = table.Has("lag_seconds") ? table.Number("lag_seconds", 0, 120) : null,
            RampMwPerSecond = table.Number("ramp_mw_per_second", 1e-6, 1e4, double.PositiveInfinity),
            GainErrorPercent = table.Number("gain_error_percent", -90, 90, 0),
            NonlinearityPercent = table.Number("nonlinearity_percent", -25, 25, 0),
            PowerLimitMw = table.Number("power_limit_mw", 0, 500, double.PositiveInfinity),
            NoiseMw = table.Number("noise_mw", 0, 50, 0),
            AuxiliaryMw = table.Number("auxiliary_mw", 0, 50, 0),
        };
    }
}
