using FcrController.Site.Settings;

namespace FcrController.Board.Settings;

/// <summary>All that a board needs to know: its part of a site file, already checked.</summary>
internal sealed class BoardSettings(SiteSettings site, BoardWiring wiring)
{
    public const string FileName = "settings.bin";

    /// <summary>"FCRB".</summary>
    public const int FileKind = 0x46435242;

    /// <summary>Rises with any change to the order or meaning of what <see cref="BoardSettingsWriter"/> writes.</summary>
    public const int FileVersion = 2;

    public SiteSettings Site { get; } = site;

    public BoardWiring Wiring { get; } = wiring;

    public BrokerSettings? Broker { get; init; }
}

/// <summary>The board's GPIO numbers and its place on the network.</summary>
internal sealed class BoardWiring
{
    public const int NoPin = -1;

    public int DeliveringLampPin { get; init; } = NoPin;

    public int ReserveLampPin { get; init; } = NoPin;

    /// <summary>High while all is well, so that the relay also drops when the board dies.</summary>
    public int AlarmRelayPin { get; init; } = NoPin;

    /// <summary>Pulled up; a contact to ground enables the site.</summary>
    public int EnablePin { get; init; } = NoPin;

    public int HeartbeatPin { get; init; } = NoPin;

    public UartPins[] Uarts { get; init; } = [];

    /// <summary>Empty for DHCP.</summary>
    public string Address { get; init; } = "";

    public string Netmask { get; init; } = "";

    public string Gateway { get; init; } = "";

    /// <summary>Empty for the firmware's own choice.</summary>
    public string TimeServer { get; init; } = "";

    public UartPins? Uart(string port)
    {
        foreach (var uart in Uarts)
        {
            if (uart.Port == port)
            {
                return uart;
            }
        }

        return null;
    }
}

/// <param name="directionPin">Drives an RS-485 transceiver's DE; <see cref="BoardWiring.NoPin"/> for RS-232.</param>
internal sealed class UartPins(string port, int transmitPin, int receivePin, int directionPin)
{
    /// <summary>"COM2" or "COM3".</summary>
    public string Port { get; } = port;

    public int TransmitPin { get; } = transmitPin;

    public int ReceivePin { get; } = receivePin;

    public int DirectionPin { get; } = directionPin;
}

internal sealed class BrokerSettings(string address, int port, string topic)
{
    public string Address { get; } = address;

    public int Port { get; } = port;

    /// <summary>What every topic of the site starts with.</summary>
    public string Topic { get; } = topic;

    public string SiteName { get; init; } = "";

    /// <summary>The site file gave no name, so <see cref="SiteName"/> is only that of the file.</summary>
    public bool SiteIsUnnamed { get; init; }

    public string ClientId { get; init; } = "";

    /// <summary>Empty for none, like <see cref="Password"/>.</summary>
    public string User { get; init; } = "";

    public string Password { get; init; } = "";

    public bool TakesCommands { get; init; }
}
