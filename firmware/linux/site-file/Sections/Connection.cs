using FcrController.Site.Registers;
using FcrController.Site.Settings;
using FcrController.SiteFile.Profiles;
using FcrController.Toml;

namespace FcrController.SiteFile.Sections;

/// <summary>The keys that say how to reach a device, which are the same in every table that has one.</summary>
internal static class Connection
{
    public const int LongestPauseMs = 10_000;

    public static readonly string[] LineKeys = ["port", "baud", "framing"];
    public static readonly string[] ModbusKeys =
        ["profile", "host", "unit", "timeout_seconds", "base_address", "request_gap_ms", "connect_pause_ms", "share_connection"];

    private const string TcpScheme = "tcp://";
    private static readonly int[] Bauds = [1_200, 2_400, 4_800, 9_600, 19_200, 38_400, 57_600, 115_200, 230_400];

    /// <summary>A serial port, or a serial device server as "tcp://host:port".</summary>
    public static LinkSettings ReadLine(TomlTable table, string? usualPort = null)
    {
        var port = table.Text("port", usualPort);
        var baud = table.Integer("baud", Bauds[0], Bauds[^1], 19_200);
        if (!Bauds.Contains(baud))
        {
            throw table.Error("baud", $"baud must be one of {string.Join(", ", Bauds)}.");
        }

        var framing = table.Text("framing", "8N1").ToUpperInvariant();
        if (framing is not [var bits and ('7' or '8'), var parity and ('N' or 'E' or 'O'), var stop and ('1' or '2')])
        {
            throw table.Error("framing", "framing is data bits, parity and stop bits, such as \"8N1\" or \"7E2\".");
        }

        var server = port.Contains("://", StringComparison.Ordinal) ? ReadServer(table, port) : null;
        return new LinkSettings(server?.DnsSafeHost ?? port)
        {
            TcpPort = server?.Port ?? 0,
            Baud = baud,
            DataBits = bits - '0',
            Parity = parity == 'N' ? SerialParity.None : parity == 'E' ? SerialParity.Even : SerialParity.Odd,
            StopBits = stop - '0',
        };
    }

    /// <summary>A numeric port means Modbus TCP; a port in quotes means RTU on that line.</summary>
    public static DeviceSettings ReadModbus(TomlTable table, Profile profile)
    {
        var rtu = table.HasText("port");
        if (rtu)
        {
            table.Forbid("with a port in quotes, which is a serial line; for Modbus TCP write the port as a number", "host");
        }
        else
        {
            table.Forbid("for Modbus TCP", "baud", "framing");
        }

        var link = rtu ? ReadLine(table) : new LinkSettings(ReadHost(table)) { TcpPort = table.Integer("port", 1, 65_535, 502) };
        return new DeviceSettings(link, profile.Map)
        {
            Rtu = rtu,
            Unit = table.Integer("unit", rtu ? 1 : 0, rtu ? 247 : 255, profile.UsualUnit),
            TimeoutMs = Units.Milliseconds(table.Number("timeout_seconds", 0.05, 5, rtu ? 0.5 : 1)),
            BaseAddress = table.Integer("base_address", 0, 65_000, SunSpecChain.UsualBaseAddress),
            RequestGapMs = table.Integer("request_gap_ms", 0, LongestPauseMs, profile.RequestGapMs),
            ConnectPauseMs = table.Integer("connect_pause_ms", 0, LongestPauseMs, profile.ConnectPauseMs),
            ShareConnection = table.Flag("share_connection", profile.ShareConnection),
        };
    }

    private static string ReadHost(TomlTable table)
    {
        var host = table.Text("host", "127.0.0.1");
        return Uri.CheckHostName(host) != UriHostNameType.Unknown
            ? host
            : throw table.Error("host", $"host is \"{host}\", but must be an address or a name, without a port.");
    }

    private static Uri ReadServer(TomlTable table, string port) =>
        port.StartsWith(TcpScheme, StringComparison.Ordinal) && Uri.TryCreate(port, UriKind.Absolute, out var uri)
            && uri is { Port: > 0, PathAndQuery: "/" }
            ? uri
            : throw table.Error("port", $"port is \"{port}\"; a serial device server is written \"tcp://host:port\".");
}
