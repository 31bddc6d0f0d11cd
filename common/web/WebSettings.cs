using System.Net;
using System.Net.Security;
using FcrController.Secrets;
using FcrController.Toml;
using FcrController.Web.Network;

namespace FcrController.Web;

/// <summary>[web].</summary>
internal sealed record WebSettings(IPEndPoint Listen, string? TokenFile, CertificateFiles? Tls)
{
    public bool OnLoopback => IPAddress.IsLoopback(Listen.Address);

    public static WebSettings Read(TomlTable table, string usualListen)
    {
        table.Allow("listen", "token_file", "certificate_file", "key_file");
        var web = new WebSettings(ListenAddress.Read(table, usualListen), table.OptionalPath("token_file"), CertificateFiles.Read(table));
        return web.OnLoopback || web.TokenFile is not null
            ? web
            : throw table.Error("listen", "beyond loopback every request needs the token, so [web] needs token_file.");
    }
}

/// <summary>The secrets that [web] names.</summary>
internal sealed record WebCredentials(string? Token, Renewable<SslStreamCertificateContext>? Identity)
{
    /// <summary>Throws if one cannot be read.</summary>
    public static WebCredentials Read(WebSettings settings) => new(
        settings.TokenFile is { } path ? SecretFiles.Token(path) : null, settings.Tls is { } files ? SecretFiles.Identity(files) : null);
}
