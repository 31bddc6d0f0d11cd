using System.Net;
using FcrController.Toml;

namespace FcrController.SiteFile.Sections;

/// <summary>[storage], [web], [mqtt] and [modbus_server]. Files with secrets are only named here; fcrd reads them when it starts.</summary>
internal sealed record TelemetrySettings(string StorageDirectory, int KeepDays, WebSettings Web, MqttSettings? Mqtt, IPEndPoint? Modbus)
{
    public static TelemetrySettings Read(TomlTable root)
    {
        var storage = root.Table("storage").Allow("directory", "keep_days");
        var mqtt = root.Table("mqtt");
        var modbus = root.Table("modbus_server").Allow("listen");
        return new TelemetrySettings(
            storage.OptionalPath("directory") ?? "/var/lib/fcrd",
            storage.Integer("keep_days", 1, 3_660, 400),
            WebSettings.Read(root.Table("web")),
            mqtt.Present ? MqttSettings.Read(mqtt, root.Table("delivery_point").OptionalText("name")) : null,
            modbus.Present ? ReadListen(modbus, null) : null);
    }

    public static IPEndPoint ReadListen(TomlTable table, string? usual)
    {
        var text = table.Text("listen", usual).Replace("localhost:", "127.0.0.1:", StringComparison.Ordinal);
        return IPEndPoint.TryParse(text, out var address) && address.ToString().Equals(text, StringComparison.OrdinalIgnoreCase)
            ? address
            : throw table.Error("listen", "listen is an IP address and a port, such as \"127.0.0.1:8080\" or \"[::]:8080\".");
    }
}

/// <summary>A certificate and its private key, both in PEM.</summary>
internal sealed record CertificateFiles(string Certificate, string Key)
{
    public static CertificateFiles? Read(TomlTable table) => (table.OptionalPath("certificate_file"), table.OptionalPath("key_file")) switch
    {
        (null, null) => null,
        ({ } certificate, { } key) => new CertificateFiles(certificate, key),
        _ => throw table.Error(table.Has("key_file") ? "key_file" : "certificate_file", "certificate_file and key_file go together."),
    };
}

internal sealed record WebSettings(IPEndPoint Listen, string? TokenFile, CertificateFiles? Tls)
{
    public bool OnLoopback => IPAddress.IsLoopback(Listen.Address);

    public static WebSettings Read(TomlTable table)
    {
        table.Allow("listen", "token_file", "certificate_file", "key_file");
        var listen = TelemetrySettings.ReadListen(table, "127.0.0.1:8080");
        var web = new WebSettings(listen, table.OptionalPath("token_file"), CertificateFiles.Read(table));
        return web.OnLoopback || web.TokenFile is not null
            ? web
            : throw table.Error("listen", "beyond loopback every request needs the token, so [web] needs token_file.");
    }
}
