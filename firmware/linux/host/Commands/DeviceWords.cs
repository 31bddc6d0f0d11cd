using FcrController.Site.Settings;

namespace FcrController.Host.Commands;

/// <summary>How a device is named to an engineer.</summary>
internal static class DeviceWords
{
    public static string Of(DeviceSettings device) => $"{device.Map.Name} at {Of(device.Link)}, unit {device.Unit}";

    public static string Of(MeterSettings meter) =>
        meter.Device != null ? Of(meter.Device)
        : meter.Link != null ? $"{meter.Protocol} at {Of(meter.Link)}"
        : meter.Topic != null ? $"the meter of the site at {meter.Topic}, over MQTT"
        : $"the frequency of inverter {meter.InverterIndex + 1}";

    private static string Of(LinkSettings link) =>
        link.IsSerial ? $"{link} ({link.Baud} {link.DataBits}{link.Parity.ToString()[0]}{link.StopBits})" : link.ToString();
}
