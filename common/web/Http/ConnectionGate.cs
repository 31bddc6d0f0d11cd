using System.Collections.Concurrent;
using System.Net;
using FcrController.Web.Network;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;

namespace FcrController.Web.Http;

/// <summary>
/// Accepts a connection only when there is a place for it. Kestrel's own limit accepts and then closes, as fast as a client
/// can connect; here the others wait in the kernel, in order, at no cost.
/// </summary>
internal sealed class ConnectionGate(ListeningPort port) : IConnectionListenerFactory, IConnectionListener
{
    public const int MostConnections = 32;
    public const int BufferBytes = 32 * 1024;

    /// <summary>While all places are taken, a connection that asks nothing for this long loses its own.</summary>
    private const int LongestIdleMs = 1_500;
    private const int LookAgainMs = 250;

    private readonly ConcurrentDictionary<string, Place> places = new();
    private readonly CancellationTokenSource closing = new();
    private readonly SocketConnectionContextFactory connections = new(
        new SocketConnectionFactoryOptions { IOQueueCount = 1, MaxReadBufferSize = BufferBytes, MaxWriteBufferSize = BufferBytes },
        NullLogger.Instance);

    private volatile bool crowded;

    public EndPoint EndPoint => port.Address;

    /// <summary>No connection is then kept alive, so that those who wait get their turn.</summary>
    public bool IsFull => crowded;

    public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) => new(this);

    public async ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default)
    {
        try
        {
            while (crowded = places.Count >= MostConnections)
            {
                foreach (var idle in places.Values.Where(place => place.IdleSinceMs < Environment.TickCount64 - LongestIdleMs))
                {
                    idle.Connection.Abort();
                }

                await Task.Delay(LookAgainMs, closing.Token);
            }

            var connection = connections.Create(await port.AcceptAsync(closing.Token));
            places[connection.ConnectionId] = new Place(connection);
            return connection;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    public void SetBusy(string connectionId, bool busy)
    {
        if (places.TryGetValue(connectionId, out var place))
        {
            place.IdleSinceMs = busy ? long.MaxValue : Environment.TickCount64;
        }
    }

    public ConnectionDelegate FreePlaceAfter(ConnectionDelegate serve) => async connection =>
    {
        try
        {
            await serve(connection);
        }
        finally
        {
            places.TryRemove(connection.ConnectionId, out _);
        }
    };

    public async ValueTask UnbindAsync(CancellationToken cancellationToken = default) => await closing.CancelAsync();

    public ValueTask DisposeAsync()
    {
        connections.Dispose();
        closing.Dispose();
        return ValueTask.CompletedTask;
    }

    private sealed class Place(ConnectionContext connection)
    {
        public ConnectionContext Connection => connection;

        public long IdleSinceMs { get; set; } = Environment.TickCount64;
    }
}
