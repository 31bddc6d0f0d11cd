using System.Net;
using FcrController.Broker;
using FcrController.Journal;
using FcrController.Journal.Outages;
using FcrController.Pool.Trades;
using FcrController.Toml;
using FcrController.Web;
using FcrController.Web.Network;

namespace FcrController.Pool.Settings;

/// <summary>The pool file.</summary>
internal sealed class PoolSettings
{
    private const int LargestBytes = 4 * 1024 * 1024;
    private const int MinuteMs = 60_000;

    public PoolSettings(TomlTable root)
    {
        root.Allow("pool", "site", "mqtt", "broker", "storage", "web", "modbus_server", "trades", "provider");
        var pool = root.Table("pool").Allow("name", "site_record_days");
        Name = pool.Text("name");
        SiteRecordDays = pool.Integer("site_record_days", 1, 400, 7);
        (Mqtt, EmbeddedBroker) = ReadBroker(root, Name);
        Sites = SiteList.Read(root, Mqtt.Topic);
        Storage = StorageSettings.Read(root.Table("storage"), "/var/lib/fcrpool");
        Web = WebSettings.Read(root.Table("web"), "127.0.0.1:8090");
        Provider = ProviderSettings.Read(root.Table("provider"));

        var modbus = root.Table("modbus_server").Allow("listen");
        Modbus = modbus.Present ? ListenAddress.Read(modbus) : null;
        var trades = root.Table("trades").Allow("gate_minutes", "warning_minutes");
        Trades = new TradeSettings(
            trades.Integer("gate_minutes", 0, 1_440, 5) * MinuteMs, trades.Integer("warning_minutes", 1, 1_440, 15) * MinuteMs);
    }

    public string Name { get; }

    /// <summary>How long each site's own records are kept, which is how late a backlog can still correct a sum.</summary>
    public int SiteRecordDays { get; }

    public IReadOnlyList<SiteEntry> Sites { get; }

    public IEnumerable<string> VirtualDeliveryPoints => Sites.Select(site => site.VirtualDeliveryPoint).OfType<string>().Distinct();

    public MqttSettings Mqtt { get; }

    /// <summary>Where the pool's own broker listens; null if [mqtt] names another.</summary>
    public IPEndPoint? EmbeddedBroker { get; }

    public StorageSettings Storage { get; }

    public WebSettings Web { get; }

    public IPEndPoint? Modbus { get; }

    public TradeSettings Trades { get; }

    public ProviderSettings Provider { get; }

    private bool EncodingIsGuessed { get; init; }

    public static PoolSettings Load(string path) => new(TomlFile.Load(path, out var guessed, LargestBytes)) { EncodingIsGuessed = guessed };

    public IEnumerable<string> Warnings()
    {
        if (EncodingIsGuessed)
        {
            yield return "The pool file is not UTF-8, so it was read as Windows-1252. Check the names and topics, or save it as UTF-8.";
        }

        if (Web.TokenFile is null)
        {
            yield return "[web] has no token_file, so the pool cannot be given an obligation.";
        }

        foreach (var warning in Mqtt.Warnings())
        {
            yield return warning;
        }
    }

    private static (MqttSettings, IPEndPoint?) ReadBroker(TomlTable root, string name)
    {
        var table = root.Table("mqtt");
        table.Forbid("for a pool", "share_frequency");
        var mqtt = MqttSettings.Read(table, $"fcrpool/{MqttSettings.TopicFor(name)?["fcr/".Length..] ?? "pool"}", "fcrpool");
        if (table.Present)
        {
            root.Forbid("beside [mqtt], which names the broker to use", "broker");
            return (mqtt, null);
        }

        var broker = root.Table("broker").Allow("listen");
        var listen = ListenAddress.Read(broker, "127.0.0.1:1883");
        return IPAddress.IsLoopback(listen.Address) && listen.Port != 0
            ? (mqtt with { Host = listen.Address.ToString(), Port = listen.Port }, listen)
            : throw broker.Error("listen", "the embedded broker has no access control, so it listens only on a fixed loopback port. "
                + "For sites on other machines, run a standard broker and name it in [mqtt].");
    }
}
