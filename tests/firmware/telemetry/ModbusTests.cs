using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using FcrController.Core.EliaTests;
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
        Assert.Contains("Illegal data address", (await PollAsync("-r", "23", "-c", "2", "127.0.0.1")).Error);
        Assert.Contains("Illegal function", (await PollAsync("-r", "8", "127.0.0.1", "0")).Error);

        site.Pass(TimeSpan.FromSeconds(6));

        Assert.Equal(["-2147483648", "-2147483648", "-2147483648"], await ReadAsync("4:int", 2, 3));
        Assert.Equal(["65535", "65535", "65535"], await ReadAsync("4", 8, 3));
    }

    [Fact]
    public async Task The_baseline_is_served_and_a_test_request_is_mirrored_there_and_in_the_status()
    {
        await using var site = await StartAsync();
        await site.RecordAsync(Records.Step(0) with { BaselineW = 350_000, TestPhase = TestPhase.Waiting });
        Assert.Equal(["350000", "1250000"], await ReadAsync("4:int", 11, 2));
        Assert.Equal(["0", "0"], await ReadAsync("4", 15, 2));
        var signal = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        var start = signal.AddHours(1);

        await site.SendAsync(
            "POST", "/api/tests", JsonSerializer.Serialize(new { kind = "energy", signal, start, mw = 0.7, direction = "down" }));

        Assert.Equal(["2", "2", "1"], await ReadAsync("4", 15, 3));
        Assert.Equal(
            ["700000", $"{(int)signal.ToUnixTimeSeconds()}", $"{(int)start.ToUnixTimeSeconds()}"], await ReadAsync("4:int", 18, 3));
        var status = await site.StatusAsync();
        Assert.Equal(("0.35", "energy", "down"), (status.Text("baseline_mw"), status.Text("test.kind"), status.Text("test.direction")));
        Assert.Equal(start.AddSeconds(60 + 1500), status.GetProperty("test").GetProperty("end").GetDateTimeOffset());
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
