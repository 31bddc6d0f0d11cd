using System.Runtime.InteropServices;
using FcrController.Tables.Recordings;
using Microsoft.Win32.SafeHandles;

namespace FcrController.Studies.Files;

/// <summary>
/// Samples in a temporary file, at four bytes each, so that recordings are parsed once and replayed by many threads in bounded memory.
/// </summary>
internal sealed class SampleSpool : IDisposable
{
    private const int BlockSamples = 4096;
    private const short Lost = short.MinValue;

    private readonly SafeFileHandle file;
    private readonly Packed[] pending = new Packed[BlockSamples];
    private long length;

    public SampleSpool()
    {
        // Unlinked at once, so that not even a killed process leaves it behind.
        var path = Path.GetTempFileName();
        file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
    }

    public void Add(ReadOnlySpan<Sample> samples)
    {
        while (!samples.IsEmpty)
        {
            // A block ends where a step is too long to pack.
            var (count, previousMs) = (0, samples[0].UnixMs);
            for (; count < Math.Min(samples.Length, BlockSamples) && samples[count].UnixMs - previousMs <= ushort.MaxValue; count++)
            {
                var sample = samples[count];
                pending[count] = new((ushort)(sample.UnixMs - previousMs), sample.IsMeterLost ? Lost : checked((short)sample.DeviationMhz));
                previousMs = sample.UnixMs;
            }

            Append([samples[0].UnixMs, count]);
            Append<Packed>(pending.AsSpan(0, count));
            samples = samples[count..];
        }
    }

    /// <summary>Each block is valid until the next is asked for.</summary>
    public IEnumerable<ArraySegment<Sample>> Blocks()
    {
        var (header, packed, samples) = (new long[2], new Packed[BlockSamples], new Sample[BlockSamples]);
        for (long offset = 0; offset < length;)
        {
            offset += Read<long>(header, offset);
            var (ms, count) = (header[0], (int)header[1]);
            offset += Read(packed.AsSpan(0, count), offset);
            for (var index = 0; index < count; index++)
            {
                ms += packed[index].StepMs;
                samples[index] = new Sample(ms, packed[index].Mhz == Lost ? Sample.NoReading : packed[index].Mhz);
            }

            yield return new ArraySegment<Sample>(samples, 0, count);
        }
    }

    public void Dispose() => file.Dispose();

    private void Append<T>(ReadOnlySpan<T> values)
        where T : struct
    {
        var bytes = MemoryMarshal.AsBytes(values);
        RandomAccess.Write(file, bytes, length);
        length += bytes.Length;
    }

    private int Read<T>(Span<T> values, long offset)
        where T : struct
    {
        var bytes = MemoryMarshal.AsBytes(values);
        return RandomAccess.Read(file, bytes, offset) == bytes.Length
            ? bytes.Length
            : throw new IOException("A temporary file was cut short.");
    }

    private readonly record struct Packed(ushort StepMs, short Mhz);
}
