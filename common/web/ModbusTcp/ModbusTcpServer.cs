using System.Net;
using System.Net.Sockets;
using FcrController.Journal.Events;
using FcrController.Site.Modbus;
using FcrController.Web.Network;
using Microsoft.Extensions.Logging;

namespace FcrController.Web.ModbusTcp;

/// <summary>The Modbus TCP server for the remote terminal unit (RTU) that talks to Elia.</summary>
internal sealed class ModbusTcpServer(IRegisterBank registers, ActiveAlarms alarms, EventLog events)
{
    public const int MostClients = 8;

    private readonly Pace requests = new(perSecond: 40, burst: 200);

    public async Task RunAsync(IPEndPoint address, CancellationToken stopping)
    {
        using var port = await ListeningPort.OpenAsync(address, new Pace(10, 50), alarms, OwnAlarm.ModbusPort, stopping);
        events.Say(LogLevel.Information, $"Modbus server at {port.Address}.");
        List<Client> clients = [];
        while (true)
        {
            var client = new Client(await port.AcceptAsync(stopping));
            clients.RemoveAll(other => other.Serving.IsCompleted);

            // An RTU that reboots leaves its old connection behind, so the quietest gives way rather than the newest.
            if (clients.Count == MostClients && clients.MinBy(other => other.AskedAtMs) is { } quietest)
            {
                quietest.Socket.Dispose();
                clients.Remove(quietest);
            }

            client.Serving = ServeAsync(client, stopping);
            clients.Add(client);
        }
    }

    private async Task ServeAsync(Client client, CancellationToken stopping)
    {
        await Task.Yield();
        using var socket = client.Socket;
        var framing = new TcpFraming();
        var server = new ModbusServer(framing, registers);
        try
        {
            var state = FrameState.Partial;
            while (state != FrameState.Broken
                && await socket.ReceiveAsync(framing.Incoming.AsMemory(framing.Count, framing.Wanted), stopping) is > 0 and var count)
            {
                state = framing.Advance(count);
                if (state == FrameState.Complete)
                {
                    client.AskedAtMs = Environment.TickCount64;
                    await requests.WaitAsync(1, stopping);
                    await socket.SendAsync(framing.Outgoing.AsMemory(0, server.Answer()), stopping);
                }
            }
        }
        catch (Exception problem) when (problem is SocketException or ObjectDisposedException or OperationCanceledException)
        {
            // The client left or gave way, or the program is stopping.
        }
    }

    private sealed class Client(Socket socket)
    {
        public Socket Socket => socket;

        public Task Serving { get; set; } = Task.CompletedTask;

        /// <summary>0 until its first request, so that connections which ask nothing cannot push the RTU out.</summary>
        public long AskedAtMs { get; set; }
    }
}
