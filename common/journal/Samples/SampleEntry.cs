using FcrController.Journal.Storage;
using FcrController.Site.Ports;

namespace FcrController.Journal.Samples;

/// <summary>One reading or write, as <see cref="ISampleListener"/> hears it.</summary>
internal readonly record struct Sample(long UtcMs, SampleKind Kind, int Number, int Value);

/// <summary>
/// The samples of about one Time Step. Each is three packed numbers: the change of time, the source, the change of value.
/// </summary>
internal sealed class SampleEntry(long utcMs, byte[] packed) : Entry
{
    private const int KindBits = 3;

    /// <summary>Of the first sample.</summary>
    public long UtcMs => utcMs;

    public byte[] Blob => packed;

    public override int Bytes => 64 + packed.Length;

    public override int MostWaitingBytes => 1024 * 1024;

    public static SampleEntry Of(IReadOnlyList<Sample> samples)
    {
        List<byte> bytes = [];
        Dictionary<long, int> lastValues = [];
        var lastMs = samples[0].UtcMs;
        foreach (var sample in samples)
        {
            long source = (sample.Number << KindBits) | (int)sample.Kind;
            Packed.Write(bytes, sample.UtcMs - lastMs);
            Packed.Write(bytes, source);
            Packed.Write(bytes, (long)sample.Value - lastValues.GetValueOrDefault(source));
            (lastMs, lastValues[source]) = (sample.UtcMs, sample.Value);
        }

        return new SampleEntry(samples[0].UtcMs, [.. bytes]);
    }

    public List<Sample> Unpack()
    {
        List<Sample> samples = [];
        Dictionary<long, int> lastValues = [];
        var lastMs = utcMs;
        for (ReadOnlySpan<byte> rest = packed; !rest.IsEmpty;)
        {
            lastMs += Packed.Take(ref rest);
            var source = Packed.Take(ref rest);
            lastValues[source] = (int)(lastValues.GetValueOrDefault(source) + Packed.Take(ref rest));
            samples.Add(new Sample(lastMs, (SampleKind)(source & ((1 << KindBits) - 1)), (int)(source >> KindBits), lastValues[source]));
        }

        return samples;
    }
}
