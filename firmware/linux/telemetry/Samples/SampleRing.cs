using FcrController.Journal.Samples;
using FcrController.Site.Ports;

namespace FcrController.Telemetry.Samples;

/// <summary>Carries samples from the control thread, which neither waits nor allocates here, to the one task that takes them.</summary>
internal sealed class SampleRing(IClock clock) : ISampleListener
{
    /// <summary>Several Time Steps of the fastest meter with four inverters.</summary>
    private const int Size = 8_192;

    private readonly (long MonotonicMs, int Value, byte Kind, byte Number)[] ring = new (long, int, byte, byte)[Size];
    private long written;
    private long taken;
    private long drops;

    public long Drops => Volatile.Read(ref drops);

    public void Noted(SampleKind kind, int number, long monotonicMs, int value)
    {
        if (written - Volatile.Read(ref taken) == Size)
        {
            Volatile.Write(ref drops, drops + 1);
            return;
        }

        ring[written % Size] = (monotonicMs, value, (byte)kind, (byte)number);
        Volatile.Write(ref written, written + 1);
    }

    /// <summary>Moves all that has come into the list.</summary>
    public void TakeInto(List<Sample> samples)
    {
        var offsetMs = clock.UtcMs - clock.MonotonicMs;
        var end = Volatile.Read(ref written);
        for (var place = taken; place < end; place++)
        {
            var (monotonicMs, value, kind, number) = ring[place % Size];
            samples.Add(new Sample(monotonicMs + offsetMs, (SampleKind)kind, number, value));
        }

        Volatile.Write(ref taken, end);
    }
}
