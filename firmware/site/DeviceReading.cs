using FcrController.Core;

namespace FcrController.Site;

/// <summary>One device as an operator wants to see it. What it does not give is <see cref="Unknown.Value"/>.</summary>
/// <param name="name">As the subject of its alarms, such as "inverter 2".</param>
/// <param name="kind">"meter", "inverter", "bms" or "power_meter".</param>
/// <param name="state">One word, such as "ready" or "local_control".</param>
internal sealed class DeviceReading(string name, string kind, string state)
{
    public string Name => name;

    public string Kind => kind;

    public string State => state;

    public bool Healthy { get; init; }

    public bool InUse { get; init; }

    public int DeviationMhz { get; init; } = Unknown.Value;

    public int PowerW { get; init; } = Unknown.Value;

    public int SetpointW { get; init; } = Unknown.Value;

    public int SocPpm { get; init; } = Unknown.Value;

    public int ChargeLimitW { get; init; } = Unknown.Value;

    public int DischargeLimitW { get; init; } = Unknown.Value;
}
