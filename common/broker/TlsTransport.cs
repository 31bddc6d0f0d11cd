using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;

namespace FcrController.Broker;

/// <summary>Gives MQTTnet a stream that is already encrypted, because its own TLS cannot send a certificate's intermediates.</summary>
internal sealed class TlsTransport(string host, BrokerCredentials credentials) : IMqttClientStreamProvider
{
    public async Task<Stream> ConnectAsync(EndPoint brokerEndPoint, CancellationToken cancellationToken)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        SslStream? stream = null;
        try
        {
            await socket.ConnectAsync(brokerEndPoint, cancellationToken);
            stream = new SslStream(new NetworkStream(socket, ownsSocket: true));
            await stream.AuthenticateAsClientAsync(Options(), cancellationToken);
            return stream;
        }
        catch
        {
            stream?.Dispose();
            socket.Dispose();
            throw;
        }
    }

    private SslClientAuthenticationOptions Options()
    {
        // A site's network seldom reaches a revocation list, and a private authority seldom has one.
        var trust = new X509ChainPolicy { RevocationMode = X509RevocationMode.NoCheck };
        if (credentials.Authorities is { } authorities)
        {
            trust.TrustMode = X509ChainTrustMode.CustomRootTrust;
            trust.CustomTrustStore.AddRange(authorities.ReadNewest());
        }

        return new SslClientAuthenticationOptions
        {
            TargetHost = host,
            CertificateChainPolicy = trust,
            ClientCertificateContext = credentials.Identity?.ReadNewest(),

            // A resumed session would go on under the certificate of before a renewal.
            AllowTlsResume = false,
        };
    }
}
