using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;

namespace FcrController.Broker;

/// <summary>
/// Gives MQTTnet a stream that is ready. Its own TLS cannot send a certificate's intermediates. Its own socket has buffers fixed at
/// 8 KiB, and a burst of messages then shrinks TCP's window until the broker sends only a few kilobytes every 200 ms.
/// </summary>
internal sealed class BrokerTransport(MqttSettings settings, BrokerCredentials credentials) : IMqttClientStreamProvider
{
    public async Task<Stream> ConnectAsync(EndPoint brokerEndPoint, CancellationToken cancellationToken)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        SslStream? encrypted = null;
        try
        {
            await socket.ConnectAsync(brokerEndPoint, cancellationToken);
            var plain = new NetworkStream(socket, ownsSocket: true);
            if (!settings.Tls)
            {
                return plain;
            }

            encrypted = new SslStream(plain);
            await encrypted.AuthenticateAsClientAsync(Options(), cancellationToken);
            return encrypted;
        }
        catch
        {
            encrypted?.Dispose();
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
            TargetHost = settings.Host,
            CertificateChainPolicy = trust,
            ClientCertificateContext = credentials.Identity?.ReadNewest(),

            // A resumed session would go on under the certificate of before a renewal.
            AllowTlsResume = false,
        };
    }
}
