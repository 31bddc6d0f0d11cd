using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using FcrController.Secrets;

namespace FcrController.Broker;

/// <summary>The secrets that [mqtt] names. Each new connection uses the newest.</summary>
internal sealed record BrokerCredentials(
    Renewable<string>? Password, Renewable<X509Certificate2Collection>? Authorities, Renewable<SslStreamCertificateContext>? Identity)
{
    /// <summary>Throws if one cannot be read.</summary>
    public static BrokerCredentials Read(MqttSettings settings) => new(
        settings.PasswordFile is { } password ? new(() => SecretFiles.Password(password), password) : null,
        settings.CaFile is { } authorities ? new(() => SecretFiles.Certificates(authorities, "ca_file"), authorities) : null,
        settings.Client is { } files ? SecretFiles.Identity(files) : null);
}
