using FcrController.Board.Links;
using FcrController.Core;
using FcrController.Site.Ports;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.SelfTest;

/// <summary>A site's in-memory devices and its simulated clock, from 2025-01-01 00:00 UTC.</summary>
internal sealed class MemoryPlant : IClock, ILinkFactory, ILinkDrivers
{
    private const long StartUtcMs = 1_735_689_600_000;
    private const string MeterPort = "COM2";
    private const string PowerMeterPort = "COM3";

    /// <summary>Inverters are at 192.168.10.30 and up.</summary>
    private const string InverterAddressStem = "192.168.10.3";

    public MemoryPlant(int inverters, int socPercent)
    {
        Inverters = new MemoryInverter[inverters];
        for (var i = 0; i < inverters; i++)
        {
            Inverters[i] = new MemoryInverter(socPercent + i);
        }
    }

    public Digest Digest { get; } = new();

    public MemoryMeter Meter { get; } = new();

    public MemoryPowerMeter PowerMeter { get; } = new();

    public MemoryInverter[] Inverters { get; }

    public long MonotonicMs { get; private set; }

    public long NextTelegramMs { get; private set; } = 300;

    public long UtcMs => StartUtcMs + MonotonicMs;

    public bool UtcTrusted { get; set; } = true;

    public int InjectedW
    {
        get
        {
            var sumW = 0;
            foreach (var inverter in Inverters)
            {
                sumW += inverter.InjectedW;
            }

            return sumW;
        }
    }

    /// <summary>The reference site, once for each inverter.</summary>
    public SiteSettings Describe(bool followsSchedule, bool hasPowerMeter)
    {
        var count = Inverters.Length;
        var map = SunSpecMaps.Inverter();
        var inverters = new InverterSettings[count];
        for (var i = 0; i < count; i++)
        {
            var link = new LinkSettings(InverterAddressStem + i.ToString()) { TcpPort = 502 };
            inverters[i] = new InverterSettings(new DeviceSettings(link, map));
        }

        var controller = new ControllerSettings
        {
            FcrW = count * 1_000_000,
            RatedW = count * MemoryInverter.RatedW,
            CapacityJ = count * MemoryInverter.CapacityJ,
            FollowsSchedule = followsSchedule,
        };
        var powerMeter = new DeviceSettings(new LinkSettings(PowerMeterPort) { Baud = 38_400 }, MemoryPowerMeter.Map()) { Rtu = true };
        return new SiteSettings(controller, [new MeterSettings { Link = new LinkSettings(MeterPort) }], inverters)
        {
            PowerMeter = hasPowerMeter ? new PowerMeterSettings(powerMeter) : null,
        };
    }

    IByteLink ILinkFactory.Create(LinkSettings settings) => Create(settings);

    public IBoardLink Create(LinkSettings settings)
    {
        var address = settings.Address;
        var link = address == MeterPort ? Meter.Link
            : address == PowerMeterPort ? PowerMeter.Link
            : Inverters[address[InverterAddressStem.Length] - '0'].Link;

        // Whoever had it open before has lost its power.
        link.Close();
        return link;
    }

    /// <summary>Sends a telegram that is due.</summary>
    public void SendTelegram()
    {
        if (MonotonicMs >= NextTelegramMs)
        {
            Meter.Send(UtcMs);
            NextTelegramMs = Whole.RoundUp(MonotonicMs - 299, 1_000) + 300;
        }
    }

    /// <summary>Answers the requests that have been sent. True if there was one.</summary>
    public bool Serve()
    {
        var served = false;
        foreach (var inverter in Inverters)
        {
            inverter.FrequencyMhz = Contract.NominalMhz + Meter.DeviationMhz;
            served |= inverter.Serve(Digest, MonotonicMs);
        }

        if (PowerMeter.Link.SentCount > 0)
        {
            PowerMeter.OfftakeW = -InjectedW;
            PowerMeter.FrequencyMhz = Contract.NominalMhz + Meter.DeviationMhz;
            served |= PowerMeter.Serve(Digest, MonotonicMs);
        }

        return served;
    }

    public void Pass(long elapsedMs)
    {
        foreach (var inverter in Inverters)
        {
            inverter.Advance(elapsedMs);
        }

        Meter.Link.Pass(elapsedMs);
        PowerMeter.Link.Pass(elapsedMs);
        MonotonicMs += elapsedMs;
    }
}
