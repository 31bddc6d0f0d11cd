using System;
using FcrController.Site.Messages;

namespace FcrController.Board.Storage;

/// <summary>Writes a board's file, of any length, in an <see cref="Core.SavedState.Envelope"/>.</summary>
internal sealed class SealedWriter
{
    private readonly MessageBuffer buffer = new();

    public SealedWriter(int kind, int version)
    {
        Write(kind);
        Write(version);
    }

    public void Write(bool value) => buffer.Put(value ? 1 : 0);

    public void Write(int value) => Put(value, 4);

    public void Write(long value) => Put(value, 8);

    public void Write(double value) => Write(BitConverter.DoubleToInt64Bits(value));

    /// <summary>As UTF-16, since mscorlib alone has no encodings.</summary>
    public void Write(string text)
    {
        Write(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            buffer.Put(text[i] >> 8);
            buffer.Put(text[i] & 0xFF);
        }
    }

    public void Write(byte[] bytes)
    {
        Write(bytes.Length);
        buffer.Put(bytes, bytes.Length);
    }

    public byte[] Seal()
    {
        Write(Crc32.Of(buffer.Bytes, buffer.Length));
        return Bytes.Copy(buffer.Bytes, buffer.Length);
    }

    private void Put(long value, int count)
    {
        for (var shift = 8 * (count - 1); shift >= 0; shift -= 8)
        {
            buffer.Put((int)((value >> shift) & 0xFF));
        }
    }
}
