using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FcrController.Tables.Recordings;

/// <summary>Gives a newest-first file from the bottom up. Its readings wait in a temporary file, so that memory stays constant.</summary>
internal sealed class ReversedFile : IDisposable
{
    private readonly FileStream waiting =
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);

    private long total;
    private long left;

    public double ShareGiven => total == 0 ? 1 : 1 - ((double)left / total);

    public void Take(RecordingFile file, int fileIndex, CancellationToken stop)
    {
        var block = new Reading[2048];
        for (var count = block.Length; count == block.Length; total = left += count)
        {
            stop.ThrowIfCancellationRequested();
            count = file.Read(block, fileIndex);
            waiting.Write(MemoryMarshal.AsBytes(block.AsSpan(0, count)));
        }
    }

    public int Read(Span<Reading> into)
    {
        into = into[..(int)Math.Min(into.Length, left)];
        left -= into.Length;
        waiting.Position = left * Unsafe.SizeOf<Reading>();
        waiting.ReadExactly(MemoryMarshal.AsBytes(into));
        into.Reverse();
        return into.Length;
    }

    public void Dispose() => waiting.Dispose();
}
