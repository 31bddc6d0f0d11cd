using System.Net;
using System.Net.Sockets;
using FcrController.Board.Settings;
using FcrController.Broker;
using FcrController.Site.Settings;
using FcrController.Toml;

namespace FcrController.SiteFile.Sections;

/// <summary>[board]: the pins and network of an ESP32. fcrd checks it and otherwise leaves it alone.</summary>
internal sealed class BoardSection
{
    /// <summary>The firmware has few sockets, and the broker needs one.</summary>
    private const int MostConnections = 8;
    private const int LongestPassword = 1_000;

    // What flash, PSRAM, Ethernet and the USB console leave of an ESP32-WROVER. From 34 up a pin has no driver and no pull-up.
    private static readonly int[] OutputPins = [2, 4, 5, 13, 14, 15, 32, 33];
    private static readonly int[] InputPins = [.. OutputPins, 34, 35, 36, 39];

    private readonly TomlTable root;
    private readonly Dictionary<int, string> taken = [];

    public BoardSection(TomlTable root)
    {
        this.root = root;
        var table = root.Table("board").Allow(
            "delivering_lamp", "reserve_lamp", "alarm_relay", "enable_input", "heartbeat",
            "address", "gateway", "time_server", "com2", "com3");
        var (address, netmask, gateway) = ReadNetwork(table);
        Wiring = new BoardWiring
        {
            DeliveringLampPin = OptionalPin(table, "delivering_lamp"),
            ReserveLampPin = OptionalPin(table, "reserve_lamp"),
            AlarmRelayPin = OptionalPin(table, "alarm_relay"),
            EnablePin = OptionalPin(table, "enable_input"),
            HeartbeatPin = OptionalPin(table, "heartbeat"),
            Uarts = [.. ReadUart(table.Table("com2"), "COM2"), .. ReadUart(table.Table("com3"), "COM3")],
            Address = address,
            Netmask = netmask,
            Gateway = gateway,
            TimeServer = ReadTimeServer(table, hasNameServer: address.Length == 0),
        };
    }

    public BoardWiring Wiring { get; }

    /// <summary>The whole site as a board takes it. Whatever the file asks and a board cannot do is refused, never left out.</summary>
    public BoardSettings ForBoard(SiteDescription site)
    {
        if (!root.Has("board"))
        {
            throw root.Error("board", "the table [board], with the board's pins, is missing.");
        }

        Refuse(root, "storage", "a board keeps no journal");
        Refuse(root, "provider", "a board drafts no notice of a forced outage");
        Refuse(root, "web", "a board has no web server");
        Refuse(root, "modbus_server", "a board has no Modbus server");
        Refuse(root, "gpio", "a board's pins go in [board], and [gpio] is for a Raspberry Pi");
        Refuse(root.Table("clock"), "ds3231_bus", "a board takes its time from SNTP alone");
        foreach (var (table, meter) in root.Tables("meter", site.Site.Meters.Length).Zip(site.Site.Meters))
        {
            if (meter.Protocol == MeterProtocol.Mqtt)
            {
                throw table.Error("protocol", "a board cannot take its frequency from another site.");
            }
        }

        var connections = 0;
        foreach (var (table, link) in Links(site.Site))
        {
            RequireReachable(table, link);
            if (!link.IsSerial && ++connections > MostConnections)
            {
                throw table.Error("port", $"a board serves at most {MostConnections} devices over TCP.");
            }
        }

        RequireBearableLoad(site.Site);
        var broker = site.Telemetry.Mqtt is { } mqtt ? ReadBroker(root.Table("mqtt"), mqtt, site) : null;
        return new BoardSettings(site.Site, Wiring) { Broker = broker };
    }

    private static void Refuse(TomlTable table, string key, string why)
    {
        if (table.Has(key))
        {
            throw table.Error(key, $"{why}; take {key} out of its site file.");
        }
    }

    /// <summary>Only the usual four numbers: the board's parser knows no other form.</summary>
    private static IPAddress? ParseAddress(string text) =>
        IPAddress.TryParse(text, out var address) && address.AddressFamily == AddressFamily.InterNetwork && address.ToString() == text
            ? address
            : null;

    private static void RequireAddress(TomlTable table, string key, string host)
    {
        if (ParseAddress(host) is not { } address)
        {
            throw table.Error(key, $"a board needs an IPv4 address in place of \"{host}\": looking up a name would halt control.");
        }

        if (IPAddress.IsLoopback(address))
        {
            throw table.Error(key, $"{host} would be the board itself; give the device's address on the network.");
        }
    }

    private static (string Address, string Netmask, string Gateway) ReadNetwork(TomlTable table)
    {
        if (table.OptionalText("address") is not { } text)
        {
            table.Forbid("without address, since DHCP then gives it", "gateway");
            return ("", "", "");
        }

        if (text.Split('/') is not [var host, var bits] || ParseAddress(host) == null
            || !byte.TryParse(bits, out var prefix) || prefix is < 8 or > 30)
        {
            throw table.Error("address", $"address is \"{text}\", but must be like \"192.168.10.20/24\".");
        }

        var mask = uint.MaxValue << (32 - prefix);
        var gateway = table.Text("gateway", "0.0.0.0");
        return ParseAddress(gateway) == null
            ? throw table.Error("gateway", $"gateway is \"{gateway}\", but must be an IPv4 address.")
            : (host, $"{mask >> 24}.{(mask >> 16) & 0xFF}.{(mask >> 8) & 0xFF}.{mask & 0xFF}", gateway);
    }

    private static string ReadTimeServer(TomlTable table, bool hasNameServer)
    {
        var server = table.Text("time_server", "");
        return ParseAddress(server) != null || (hasNameServer && (server.Length == 0 || Uri.CheckHostName(server) == UriHostNameType.Dns))
            ? server
            : throw table.Error("time_server", hasNameServer
                ? "time_server must be an IPv4 address or a name."
                : "with a fixed address the board has no name server, so it needs a time_server, as an IPv4 address.");
    }

    private static BrokerSettings ReadBroker(TomlTable table, MqttSettings mqtt, SiteDescription site)
    {
        if (mqtt.Tls)
        {
            throw table.Error("url", "a board does no TLS, whose handshake would halt control; use a broker on the site's own network.");
        }

        if (table.Has("version") && mqtt.Version5)
        {
            throw table.Error("version", "a board speaks MQTT 3.1.1.");
        }

        if (mqtt.SharesFrequency)
        {
            throw table.Error("share_frequency", "a board cannot share its frequency with other sites.");
        }

        RequireAddress(table, "url", mqtt.Host);
        var broker = new BrokerSettings(mqtt.Host, mqtt.Port, mqtt.Topic)
        {
            SiteName = site.Name,
            SiteIsUnnamed = site.Telemetry.GivenName == null,
            ClientId = mqtt.ClientId,
            User = mqtt.Username ?? "",
            Password = mqtt.PasswordFile == null ? "" : ReadPassword(table, mqtt.PasswordFile),
            TakesCommands = mqtt.TakesCommands,
        };
        return $"{broker.SiteName}{broker.Topic}{broker.ClientId}{broker.User}{broker.Password}".Any(char.IsSurrogate)
            ? throw table.Error("", "a board garbles emoji and other characters beyond U+FFFF in the site's name, topic or login.")
            : broker;
    }

    private static string ReadPassword(TomlTable table, string path)
    {
        try
        {
            using var reader = File.OpenText(path);
            var letters = new char[LongestPassword + 1];
            var length = reader.ReadBlock(letters);
            return new string(letters, 0, length).TrimEnd('\r', '\n') is { Length: > 0 } password && length <= LongestPassword
                ? password
                : throw table.Error("password_file", $"{path} must hold a password of 1 to {LongestPassword} characters.");
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw table.Error("password_file", $"{path} cannot be read: {problem.Message}");
        }
    }

    private IEnumerable<(TomlTable Table, LinkSettings Link)> Links(SiteSettings site)
    {
        var meters = root.Tables("meter", site.Meters.Length).Zip(site.Meters, (table, meter) => (table, meter.Link ?? meter.Device?.Link));
        var inverters = root.Tables("inverter", site.Inverters.Length).Zip(site.Inverters).SelectMany(
            pair => new[] { (pair.First, pair.Second.Device.Link), (pair.First.Table("bms"), pair.Second.Bms?.Link) });
        return meters.Concat(inverters).Append((root.Table("power_meter"), site.PowerMeter?.Device.Link))
            .Where(pair => pair.Item2 != null)
            .Select(pair => (pair.Item1, pair.Item2!));
    }

    private void RequireBearableLoad(SiteSettings site)
    {
        var load = BoardLoad.Of(site);
        if (load > BoardLoad.Most)
        {
            throw root.Tables("inverter", site.Inverters.Length)[^1].Error(
                "",
                $"this site would take about {BoardLoad.Percent(load)} % of a board's processor, and "
                + $"{BoardLoad.Percent(BoardLoad.Most)} % is the limit. Leave devices out, or run fcrd on a Raspberry Pi.");
        }
    }

    private void RequireReachable(TomlTable table, LinkSettings link)
    {
        if (!link.IsSerial)
        {
            RequireAddress(table, table.Has("host") ? "host" : "port", link.Address);
        }
        else if (Wiring.Uart(link.Address) == null)
        {
            throw table.Error("port", link.Address is "COM2" or "COM3"
                ? $"{link.Address} needs its pins, in [board.{link.Address.ToLowerInvariant()}]."
                : $"a board has no port \"{link.Address}\"; its serial ports are \"COM2\" and \"COM3\".");
        }
    }

    private UartPins[] ReadUart(TomlTable table, string port) => table.Allow("tx", "rx", "rs485_direction").Present
        ? [new UartPins(port, Pin(table, "tx", OutputPins), Pin(table, "rx", InputPins), OptionalPin(table, "rs485_direction"))]
        : [];

    private int OptionalPin(TomlTable table, string key) => table.Has(key) ? Pin(table, key, OutputPins) : BoardWiring.NoPin;

    private int Pin(TomlTable table, string key, int[] usable)
    {
        var pin = table.Integer(key, 0, 39);
        return !usable.Contains(pin) ? throw table.Error(key, $"GPIO {pin} cannot be {key}; use one of {string.Join(", ", usable)}.")
            : !taken.TryAdd(pin, key) ? throw table.Error(key, $"GPIO {pin} is already {taken[pin]}.")
            : pin;
    }
}
