using System.Net;
using FcrController.Broker;
using FcrController.Journal;
using FcrController.Journal.Outages;
using FcrController.Toml;
using FcrController.Web;
using FcrController.Web.Network;

namespace FcrController.SiteFile.Sections;

/// <summary>[storage], [web], [mqtt], [modbus_server] and [provider]. Files with secrets are only named here.</summary>
internal sealed record TelemetrySettings(
    StorageSettings Storage, WebSettings Web, MqttSettings? Mqtt, IPEndPoint? Modbus, ProviderSettings Provider)
{
    public string StorageDirectory => Storage.Directory;

    /// <summary>The name in [delivery_point]. A site without one cannot tell whose schedule it is sent.</summary>
    public string? GivenName { get; private init; }

    public static TelemetrySettings Read(TomlTable root)
    {
        var name = root.Table("delivery_point").OptionalText("name");
        var mqtt = root.Table("mqtt");
        var modbus = root.Table("modbus_server").Allow("listen");
        return new TelemetrySettings(
            StorageSettings.Read(root.Table("storage"), "/var/lib/fcrd"),
            WebSettings.Read(root.Table("web"), "127.0.0.1:8080"),
            mqtt.Present ? MqttSettings.Read(mqtt, MqttSettings.TopicFor(name), "fcrd") : null,
            modbus.Present ? ListenAddress.Read(modbus) : null,
            ProviderSettings.Read(root.Table("provider")))
        {
            GivenName = name,
        };
    }

    /// <summary>Throws if a token, password or certificate cannot be read.</summary>
    public SiteSecrets ReadSecrets() => new(WebCredentials.Read(Web), Mqtt is null ? null : BrokerCredentials.Read(Mqtt));

    public IEnumerable<string> Warnings() => Mqtt?.Warnings() ?? [];
}

internal sealed record SiteSecrets(WebCredentials Web, BrokerCredentials? Broker);
