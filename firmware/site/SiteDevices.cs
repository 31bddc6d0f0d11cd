using System;
using FcrController.Core;
using FcrController.Site.DeliveryPoint;
using FcrController.Site.Inverters;
using FcrController.Site.Meters;
using FcrController.Site.Modbus;
using FcrController.Site.Ports;
using FcrController.Site.Registers;
using FcrController.Site.Settings;
using FcrController.Site.Writes;

namespace FcrController.Site;

/// <summary>Builds a site's drivers on their links, and gives the Modbus channels their turns.</summary>
internal sealed class SiteDevices
{
    private readonly ReadPace frequencyPace = new(fastMs: 250, ratingsMs: 1_000);
    private readonly ReadPace powerPace;
    private readonly SiteSettings settings;
    private readonly ILinkFactory links;
    private ModbusChannel[] channels = new ModbusChannel[0];

    /// <param name="readOnly">For a probe: the devices are read, and the code that could write to them is never asked.</param>
    public SiteDevices(SiteSettings settings, ILinkFactory links, bool readOnly)
    {
        this.settings = settings;
        this.links = links;
        powerPace = settings.IsFrugal ? new ReadPace(fastMs: 1_000, ratingsMs: 5_000) : new ReadPace(fastMs: 500, ratingsMs: 1_000);
        var inverters = new Inverter[settings.Inverters.Length];
        for (var i = 0; i < inverters.Length; i++)
        {
            inverters[i] = BuildInverter(i + 1, readOnly);
        }

        var meters = new FrequencyMeter[settings.Meters.Length];
        for (var i = 0; i < meters.Length; i++)
        {
            var meter = settings.Meters[i];
            meters[i] = meter.Protocol == MeterProtocol.Mqtt ? new RemoteMeter(meter, meters)
                : meter.Link != null ? new TelegramMeter(meter, links.Create(meter.Link))
                : new PolledMeter(
                    meter, meter.Device != null ? Reader(meter.Device, frequencyPace) : inverters[meter.InverterIndex].Device);
            meters[i].Number = i + 1;
        }

        Fleet = new InverterFleet(settings.Controller, inverters);
        PowerMeter = settings.PowerMeter == null
            ? null
            : new PowerMeter(settings.PowerMeter, Reader(settings.PowerMeter.Device, powerPace), settings.Controller);
        Meters = new MeterSelector(meters, FrequencySources(meters));
    }

    public readonly MeterSelector Meters;

    public readonly InverterFleet Fleet;

    public readonly PowerMeter? PowerMeter;

    /// <summary>DP_measured: the power meter's or, only on a site without one, the inverters' own.</summary>
    public int MeasuredW(long nowMs) => PowerMeter == null ? Fleet.MeasuredW(nowMs) : PowerMeter.MeasuredW(nowMs);

    /// <summary>Holds the power meter against the rest. Returns how far the site is from its setpoints by that meter, or unknown.</summary>
    public int WeighPower(Decision decision, long nowMs)
    {
        PowerMeter?.Observe(decision, Fleet.MeasuredW(nowMs), nowMs);
        return PowerMeter == null ? Unknown.Value : PowerMeter.ErrorW(Fleet.SetpointW);
    }

    /// <summary>An engineer has been there, so whatever was distrusted may prove itself at once.</summary>
    public void EndPauses(long nowMs)
    {
        Meters.ForgetVerdicts();
        PowerMeter?.Tracking.EndPause();
        foreach (var inverter in Fleet.Inverters)
        {
            inverter.Reliance.EndPause(nowMs);
            inverter.Gauge.ForgetStandstill();
        }
    }

    /// <summary>Has every sample, write and power reading told to the listener.</summary>
    public void ReportSamplesTo(ISampleListener? listener)
    {
        foreach (var meter in Meters.Meters)
        {
            meter.Listener = listener;
        }

        foreach (var inverter in Fleet.Inverters)
        {
            inverter.Line.Listener = listener;
            inverter.Device.ReportPowerTo(listener, inverter.Line.Number);
        }

        PowerMeter?.Device.ReportPowerTo(listener, 0);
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
            var channelMs = channel.Send(nowMs);
            if (channelMs < wakeMs)
            {
                wakeMs = channelMs;
            }
        }

        return wakeMs;
    }

    private Inverter BuildInverter(int number, bool readOnly)
    {
        var own = settings.Inverters[number - 1];
        var device = new MappedDevice(own.Device, powerPace) { ReadsSetpoint = readOnly };
        var bms = own.Bms == null ? null : new MappedDevice(own.Bms, powerPace);
        if (bms != null)
        {
            Attach(readOnly || !bms.Map.Has(Role.Heartbeat) ? bms : new HeartbeatLine(bms), bms.Settings);
        }

        var inverter = new Inverter(settings, number, device, bms);
        Attach(readOnly ? device : inverter.Line, own.Device);
        return inverter;
    }

    private MappedDevice Reader(DeviceSettings device, ReadPace pace)
    {
        var reader = new MappedDevice(device, pace);
        Attach(reader, device);
        return reader;
    }

    /// <summary>The site file's meters, and then one inverter and the power meter, if they measure frequency.</summary>
    private FrequencySource[] FrequencySources(FrequencyMeter[] meters)
    {
        var sources = new FrequencySource[meters.Length + 2];
        var count = 0;
        var hasInverter = false;
        for (; count < meters.Length; count++)
        {
            var kind = settings.Meters[count].Protocol == MeterProtocol.Inverter ? SourceKind.Inverter : SourceKind.Meter;
            hasInverter |= kind == SourceKind.Inverter;
            sources[count] = new FrequencySource(meters[count], kind, "meter " + (count + 1).ToString());
        }

        foreach (var inverter in Fleet.Inverters)
        {
            if (!hasInverter && IsWitness(inverter.Device, meters))
            {
                sources[count++] = Witness(inverter.Device, SourceKind.Inverter, "inverter " + inverter.Line.Number.ToString());
                hasInverter = true;
            }
        }

        if (PowerMeter != null && IsWitness(PowerMeter.Device, meters))
        {
            sources[count++] = Witness(PowerMeter.Device, SourceKind.PowerMeter, "the power meter");
        }

        var found = new FrequencySource[count];
        Array.Copy(sources, found, count);
        return found;
    }

    private static FrequencySource Witness(MappedDevice device, SourceKind kind, string name) =>
        new(new PolledMeter(new MeterSettings(), device), kind, name);

    /// <summary>A device that is one of the meters already has its voice.</summary>
    private static bool IsWitness(MappedDevice device, FrequencyMeter[] meters)
    {
        foreach (var meter in meters)
        {
            if (meter is PolledMeter polled && polled.Device.Settings.IsSameUnitAs(device.Settings))
            {
                return false;
            }
        }

        return device.Map.Has(Role.Frequency);
    }

    /// <summary>
    /// Units on one serial line must share it. Over TCP each unit has a connection, so that a slow one delays no other,
    /// unless the gateway takes only one.
    /// </summary>
    private void Attach(IModbusDriver driver, DeviceSettings device)
    {
        var shared = device.Rtu || settings.SharesConnection(device.Link);
        foreach (var channel in channels)
        {
            if (shared ? channel.Settings.Link.SameEndpointAs(device.Link) : channel.Settings.IsSameUnitAs(device))
            {
                channel.Attach(driver, device);
                return;
            }
        }

        var more = new ModbusChannel[channels.Length + 1];
        Array.Copy(channels, more, channels.Length);
        more[channels.Length] = new ModbusChannel(links.Create(device.Link), device, idleLookMs: settings.IsFrugal ? 1_000 : 0);
        more[channels.Length].Attach(driver, device);
        channels = more;
    }
}
