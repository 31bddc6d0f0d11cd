using System.Diagnostics;
using System.Net.Sockets;
using FcrController.Bench;
using FcrController.Bench.Devices;
using FcrController.Bench.Wires;
using FcrController.Site.Modbus;

namespace FcrController.ReactionBenchmark;

/// <summary>
/// Sends each telegram to fcrd and, half a period later, to socat. One thread does it all, so both are timed alike:
/// from just before the last byte is written until the socket is readable with the answer.
/// </summary>
internal sealed class Race
{
    private const double WarmUpSeconds = 5;
    private const double LostAfterMs = 2_000;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly byte[] sink = new byte[256];
    private readonly SetUp setUp;
    private readonly BenchSite bench;
    private readonly ModbusEndpoint endpoint;
    private readonly ModbusServer server;
    private readonly double periodMs;

    public Race(SetUp setUp, double rate)
    {
        this.setUp = setUp;
        periodMs = 1_000 / rate;
        bench = new BenchSite(setUp.Site.Site, setUp.Site.Model, socPercent: 50, seed: 1);
        endpoint = new ModbusEndpoint([.. bench.Devices.OfType<RegisterDevice>()]);
        server = endpoint.NewServer();
    }

    private double NowMs => clock.Elapsed.TotalMilliseconds;

    public Figures Run(double seconds)
    {
        var meter = bench.Devices.OfType<TelegramSender>().Single();
        Figures? figures = null;
        for (var n = 0; n * periodMs < (WarmUpSeconds + seconds) * 1_000; n++)
        {
            if (figures == null && n * periodMs >= WarmUpSeconds * 1_000)
            {
                setUp.BeginLoad(seconds);
                figures = new Figures(setUp.Controller);
            }

            // Each differs from the last, so only the right write can answer it.
            var deviationMhz = bench.Grid.DeviationMhz = (n % 2 == 0 ? 1 : -1) * (11 + (n % 30));
            Serve(n * periodMs, () => false);
            var telegram = meter.Next(DateTime.UtcNow);
            var sentMs = Send(setUp.MeterLine, telegram);
            var reactionMs = Serve(
                sentMs + (figures == null ? periodMs / 4 : LostAfterMs), () => bench.Plants[0].SetpointW == 5_000 * deviationMhz) - sentMs;

            if (figures != null && reactionMs >= LostAfterMs - 1)
            {
                throw new IOException($"fcrd did not answer telegram {n}.");
            }

            Serve((n + 0.5) * periodMs, () => false);
            var socatMs = TimeSocat(telegram);
            figures?.Add(reactionMs, socatMs);
        }

        return figures!;
    }

    /// <summary>All but the last byte go first and have time to be read, as on a serial line.</summary>
    private double Send(PseudoTerminal line, byte[] telegram)
    {
        line.Send(telegram, telegram.Length - 1);
        Serve(NowMs + 3, () => false);
        if (line == setUp.SocatLine)
        {
            for (var left = telegram.Length - 1; left > 0; left -= setUp.Socat.Receive(sink))
            {
            }
        }

        byte[] last = [telegram[^1]];
        var sentMs = NowMs;
        line.Send(last, 1);
        return sentMs;
    }

    private double TimeSocat(byte[] telegram)
    {
        var sentMs = Send(setUp.SocatLine, telegram);
        setUp.Socat.Poll(TimeSpan.FromMilliseconds(LostAfterMs), SelectMode.SelectRead);
        var arrivedMs = NowMs;
        setUp.Socat.Receive(sink);
        return arrivedMs - sentMs;
    }

    /// <summary>Plays the inverter. Returns when the request came that made the condition true, or the time limit.</summary>
    private double Serve(double untilMs, Func<bool> condition)
    {
        var framing = server.Framing;
        while (NowMs < untilMs && setUp.Modbus.Poll(TimeSpan.FromMilliseconds(Math.Max(untilMs - NowMs, 1)), SelectMode.SelectRead))
        {
            var arrivedMs = NowMs;
            var count = setUp.Modbus.Receive(framing.Incoming.AsSpan(framing.Count));
            if (framing.Advance(count > 0 ? count : throw new IOException("fcrd closed its connection.")) == FrameState.Complete)
            {
                bench.AdvanceTo((long)arrivedMs);
                setUp.Modbus.Send(framing.Outgoing, endpoint.Answer(server).Length, SocketFlags.None);
                if (condition())
                {
                    return arrivedMs;
                }
            }
        }

        return untilMs;
    }
}
