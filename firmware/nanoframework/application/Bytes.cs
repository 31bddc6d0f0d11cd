using System;

namespace FcrController.Board;

internal static class Bytes
{
    /// <summary>The board's libraries take whole arrays only.</summary>
    public static byte[] Copy(byte[] bytes, int length)
    {
        var copy = new byte[length];
        Array.Copy(bytes, copy, length);
        return copy;
    }
}
