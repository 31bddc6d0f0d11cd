using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using FcrController.CommandLine;
using FcrController.Secrets;

namespace FcrController.Web.Client;

/// <summary>Where a running program listens, and what it takes to be let in and to trust it.</summary>
internal sealed record ApiAddress(Uri Url)
{
    public string? TokenFile { get; init; }

    /// <summary>PEM: the server's own certificate, or an authority that signed it. Without one the system's authorities decide.</summary>
    public string? TrustedFile { get; init; }

    /// <summary>The token is not even read for a read, so that a user who may not see it can still look.</summary>
    public bool ReadsAreFree { get; init; }

    /// <summary>The program that runs on this machine with these settings.</summary>
    public static ApiAddress Of(WebSettings web, string settingsFile) => web.Listen.Port == 0
        ? throw BadInputException.In(settingsFile, "this command needs a fixed port in [web] listen, or --url.")
        : new ApiAddress(WebServer.AddressOf(web.Listen, web.Tls is not null))
        {
            TokenFile = web.TokenFile,
            TrustedFile = web.Tls?.Certificate,
            ReadsAreFree = web.OnLoopback,
        };

    public static ApiAddress Of(string url)
    {
        // The error does not repeat the text, in case it holds a password.
        if (!Uri.TryCreate(url.EndsWith('/') ? url : url + "/", UriKind.Absolute, out var parsed)
            || parsed is not { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" })
        {
            throw new BadInputException("--url is http://host:port or https://host:port. The token goes in --token-file.");
        }

        return new ApiAddress(parsed);
    }

    public string? Token(bool needed) => TokenFile is not null && (needed || !ReadsAreFree) ? SecretFiles.Token(TokenFile) : null;

    public RemoteCertificateValidationCallback? CertificateCheck()
    {
        if (TrustedFile is null)
        {
            return null;
        }

        var trusted = SecretFiles.Certificates(TrustedFile, "the file");
        return (_, shown, chain, problems) => shown is X509Certificate2 certificate
            && (trusted[0].RawData.AsSpan().SequenceEqual(certificate.RawData) || IsSignedBy(trusted, certificate, chain, problems));
    }

    /// <summary>Only the very certificate that was named is trusted under any host name. Another needs the right name.</summary>
    private static bool IsSignedBy(X509Certificate2Collection trusted, X509Certificate2 shown, X509Chain? chain, SslPolicyErrors problems)
    {
        if (chain is null || problems.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch))
        {
            return false;
        }

        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(trusted);
        return chain.Build(shown);
    }
}
