using System.Runtime.CompilerServices;
using FcrController.Tables.Files;

namespace FcrController.Tables.Cells;

/// <summary>
/// Reads one column's stamps, row after row. In any form, a stamp mostly differs from the one before only in its seconds,
/// so the text before and after them is compared instead of parsed.
/// </summary>
internal sealed class StampReader(int cell, int dateCell, DateOrder order)
{
    private const int LongestStamp = 64;

    private readonly byte[] joined = new byte[LongestStamp];
    private readonly byte[] before = new byte[LongestStamp];
    private readonly byte[] after = new byte[LongestStamp];
    private int beforeLength;
    private int afterLength;
    private Stamp minute;

    /// <inheritdoc cref="StampText.SecondsLimit"/>
    public int SecondsLimit { get; private set; }

    /// <summary>Where the seconds of the stamp just read stand in their cell; negative if it has none.</summary>
    public int SecondsInCell(RowScanner row) => beforeLength == 0 ? -1 : beforeLength - (dateCell < 0 ? 0 : row[dateCell].Length + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stamp Read(RowScanner row)
    {
        var text = dateCell < 0 ? row[cell] : Join(row[dateCell], row[cell]);
        var at = beforeLength + 2;
        if (beforeLength > 0 && text.Length >= at && text.StartsWith(before.AsSpan(0, beforeLength)))
        {
            uint tens = (uint)(text[at - 2] - '0'), ones = (uint)(text[at - 1] - '0');
            var ms = StampText.Fraction(text, ref at);
            if (tens < (uint)SecondsLimit / 10 && ones <= 9 && text[at..].SequenceEqual(after.AsSpan(0, afterLength)))
            {
                return minute with { Ms = minute.Ms + (((tens * 10) + ones) * 1000) + ms };
            }
        }

        return Parse(text, row);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Stamp Parse(ReadOnlySpan<byte> text, RowScanner row)
    {
        beforeLength = 0;
        var parser = new StampText(text, order);
        var stamp = text.Length <= LongestStamp ? parser.Read() : default;
        if (dateCell >= 0 && stamp.Kind is StampKind.None or StampKind.Date)
        {
            return AddClock(new StampText(row[dateCell], order).Read(), row[cell]);
        }

        if (stamp.HasDate && parser.SecondsAt > 0)
        {
            (beforeLength, SecondsLimit) = (parser.SecondsAt, parser.SecondsLimit);
            var at = beforeLength + 2;
            StampText.Fraction(text, ref at);
            minute = stamp with { Ms = stamp.Ms - StampText.SecondsMs(text[beforeLength..at]) };
            afterLength = text.Length - at;
            text[..beforeLength].CopyTo(before);
            text[at..].CopyTo(after);
        }

        return stamp;
    }

    /// <summary>For a date that cannot be joined to its time as text: a spreadsheet's day number, or a date with 00:00 after it.</summary>
    private Stamp AddClock(Stamp date, ReadOnlySpan<byte> clockText) =>
        date.Kind is StampKind.Date or StampKind.Local && date.Ms % Stamp.MsPerDay == 0
        && new StampText(clockText, order).Read() is { Kind: StampKind.Clock } clock
            ? new Stamp(date.Ms + clock.Ms, StampKind.Local)
            : default;

    private ReadOnlySpan<byte> Join(ReadOnlySpan<byte> date, ReadOnlySpan<byte> clock)
    {
        if (date.Length + 1 + clock.Length > joined.Length)
        {
            return default;
        }

        date.CopyTo(joined);
        joined[date.Length] = (byte)' ';
        clock.CopyTo(joined.AsSpan(date.Length + 1));
        return joined.AsSpan(0, date.Length + 1 + clock.Length);
    }
}
