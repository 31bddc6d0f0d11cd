using FcrController.Toml;

namespace FcrController.SiteFile.Sections;

/// <summary>[mqtt].</summary>
internal sealed record MqttSettings(string Host, int Port, bool Tls, string Topic, string ClientId)
{
    public bool Version5 { get; private init; }

    public bool TakesCommands { get; private init; }

    public string? Username { get; private init; }

    public string? PasswordFile { get; private init; }

    public string? CaFile { get; private init; }

    public CertificateFiles? Client { get; private init; }

    public static MqttSettings Read(TomlTable table, string? siteName)
    {
        table.Allow(
            "url", "topic", "client_id", "version", "commands", "username", "password_file", "ca_file", "certificate_file", "key_file");

        // The errors do not repeat the url, in case somebody has put a password in it.
        if (!Uri.TryCreate(table.Text("url", "mqtt://127.0.0.1"), UriKind.Absolute, out var url)
            || url is not { Scheme: "mqtt" or "mqtts", Host.Length: > 0, Port: not 0, PathAndQuery: "/", UserInfo: "", Fragment: "" })
        {
            throw table.Error("url", "url is \"mqtt://host:port\" or, with TLS, \"mqtts://host:port\". A password goes in password_file.");
        }

        var tls = url.Scheme == "mqtts";
        if (!tls)
        {
            table.Forbid("without TLS; start the url with mqtts://", "ca_file", "certificate_file", "key_file");
        }

        if (!table.Has("username"))
        {
            table.Forbid("without username", "password_file");
        }

        var topic = table.Text("topic", TopicFor(siteName));
        if (topic.AsSpan().ContainsAny('+', '#') || topic[0] == '$' || topic[^1] == '/')
        {
            throw table.Error("topic", "topic cannot hold + or #, start with $ or end with /.");
        }

        var clientId = table.Text("client_id", "fcrd-" + topic.Replace('/', '-'));
        return new MqttSettings(url.IdnHost, url.Port > 0 ? url.Port : tls ? 8883 : 1883, tls, topic, clientId)
        {
            Version5 = table.Choice("version", "5", ("5", true), ("3.1.1", false)),
            TakesCommands = table.Flag("commands", false),
            Username = table.OptionalText("username"),
            PasswordFile = table.OptionalPath("password_file"),
            CaFile = table.OptionalPath("ca_file"),
            Client = CertificateFiles.Read(table),
        };
    }

    private static string? TopicFor(string? siteName)
    {
        var words = string.Concat((siteName ?? "").Select(letter => char.IsLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words.Length == 0 ? null : "fcr/" + string.Join('-', words);
    }
}
