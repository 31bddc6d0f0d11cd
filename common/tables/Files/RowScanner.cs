using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.Unicode;
using FcrController.CommandLine;

namespace FcrController.Tables.Files;

/// <summary>Cuts text into rows and cells, in place and without allocating.</summary>
internal sealed class RowScanner
{
    private const int Stride = 32;
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private readonly Stream source;
    private readonly string name;
    private readonly byte[] buffer;

    /// <summary>Cell i lies between bounds[i] and bounds[i + 1], both excluded.</summary>
    private readonly int[] bounds = new int[InputLimits.Columns + Stride + 2];
    private int position;
    private int end;
    private bool drained;
    private long nextLine = 1;
    private bool rewritten;

    public RowScanner(Stream source, string name, int bufferBytes = 8 * InputLimits.LineBytes)
    {
        (this.source, this.name) = (source, name);
        buffer = GC.AllocateUninitializedArray<byte>(bufferBytes + (2 * Stride));
        Refill();
    }

    /// <summary>A space stands for any run of spaces.</summary>
    public byte Separator { get; set; } = (byte)',';

    public long Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>The row runs into NUL bytes, which a logger leaves when it loses power while writing.</summary>
    public bool IsCutOff { get; private set; }

    /// <summary>The row is the file's last and has no line end, so it may still have been in the writing.</summary>
    public bool LacksLineEnd => position > end;

    /// <summary>The text that has been fetched and not yet scanned.</summary>
    public ReadOnlySpan<byte> Ahead => buffer.AsSpan(position, Math.Max(0, end - position));

    /// <summary>The text from the start of this row on; empty if the row has been rewritten to take out its quotes.</summary>
    public ReadOnlySpan<byte> FromThisRow => rewritten ? default : buffer.AsSpan(bounds[0] + 1, end - bounds[0] - 1);

    /// <summary>The cell without the blanks around it; empty where the row has no such cell.</summary>
    public ReadOnlySpan<byte> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)index >= (uint)Count)
            {
                return default;
            }

            var start = bounds[index] + 1;
            var cell = new ReadOnlySpan<byte>(buffer, start, bounds[index + 1] - start);
            return cell.IsEmpty || ((sbyte)cell[0] > '"' && (sbyte)cell[^1] > ' ') ? cell : Trim(Unquoted(cell));
        }
    }

    public static string Decode(ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : Windows1252).GetString(text).Trim(WorkbookText.NumberSign).Trim();

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(index => Decode(this[index]))];

    public bool StartsWithDigit(int index) => this[index] is [>= (byte)'0' and <= (byte)'9', ..];

    public bool IsEmptyFrom(int index)
    {
        while (index < Count && this[index].IsEmpty)
        {
            index++;
        }

        return index >= Count;
    }

    /// <summary>Whether the cell is one of a workbook's true numbers.</summary>
    public bool IsNumberCell(int index) => index < Count && buffer[bounds[index] + 1] == WorkbookText.NumberSign;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        if ((end - position <= InputLimits.LineBytes || buffer[position] == 0) && !FindRow())
        {
            return false;
        }

        var (text, cells, separator, count) = (buffer, bounds, Separator, 0);
        var inQuotes = false;
        (Line, rewritten) = (nextLine, false);
        cells[0] = position - 1;
        for (var at = position; separator != ' ' && count < InputLimits.Columns && at - position < InputLimits.LineBytes; at += Stride)
        {
            var bytes = Vector256.Create<byte>(text.AsSpan(at, Stride));
            var marks = Vector256.Equals(bytes, Vector256.Create(separator)) | Vector256.Equals(bytes, Vector256.Create((byte)'"'))
                | Vector256.LessThanOrEqual(bytes, Vector256.Create((byte)'\r'));
            for (var found = marks.ExtractMostSignificantBits(); found != 0; found &= found - 1)
            {
                var mark = at + BitOperations.TrailingZeroCount(found);
                var character = text[mark];
                if (character == '"')
                {
                    // Quotes that only wrap a whole cell can stay where they are.
                    if (inQuotes ? text[mark + 1] != separator && !IsRowEnd(text[mark + 1]) : mark != cells[count] + 1)
                    {
                        return NextByteByByte();
                    }

                    inQuotes = !inQuotes;
                }
                else if (character == separator || IsRowEnd(character))
                {
                    if (inQuotes)
                    {
                        return NextByteByByte();
                    }

                    cells[++count] = mark;
                    if (character != separator)
                    {
                        return EndRow(count, mark);
                    }
                }
            }
        }

        return NextByteByByte();
    }

    /// <summary>Passes over lines of one length that the caller has read from <see cref="Ahead"/>.</summary>
    public void Skip(int lines, int bytesEach) => (position, nextLine) = (position + (lines * bytesEach), nextLine + lines);

    private static bool IsRowEnd(byte character) => character is (byte)'\n' or (byte)'\r' or 0;

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell)
    {
        // Besides ASCII blanks: a no-break space, and the byte-order mark of a file that was appended to another.
        while (true)
        {
            var front = cell switch { [<= 32 or 0xA0, ..] => 1, [0xC2, 0xA0, ..] => 2, [0xEF, 0xBB, 0xBF, ..] => 3, _ => 0 };
            cell = cell[front..];
            var back = cell switch { [.., 0xC2, 0xA0] => 2, [.., <= 32] or [.., < 0x80, 0xA0] => 1, _ => 0 };
            cell = cell[..^back];
            if (front + back == 0)
            {
                return cell;
            }
        }
    }

    private ReadOnlySpan<byte> Unquoted(ReadOnlySpan<byte> cell) => cell[0] == '"' && !rewritten ? cell[1..^1] : cell;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndRow(int count, int at)
    {
        if (count > InputLimits.Columns || at - position >= InputLimits.LineBytes)
        {
            throw PastLimit(count);
        }

        var character = buffer[at];
        Count = count;
        IsCutOff = character == 0;
        nextLine += character == 0 ? 0 : 1;
        position = at + (character == '\r' && at + 1 < end && buffer[at + 1] == '\n' ? 2 : 1);
        return true;
    }

    private BadInputException PastLimit(int count) => BadInputException.At(name, Line, count > InputLimits.Columns
        ? $"the row has more than {InputLimits.Columns} columns, which is the limit."
        : $"the line is longer than {InputLimits.LineBytes / 1024} kB, which is the limit. Is this a table?");

    /// <summary>Takes out quotes, moving the row's text to the left as it goes.</summary>
    private bool NextByteByByte()
    {
        var (text, separator) = (buffer, Separator);
        rewritten = true;
        int read = position, write = position, count = 0;
        var limit = Math.Min(end, position + InputLimits.LineBytes);
        while (true)
        {
            while (text[read] == ' ')
            {
                read++;
            }

            if (text[read] == '"' && ClosingQuote(read, limit) is > 0 and var closing)
            {
                for (read++; read < closing;)
                {
                    var character = text[read];
                    text[write++] = character;
                    read += character == '"' ? 2 : 1;
                    nextLine += character == '\n' ? 1 : 0;
                }

                read++;
            }

            while (text[read] != separator && !IsRowEnd(text[read]))
            {
                text[write++] = text[read++];
            }

            bounds[++count] = write++;
            if (text[read] != separator || count > InputLimits.Columns)
            {
                return EndRow(count, read);
            }

            read++;
        }
    }

    /// <summary>-1 for a stray quote, which is then plain text and cannot swallow the rows after it.</summary>
    private int ClosingQuote(int opening, int limit)
    {
        for (var at = opening + 1; at < limit; at++)
        {
            if (buffer[at] == '"' && buffer[++at] != '"')
            {
                return buffer[at] == Separator || buffer[at] == ' ' || IsRowEnd(buffer[at]) ? at - 1 : -1;
            }
        }

        return -1;
    }

    private bool FindRow()
    {
        while (true)
        {
            if (end - position <= InputLimits.LineBytes && !drained)
            {
                Refill();
            }

            if (position >= end || buffer[position] != 0)
            {
                return position < end;
            }

            var nuls = Ahead.IndexOfAnyExcept((byte)0);
            position = nuls < 0 ? end : position + nuls;
        }
    }

    private void Refill()
    {
        Ahead.CopyTo(buffer);
        (end, position) = (end - position, 0);
        var room = buffer.AsSpan(end..^(2 * Stride));
        var read = source.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        end += read;
        drained = read < room.Length;

        // Ends a last line that has no line end of its own, and stops every scan.
        buffer[end] = (byte)'\n';
    }
}
