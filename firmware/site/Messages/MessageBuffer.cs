using System;
using FcrController.Core;

namespace FcrController.Site.Messages;

/// <summary>UTF-8 text in a buffer that is used again and again. It grows to the longest message and then allocates no more.</summary>
internal sealed class MessageBuffer
{
    /// <summary>A sign, 19 digits, a point and a leading zero.</summary>
    private const int LongestNumber = 22;

    private readonly byte[] digits = new byte[LongestNumber];

    // Fields, because on a board a property is a call, and these are used for every byte.
    private byte[] bytes = new byte[768];
    private int length;

    /// <summary>The first <see cref="Length"/> bytes are the text.</summary>
    public byte[] Bytes => bytes;

    public int Length => length;

    /// <summary>For a buffer that writes the same kind of message over and over, on a slow processor.</summary>
    public KeyMemory? Keys { get; init; }

    public MessageBuffer Clear()
    {
        length = 0;
        Keys?.Rewind();
        return this;
    }

    public void Put(int value)
    {
        if (length == bytes.Length)
        {
            Grow(1);
        }

        bytes[length++] = (byte)value;
    }

    public void Put(byte[] source, int count) => Put(source, 0, count);

    /// <summary>For our own words, which are ASCII.</summary>
    public void Put(string ascii) => Put(ascii, 0, ascii.Length);

    public void Put(string ascii, int start, int end)
    {
        var offset = Reserve(end - start) - start;
        var target = bytes;
        for (var i = start; i < end; i++)
        {
            target[offset + i] = (byte)ascii[i];
        }
    }

    /// <summary>Begins a JSON value: a comma unless it is the first, and then its key if it has one.</summary>
    public void PutKey(string? name)
    {
        var last = length == 0 ? '\n' : (char)bytes[length - 1];
        var isFirst = last == '{' || last == '[' || last == '\n';
        if (name != null && Keys is { } keys)
        {
            var text = keys.Next(name);
            var start = isFirst ? 1 : 0;
            Put(text, start, text.Length - start);
            return;
        }

        if (!isFirst)
        {
            Put(',');
        }

        if (name != null)
        {
            Put('"');
            Put(name);
            Put("\":");
        }
    }

    /// <summary>A count of 10^-decimals as an exact decimal number, without trailing zeros.</summary>
    public void PutNumber(long scaled, int decimals)
    {
        if (scaled == 0)
        {
            Put('0');
            return;
        }

        var rest = scaled < 0 ? -scaled : scaled;
        for (; decimals > 0 && rest % 10 == 0; decimals--)
        {
            rest /= 10;
        }

        var first = LongestNumber;
        if (decimals > 0)
        {
            for (; first > LongestNumber - decimals; rest /= 10)
            {
                digits[--first] = (byte)('0' + (rest % 10));
            }

            digits[--first] = (byte)'.';
        }

        do
        {
            digits[--first] = (byte)('0' + (rest % 10));
            rest /= 10;
        }
        while (rest > 0);

        if (scaled < 0)
        {
            digits[--first] = (byte)'-';
        }

        Put(digits, first, LongestNumber - first);
    }

    /// <summary>As 2026-03-01T13:00:02Z, with milliseconds only where there are some.</summary>
    public void PutTime(long utcMs)
    {
        utcMs = Whole.Clamp(utcMs, 0, Calendar.LastMs);
        var ms = (int)(utcMs % Calendar.DayMs);
        Calendar.Split((int)(utcMs / Calendar.DayMs), out var year, out var month, out var day);
        PutDigits(year, 4, '-');
        PutDigits(month, 2, '-');
        PutDigits(day, 2, 'T');
        PutDigits(ms / 3_600_000, 2, ':');
        PutDigits(ms / 60_000 % 60, 2, ':');
        PutDigits(ms / 1000 % 60, 2, ms % 1000 == 0 ? 'Z' : '.');
        if (ms % 1000 != 0)
        {
            PutDigits(ms % 1000, 3, 'Z');
        }
    }

    /// <summary>The text so far, which must be ASCII.</summary>
    public override string ToString()
    {
        var letters = new char[length];
        for (var i = 0; i < letters.Length; i++)
        {
            letters[i] = (char)bytes[i];
        }

        return length == 0 ? "" : new string(letters);
    }

    private void PutDigits(int value, int count, char after)
    {
        var at = Reserve(count + 1);
        bytes[at + count] = (byte)after;
        for (var place = at + count - 1; place >= at; place--, value /= 10)
        {
            bytes[place] = (byte)('0' + (value % 10));
        }
    }

    private void Put(byte[] source, int start, int count)
    {
        var at = Reserve(count);
        Array.Copy(source, start, bytes, at, count);
    }

    /// <summary>Lengthens the text, and returns where the new bytes go.</summary>
    private int Reserve(int count)
    {
        var at = length;
        if (at + count > bytes.Length)
        {
            Grow(count);
        }

        length = at + count;
        return at;
    }

    private void Grow(int count)
    {
        var larger = new byte[2 * (length + count)];
        Array.Copy(bytes, larger, length);
        bytes = larger;
    }
}
