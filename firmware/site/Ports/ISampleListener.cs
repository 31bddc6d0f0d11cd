namespace FcrController.Site.Ports;

internal enum SampleKind
{
    /// <summary>A meter's sample, in mHz from nominal.</summary>
    Frequency,

    /// <summary>A setpoint as it leaves for an inverter, in W, positive to charge.</summary>
    Setpoint,

    /// <summary>The same, when the inverter has acknowledged it.</summary>
    Acknowledged,

    /// <summary>A reading of an inverter or, with number 0, of the power meter.</summary>
    Power,
}

/// <summary>
/// Hears every sample and write, for a dispute over reaction time. It runs between meter and inverter, so it only copies.
/// </summary>
internal interface ISampleListener
{
    /// <param name="number">The meter's or inverter's place in the site file, from 1.</param>
    void Noted(SampleKind kind, int number, long monotonicMs, int value);
}
