using System;
using FcrController.Core;

namespace FcrController.Site.Messages;

/// <summary>UTF-8 text in a buffer that is used again and again. It grows to the longest message and then allocates no more.</summary>
internal sealed class MessageBuffer
{
    /// <summary>The first <see cref="Length"/> bytes are the text.</summary>
    public byte[] Bytes { get; private set; } = new byte[768];

    public int Length { get; private set; }

    public MessageBuffer Clear()
    {
        Length = 0;
        return this;
    }

    public void Put(int value)
    {
        MakeRoom(1);
        Bytes[Length++] = (byte)value;
    }

    /// <summary>For our own words, which are ASCII.</summary>
    public void Put(string ascii)
    {
        MakeRoom(ascii.Length);
        for (var i = 0; i < ascii.Length; i++)
        {
            Bytes[Length++] = (byte)ascii[i];
        }
    }

    /// <summary>A count of 10^-decimals as an exact decimal number, without trailing zeros.</summary>
    public void PutNumber(long scaled, int decimals)
    {
        if (scaled < 0)
        {
            Put('-');
            scaled = -scaled;
        }

        for (; decimals > 0 && scaled % 10 == 0; decimals--)
        {
            scaled /= 10;
        }

        var digits = 1;
        for (var rest = scaled; rest >= 10; rest /= 10)
        {
            digits++;
        }

        var width = Whole.Max(digits, decimals + 1) + (decimals > 0 ? 1 : 0);
        MakeRoom(width);
        for (var place = 0; place < width; place++)
        {
            var isPoint = decimals > 0 && place == decimals;
            Bytes[Length + width - 1 - place] = (byte)(isPoint ? '.' : '0' + (scaled % 10));
            scaled = isPoint ? scaled : scaled / 10;
        }

        Length += width;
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
        var letters = new char[Length];
        for (var i = 0; i < letters.Length; i++)
        {
            letters[i] = (char)Bytes[i];
        }

        return Length == 0 ? "" : new string(letters);
    }

    private void PutDigits(int value, int digits, char after)
    {
        MakeRoom(digits);
        for (var place = digits - 1; place >= 0; place--, value /= 10)
        {
            Bytes[Length + place] = (byte)('0' + (value % 10));
        }

        Length += digits;
        Put(after);
    }

    private void MakeRoom(int count)
    {
        if (Length + count > Bytes.Length)
        {
            var larger = new byte[2 * (Length + count)];
            Array.Copy(Bytes, larger, Length);
            Bytes = larger;
        }
    }
}
