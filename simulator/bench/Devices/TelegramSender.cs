using System.Globalization;
using System.Text.Unicode;
using FcrController.Bench.Faults;
using FcrController.Site.Settings;

namespace FcrController.Bench.Devices;

/// <summary>A Meinberg or Arbiter meter, and the serial device server in which its telegrams may wait.</summary>
internal sealed class TelegramSender(string subject, MeterSettings settings, Grid grid) : BenchDevice(subject, settings.Link!, grid)
{
    private const int WidestFieldMs = 99_999;
    private const int WidestFieldMhz = 9_999;
    private const int LongestWaitMs = 22_000;
    private const int BufferedTelegrams = 64;

    /// <summary>A backlog leaves at this many times the meter's pace.</summary>
    private const int CatchUpPace = 3;

    private static readonly TimeSpan WrongClock = TimeSpan.FromHours(-3);

    private readonly Queue<Telegram> backlog = new();
    private Telegram? last;
    private long behindSinceMs;
    private int sent;

    /// <summary>Meinberg's short telegram in place of the standard one.</summary>
    public bool Short { get; set; }

    /// <summary>How much its clock gains on the true time.</summary>
    public double ClockDriftPpm { get; set; }

    /// <summary>Telegrams are still waiting, although the fault that held them up may have ended.</summary>
    public bool IsBehind => backlog.Count > 0;

    /// <summary>The reading in the last telegram that went on the line.</summary>
    public int SentMhz { get; private set; }

    public override FaultSet Repertoire => LinkFaults | FrequencyFaults
        | FaultSet.Of(Fault.Noise, Fault.ClockOff, Fault.LateTelegrams, Fault.FallingBehind, Fault.OldBuffer)
        | (settings.Protocol == MeterProtocol.Meinberg && !Short ? FaultSet.Of(Fault.Disagree) : default);

    private long WaitMs =>
        Has(Fault.OldBuffer) ? long.MaxValue
        : Has(Fault.LateTelegrams) ? LongestWaitMs
        : Has(Fault.FallingBehind) ? Math.Min((Grid.NowMs - behindSinceMs) / 5, LongestWaitMs)
        : 0;

    /// <summary>Measures, and returns the bytes that go on the line now.</summary>
    public byte[] Next(DateTime utc)
    {
        if (!Has(Fault.Frozen) || last == null)
        {
            var deviationMhz = Math.Clamp(MeasureMhz(), -WidestFieldMhz, WidestFieldMhz);
            last = new Telegram(Compose(ClockAt(utc), deviationMhz), deviationMhz, Grid.NowMs);
        }

        if (!Has(Fault.Silent) && !(Has(Fault.OldBuffer) && backlog.Count >= BufferedTelegrams))
        {
            backlog.Enqueue(last.Value with { MadeMs = Grid.NowMs });
        }

        byte[] bytes = [];
        for (var count = 0; count < CatchUpPace && backlog.TryPeek(out var next) && Grid.NowMs - next.MadeMs >= WaitMs; count++)
        {
            SentMhz = backlog.Dequeue().DeviationMhz;
            var line = Has(Fault.Noise) ? WithNoise(next.Bytes) : next.Bytes;
            bytes = count == 0 ? line : [.. bytes, .. line];
        }

        return Has(Fault.Silent) ? [] : bytes;
    }

    protected override void FaultChanged(Fault fault)
    {
        if (fault == Fault.FallingBehind)
        {
            behindSinceMs = Grid.NowMs;
        }
    }

    private static (char Sign, int Whole, int Thousandths) Split(int thousandths) =>
        (thousandths < 0 ? '-' : '+', Math.Abs(thousandths) / 1_000, Math.Abs(thousandths) % 1_000);

    private DateTime ClockAt(DateTime utc) =>
        utc.AddMilliseconds(Grid.NowMs * ClockDriftPpm / 1e6) + (Has(Fault.ClockOff) ? WrongClock : TimeSpan.Zero);

    private byte[] Compose(DateTime clock, int deviationMhz)
    {
        var aheadMs = (int)(Grid.TimeDeviationMs % WidestFieldMs);
        var (td, fd, f) = (Split(aheadMs), Split(deviationMhz), Split(50_000 + deviationMhz + (Has(Fault.Disagree) ? 100 : 0)));
        var mains = clock.AddMilliseconds(aheadMs - clock.Millisecond);
        var culture = CultureInfo.InvariantCulture;
        Span<byte> line = stackalloc byte[80];
        int length;
        if (settings.Protocol == MeterProtocol.Arbiter)
        {
            Utf8.TryWrite(
                line,
                culture,
                $"\u0001{clock.DayOfYear:D3}:{clock.Hour:D2}:{clock.Minute:D2}:{clock.Second:D2} "
                + $"T{td.Sign}{td.Whole:D2}.{td.Thousandths:D3}F{fd.Sign}{fd.Whole}.{fd.Thousandths:D3}\r\n",
                out length);
        }
        else if (Short)
        {
            Utf8.TryWrite(
                line,
                culture,
                $"FD:{fd.Sign}{fd.Whole:D2}.{fd.Thousandths:D3} TD:{td.Sign}{td.Whole:D2}.{td.Thousandths:D3}\r\n",
                out length);
        }
        else
        {
            Utf8.TryWrite(
                line,
                culture,
                $"F:{f.Whole:D2}.{f.Thousandths:D3} FD:{fd.Sign}{fd.Whole:D2}.{fd.Thousandths:D3} "
                + $"REF:{clock.Hour:D2}:{clock.Minute:D2}:{clock.Second:D2} "
                + $"PLT:{mains.Hour:D2}:{mains.Minute:D2}:{mains.Second:D2}.{mains.Millisecond:D3} "
                + $"TD:{td.Sign}{td.Whole:D2}.{td.Thousandths:D3}\r\n",
                out length);
        }

        return line[..length].ToArray();
    }

    private byte[] WithNoise(byte[] telegram)
    {
        var noise = new byte[Grid.Random.Next(1, 200)];
        Grid.Random.NextBytes(noise);
        byte[] bytes = [.. noise, .. telegram];
        if (++sent % 3 == 0)
        {
            bytes[noise.Length + Grid.Random.Next(telegram.Length - 2)] |= 0x80;
        }

        return bytes;
    }

    private readonly record struct Telegram(byte[] Bytes, int DeviationMhz, long MadeMs);
}
