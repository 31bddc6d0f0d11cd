using FcrController.Secrets;
using FcrController.Toml;

namespace FcrController.Broker;

/// <summary>[mqtt].</summary>
internal sealed record MqttSettings(string Host, int Port, bool Tls, string Topic, string ClientId)
{
    public bool Version5 { get; private init; }

    public bool TakesCommands { get; private init; }

    /// <summary>Each frequency sample is published, for small units nearby that have no meter.</summary>
    public bool SharesFrequency { get; private init; }

    public string? Username { get; private init; }

    public string? PasswordFile { get; private init; }

    public string? CaFile { get; private init; }

    public CertificateFiles? Client { get; private init; }

    /// <param name="usualTopic">Null if the table must name one.</param>
    /// <param name="program">The start of the usual client id.</param>
    public static MqttSettings Read(TomlTable table, string? usualTopic, string program)
    {
        table.Allow(
            "url", "topic", "client_id", "version", "commands", "username", "password_file", "ca_file", "certificate_file", "key_file",
            "share_frequency");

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

        var topic = ReadTopic(table, usualTopic);
        var clientId = table.Text("client_id", $"{program}-{topic.Replace('/', '-')}");
        return new MqttSettings(url.IdnHost, url.Port > 0 ? url.Port : tls ? 8883 : 1883, tls, topic, clientId)
        {
            Version5 = table.Choice("version", "5", ("5", true), ("3.1.1", false)),
            TakesCommands = table.Flag("commands", false),
            SharesFrequency = table.Flag("share_frequency", false),
            Username = table.OptionalText("username"),
            PasswordFile = table.OptionalPath("password_file"),
            CaFile = table.OptionalPath("ca_file"),
            Client = CertificateFiles.Read(table),
        };
    }

    /// <summary>The key "topic", under which a site or a pool has its subtopics.</summary>
    /// <param name="usual">Null if the table must name one.</param>
    public static string ReadTopic(TomlTable table, string? usual)
    {
        var topic = table.Text("topic", usual);
        return topic.AsSpan().ContainsAny('+', '#') || topic[0] == '$' || topic[^1] == '/'
            ? throw table.Error("topic", "topic cannot hold + or #, start with $ or end with /.")
            : topic;
    }

    /// <summary>"Old Quarry" gives fcr/old-quarry.</summary>
    public static string? TopicFor(string? name)
    {
        var words = string.Concat((name ?? "").Select(letter => char.IsLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words.Length == 0 ? null : "fcr/" + string.Join('-', words);
    }

    public IEnumerable<string> Warnings()
    {
        if (!Version5)
        {
            yield return "MQTT 3.1.1 cannot say that the broker's access rules deny a topic: such messages are lost, with no alarm. "
                + "Use version = \"5\", or check with a subscriber that every topic arrives.";
        }
    }
}
