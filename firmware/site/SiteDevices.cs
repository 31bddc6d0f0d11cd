using System;
using FcrController.Site.DeliveryPoint;
using FcrController.Site.Inverters;
using FcrController.Site.Meters;
using FcrController.Site.Modbus;
using FcrController.Site.Ports;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Site;

/// <summary>Builds a site's drivers on their links, and gives the Modbus channels their turns.</summary>
internal sealed class SiteDevices
{
    private const int FrequencyPeriodMs = 250;
    private const int PowerPeriodMs = 500;

    private readonly ILinkFactory links;
    private ModbusChannel[] channels = new ModbusChannel[0];

    /// <param name="readOnly">For a probe: the inverters are read, and the code that could write to them is never asked.</param>
    public SiteDevices(SiteSettings settings, ILinkFactory links, bool readOnly)
    {
        this.links = links;
        var inverters = new Inverter[settings.Inverters.Length];
        for (var i = 0; i < inverters.Length; i++)
        {
            var inverter = settings.Inverters[i];
            var device = new MappedDevice(inverter.Device, PowerPeriodMs) { ReadsSetpoint = readOnly };
            inverters[i] = new Inverter(settings, inverter, device, inverter.Bms == null ? null : Reader(inverter.Bms, PowerPeriodMs));
            ChannelFor(inverter.Device).Attach(readOnly ? device : inverters[i]);
        }

        var meters = new FrequencyMeter[settings.Meters.Length];
        for (var i = 0; i < meters.Length; i++)
        {
            var meter = settings.Meters[i];
            meters[i] = meter.Protocol == MeterProtocol.Mqtt ? new RemoteMeter(meter, meters)
                : meter.Link != null ? new TelegramMeter(meter, links.Create(meter.Link))
                : new PolledMeter(
                    meter, meter.Device != null ? Reader(meter.Device, FrequencyPeriodMs) : inverters[meter.InverterIndex].Device);
        }

        Fleet = new InverterFleet(settings.Controller, inverters);
        Meters = new MeterSelector(meters);
        PowerMeter = settings.PowerMeter == null
            ? null
            : new PowerMeter(settings.PowerMeter, Reader(settings.PowerMeter.Device, PowerPeriodMs), settings.Controller.RatedW);
    }

    public MeterSelector Meters { get; }

    public InverterFleet Fleet { get; }

    public PowerMeter? PowerMeter { get; }

    /// <summary>DP_measured: the power meter's or, only on a site without one, the inverters' own.</summary>
    public int MeasuredW(long nowMs) => PowerMeter == null ? Fleet.MeasuredW(nowMs) : PowerMeter.MeasuredW(nowMs);

    public void EndWrongWayPauses(long nowMs)
    {
        PowerMeter?.Tracking.EndPause(nowMs);
        foreach (var inverter in Fleet.Inverters)
        {
            inverter.Tracking.EndPause(nowMs);
        }
    }

    public void Receive(long nowMs)
    {
        foreach (var channel in channels)
        {
            channel.Receive(nowMs);
        }

        Meters.Poll(nowMs);
    }

    /// <summary>Returns when a channel next needs a turn.</summary>
    public long Send(long nowMs)
    {
        var wakeMs = long.MaxValue;
        foreach (var channel in channels)
        {
            channel.Send(nowMs);
            wakeMs = Core.Whole.Min(wakeMs, channel.WakeMs(nowMs));
        }

        return wakeMs;
    }

    private MappedDevice Reader(DeviceSettings settings, int fastPeriodMs)
    {
        var device = new MappedDevice(settings, fastPeriodMs);
        ChannelFor(settings).Attach(device);
        return device;
    }

    /// <summary>Units on one serial line must share it. Over TCP each unit has a connection, so that a slow one delays no other.</summary>
    private ModbusChannel ChannelFor(DeviceSettings device)
    {
        foreach (var channel in channels)
        {
            if (channel.Settings.Link.SameEndpointAs(device.Link) && (device.Rtu || channel.Settings.Unit == device.Unit))
            {
                return channel;
            }
        }

        var more = new ModbusChannel[channels.Length + 1];
        Array.Copy(channels, more, channels.Length);
        more[channels.Length] = new ModbusChannel(links.Create(device.Link), device);
        channels = more;
        return more[more.Length - 1];
    }
}
