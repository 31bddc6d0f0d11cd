using System.Globalization;
using System.Text.RegularExpressions;
using FcrController.CommandLine;
using FcrController.Toml;

namespace FcrController.Commissioning.Init;

/// <summary>A device's table on its way into a site file: the keys as TOML, and comments on what was found.</summary>
internal sealed partial class DeviceTable
{
    private readonly OrderedDictionary<string, (string Value, string? Comment)> keys = [];
    private readonly string origin;

    /// <param name="flag">Errors name it.</param>
    /// <param name="typed">HOST[:PORT], a serial port or tcp://HOST:PORT; then any keys of the table, as in ",unit=3".</param>
    public DeviceTable(string header, string flag, string typed)
    {
        Header = header;
        origin = $"{flag} {typed}";
        var parts = typed.Split(',', StringSplitOptions.TrimEntries);
        ReadAddress(parts[0]);
        foreach (var part in parts.Skip(1))
        {
            if (part.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var value] || !Key().IsMatch(key))
            {
                throw Error($"after the address come keys of the site file, such as unit=3, and not '{part}'.");
            }

            keys[key] = (Literal().IsMatch(value) ? value : Quote(value), null);
        }
    }

    public string Header { get; }

    /// <summary>It is on a serial port, or behind a serial device server.</summary>
    public bool IsOnLine => !Has("host");

    /// <summary>What was found at the address, or why nothing was.</summary>
    public string Finding { get; set; } = "";

    public static string Quote(string text) => text.Any(char.IsControl)
        ? throw new BadInputException("A name or a path must be on one line, without control characters.")
        : $"\"{text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    public static string Line(string key, string value, string? comment) =>
        comment == null ? $"{key} = {value}" : $"{$"{key} = {value}",-33} # {comment}";

    public bool Has(string key) => keys.ContainsKey(key);

    /// <summary>What the user gave stays.</summary>
    public void Suggest(string key, string value, string? comment = null) => keys.TryAdd(key, (value, comment));

    /// <summary>For the site file's own readers, with a relative profile counted from that file's folder.</summary>
    public TomlTable Parse(string sitePath) =>
        TomlFile.Parse(string.Join('\n', keys.Select(key => Line(key.Key, key.Value.Value, null))), sitePath);

    public BadInputException Error(string cause) => BadInputException.In(origin, cause);

    public override string ToString() =>
        string.Join('\n', keys.Select(key => Line(key.Key, key.Value.Value, key.Value.Comment)).Prepend(Header).Prepend($"# {Finding}"));

    private void ReadAddress(string address)
    {
        if (address.StartsWith('/') || address.Contains("://", StringComparison.Ordinal) || WindowsPort().IsMatch(address))
        {
            Suggest("port", Quote(address));
        }
        else if (Uri.TryCreate($"tcp://{address}", UriKind.Absolute, out var uri)
            && uri is { Host.Length: > 0, Port: not 0, PathAndQuery: "/", UserInfo: "", Fragment: "" })
        {
            Suggest("host", Quote(uri.DnsSafeHost));
            Suggest("port", (uri.Port < 0 ? 502 : uri.Port).ToString(CultureInfo.InvariantCulture));
        }
        else
        {
            throw Error("an address is HOST or HOST:PORT for Modbus TCP, a serial port such as /dev/ttyUSB0, or tcp://HOST:PORT.");
        }
    }

    [GeneratedRegex("^[a-z_]+$")]
    private static partial Regex Key();

    [GeneratedRegex(@"^(true|false|(0|[1-9][0-9]*)(\.[0-9]+)?)$")]
    private static partial Regex Literal();

    [GeneratedRegex("^COM[0-9]+$")]
    private static partial Regex WindowsPort();
}
