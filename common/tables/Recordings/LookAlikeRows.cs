using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FcrController.Tables.Cells;
using FcrController.Tables.Files;
using FcrController.Tables.Layout;

namespace FcrController.Tables.Recordings;

/// <summary>
/// The fast lane. In any layout, a row mostly has the same bytes as the one before but for some digits in its seconds and its numbers.
/// Its cells then stand in the same places and it passes the same checks, so one comparison takes the place of all that.
/// </summary>
internal sealed class LookAlikeRows(RowScanner row, StampReader stamps, Placement time, int frequencyCell, FrequencyText frequency)
{
    private const int LongestRow = 64;
    private const int LongestPause = 63;

    private int misses;
    private int pauseLeft;

    /// <summary>Reads the rows that look like the one just read, and gives their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(in Reading model, Span<Reading> into)
    {
        if (--pauseLeft >= 0)
        {
            return 0;
        }

        // In a file whose rows all differ, trying would only cost time.
        var count = ReadRun(model, into);
        misses = count > 0 ? 0 : Math.Min(LongestPause, misses + 1);
        pauseLeft = Math.Max(0, misses - 2);
        return count;
    }

    private static ulong Bits(int from, int count) => count == 0 ? 0 : ulong.MaxValue >> (LongestRow - count) << from;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Bits(Vector256<byte> low, Vector256<byte> high) =>
        low.ExtractMostSignificantBits() | ((ulong)high.ExtractMostSignificantBits() << 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> Digits(Vector256<byte> bytes) =>
        Vector256.LessThanOrEqual(bytes - Vector256.Create((byte)'0'), Vector256.Create((byte)9));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadRun(in Reading model, Span<Reading> into)
    {
        var text = row.FromThisRow;
        var length = text.Length - row.Ahead.Length;
        var secondsInCell = stamps.SecondsInCell(row);
        ReadOnlySpan<byte> timeText = row[time.Cell], dateText = row[time.DateCell], frequencyText = row[frequencyCell];
        if (length is <= 0 or > LongestRow || text.Length < LongestRow || text[length - 1] != '\n' || secondsInCell < 0
            || !text.Overlaps(timeText, out var timeAt) || !text.Overlaps(frequencyText, out var frequencyAt))
        {
            return 0;
        }

        var secondsEnd = secondsInCell + 2;
        StampText.Fraction(timeText, ref secondsEnd);
        var (secondsAt, secondsLength, frequencyLength) = (timeAt + secondsInCell, secondsEnd - secondsInCell, frequencyText.Length);
        var stampBits = Bits(timeAt, timeText.Length) | (text.Overlaps(dateText, out var dateAt) ? Bits(dateAt, dateText.Length) : 0);
        var (modelLow, modelHigh) = (Vector256.Create(text), Vector256.Create(text[32..]));
        var mayDiffer = Bits(Digits(modelLow), Digits(modelHigh)) & (~stampBits | Bits(secondsAt, secondsLength));
        var (rowBits, secondsLimit) = (Bits(0, length), stamps.SecondsLimit);
        var minuteMs = model.Ms - StampText.SecondsMs(text.Slice(secondsAt, secondsLength));
        var (line, file, isLocal) = (model.Line, model.File, model.IsLocal);
        var count = 0;
        for (text = text[length..]; count < into.Length && text.Length >= LongestRow; text = text[length..])
        {
            var (low, high) = (Vector256.Create(text), Vector256.Create(text[32..]));
            var alike =
                Bits(Vector256.Equals(low, modelLow), Vector256.Equals(high, modelHigh)) | (mayDiffer & Bits(Digits(low), Digits(high)));
            var secondsMs = StampText.SecondsMs(text.Slice(secondsAt, secondsLength));
            if ((rowBits & ~alike) != 0 || secondsMs >= secondsLimit * 1000)
            {
                break;
            }

            into[count++] =
                new Reading(minuteMs + secondsMs, frequency.DeviationMhz(text.Slice(frequencyAt, frequencyLength)), ++line, file, isLocal);
        }

        row.Skip(count, length);
        return count;
    }
}
