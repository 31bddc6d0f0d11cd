using System.Diagnostics;
using System.Runtime.InteropServices;
using FcrController.Tables.Recordings;
using FcrController.TestSupport;

namespace FcrController.Studies.Tests;

/// <summary>The measured frequency of 2025, a sample a second from the Brussels New Year.</summary>
internal sealed class MeasuredYear
{
    private static readonly long FirstMs = new DateTimeOffset(2024, 12, 31, 23, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();

    /// <summary>The file holds one little-endian count of 0.1 mHz for each second.</summary>
    private readonly short[] tenthsOfMhz;

    public MeasuredYear(int days)
    {
        var start = new ProcessStartInfo("xz", ["-dc", Repository.Recording("2025.i16.xz")]) { RedirectStandardOutput = true };
        using var xz = Process.Start(start)!;
        tenthsOfMhz = new short[days * 86_400];
        xz.StandardOutput.BaseStream.ReadExactly(MemoryMarshal.AsBytes(tenthsOfMhz.AsSpan()));
        xz.Kill();
    }

    public IEnumerable<Sample> Samples =>
        tenthsOfMhz.Select((tenths, second) => new Sample(FirstMs + (1000L * second), (tenths + (5 * Math.Sign(tenths))) / 10));
}
