using System.Net;
using System.Net.Sockets;
using FcrController.Journal.Events;
using FcrController.TestSupport;
using FcrController.Web.ModbusTcp;

namespace FcrController.Telemetry.Tests;

public sealed class ModbusTests
{
    private readonly int port = Loopback.FreePort();

    [Fact]
    public async Task Mbpoll_reads_the_signals_cannot_write_and_sees_stale_as_missing()
    {
        await using var site = await StartAsync();
        await site.RecordStepsAsync(0, 3);

        Assert.Equal(["1", "3"], await ReadAsync("4", 0, 2));
        Assert.Equal(["-399123", "100000", "855000"], await ReadAsync("3:int", 2, 3));
        Assert.Equal(["1", "4500", "49900"], await ReadAsync("4", 8, 3));
        Assert.Contains("Illegal data address", (await PollAsync("-r", "10", "-c", "2", "127.0.0.1")).Error);
        Assert.Contains("Illegal function", (await PollAsync("-r", "8", "127.0.0.1", "0")).Error);

        site.Pass(TimeSpan.FromSeconds(6));

        Assert.Equal(["-2147483648", "-2147483648", "-2147483648"], await ReadAsync("4:int", 2, 3));
        Assert.Equal(["65535", "65535", "65535"], await ReadAsync("4", 8, 3));
    }

    [Fact]
    public async Task Silent_clients_give_way_to_one_that_asks()
    {
        await using var site = await StartAsync();
        var silent = Enumerable.Range(0, ModbusTcpServer.MostClients).Select(_ => new TcpClient("127.0.0.1", port)).ToList();

        Assert.Equal(["1"], await ReadAsync("4", 0, 1));

        Assert.Single(silent, client => client.Client.Poll(0, SelectMode.SelectRead));
        silent.ForEach(client => client.Dispose());
    }

    /// <summary>The port is in use at first.</summary>
    private async Task<RunningSite> StartAsync()
    {
        using var other = new TcpListener(IPAddress.Loopback, port);
        other.Start();
        var site = new RunningSite($"[modbus_server]\nlisten = '127.0.0.1:{port}'").Start();
        await site.AlarmAsync(OwnAlarm.ModbusPort);
        other.Stop();
        await site.AlarmAsync(OwnAlarm.ModbusPort, active: false);
        return site;
    }

    private Task<CommandOutcome> PollAsync(params string[] args) =>
        ChildProcess.RunAsync("mbpoll", ["-1", "-0", "-o", "10", "-p", $"{port}", .. args]);

    private async Task<string[]> ReadAsync(string type, int first, int count) =>
    [
        .. (await PollAsync("-B", "-t", type, "-r", $"{first}", "-c", $"{count}", "127.0.0.1")).Output.Split('\n')
            .Where(line => line.StartsWith('[')).Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)[1]),
    ];
}
