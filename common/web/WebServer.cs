using System.Net;
using System.Net.Security;
using FcrController.Journal.Events;
using FcrController.Site.Messages;
using FcrController.Web.Http;
using FcrController.Web.Network;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace FcrController.Web;

/// <summary>Kestrel, with every buffer, wait and count bounded.</summary>
internal sealed class WebServer(WebSettings settings, WebCredentials credentials, ActiveAlarms alarms, EventLog events)
{
    private readonly Access access = new(settings, credentials.Token);
    private readonly TaskCompletionSource<Uri> address = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task<Uri> Address => address.Task;

    /// <summary>Requests refused for their token or Host header.</summary>
    public long Refusals => access.Refusals;

    /// <summary>How long a command's body may take to arrive.</summary>
    public TimeSpan BodyPatience { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Where a client on this machine finds a server that listens there.</summary>
    public static Uri AddressOf(IPEndPoint listen, bool tls)
    {
        var everywhere = listen.Address.Equals(IPAddress.Any) || listen.Address.Equals(IPAddress.IPv6Any);
        return new Uri($"{(tls ? "https" : "http")}://{(everywhere ? new IPEndPoint(IPAddress.Loopback, listen.Port) : listen)}/");
    }

    public async Task RunAsync(IReadOnlyList<Route> routes, CancellationToken stopping)
    {
        // A TLS handshake costs many times what a request does.
        var pace = new Pace(perSecond: settings.Tls is null ? 50 : 4, burst: 100);
        using var port = await ListeningPort.OpenAsync(settings.Listen, pace, alarms, OwnAlarm.WebPort, stopping);
        await using var gate = new ConnectionGate(port);
        using var commands = new BodyReader(BodyPatience);

        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Configure(kestrel, gate));
        builder.Services.RemoveAll<IConnectionListenerFactory>().AddSingleton<IConnectionListenerFactory>(gate);
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        await using var app = builder.Build();
        app.Run(new Router(routes, access, gate, commands).AnswerAsync);
        await app.StartAsync(stopping);

        address.SetResult(AddressOf(port.Address, settings.Tls is not null));
        events.Say(LogLevel.Information, $"Live page and API at {await Address}");
        if (!settings.OnLoopback && settings.Tls is null)
        {
            events.Say(LogLevel.Warning, "The token travels unencrypted. Give [web] a certificate_file unless the network is private.");
        }

        await Task.Delay(Timeout.Infinite, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await app.StopAsync(patience.Token);
    }

    private void Configure(KestrelServerOptions kestrel, ConnectionGate gate)
    {
        kestrel.AddServerHeader = false;

        // Up to here a refused body is read and thrown away, so that its sender gets the 413 and not a broken pipe.
        kestrel.Limits.MaxRequestBodySize = 32 * CommandMessage.MostBytes;
        kestrel.Limits.MaxRequestLineSize = 2 * 1024;
        kestrel.Limits.MaxRequestHeadersTotalSize = 16 * 1024;
        kestrel.Limits.MaxRequestBufferSize = ConnectionGate.BufferBytes;
        kestrel.Limits.MaxResponseBufferSize = ConnectionGate.BufferBytes;
        kestrel.Limits.KeepAliveTimeout = TimeSpan.FromSeconds(5);
        kestrel.Limits.RequestHeadersTimeout = TimeSpan.FromSeconds(5);
        kestrel.Listen(settings.Listen, listen =>
        {
            listen.Protocols = HttpProtocols.Http1;
            listen.Use(gate.FreePlaceAfter);
            if (credentials.Identity is { } identity)
            {
                listen.UseHttps(new TlsHandshakeCallbackOptions
                {
                    OnConnection = _ => new(new SslServerAuthenticationOptions { ServerCertificateContext = identity.ReadNewest() }),
                });
            }
        });
    }

    /// <summary>Signals are for the program's own host, which stops its parts in order.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
