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

    /// <summary>The last byte; a line end if there is none.</summary>
    public int Last => length == 0 ? '\n' : bytes[length - 1];

    public MessageBuffer Clear()
    {
        length = 0;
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
    public void Put(string ascii)
    {
        var at = Reserve(ascii.Length);
        var target = bytes;
        for (int i = 0, count = ascii.Length; i < count; i++)
        {
            target[at + i] = (byte)ascii[i];
        }
    }

    /// <summary>A count of 10^-decimals as an exact decimal number, without trailing zeros.</summary>
    public void PutNumber(long scaled, int decimals)
    {
        var rest = scaled < 0 ? -scaled : scaled;
        for (; decimals > 0 && rest % 10 == 0; decimals--)
        {
            rest /= 10;
        }

        var first = LongestNumber;
        for (var place = -decimals; place <= 0 || rest > 0; place++, rest /= 10)
        {
            if (place == 0 && decimals > 0)
            {
                digits[--first] = (byte)'.';
            }

            digits[--first] = (byte)('0' + (rest % 10));
        }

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
