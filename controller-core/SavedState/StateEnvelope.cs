namespace FcrController.Core.SavedState;

/// <summary>What <see cref="Controller.SaveState"/> puts around the state: "FCRC", the format's version, and a checksum.</summary>
internal static class StateEnvelope
{
    public const int OverheadBytes = 12;

    private const int Magic = 0x46435243;
    private const int Version = 1;
    private const int ChecksumBytes = 4;

    public static void Begin(StateWriter state, long monotonicMs)
    {
        state.Restart(monotonicMs);
        state.Write(Magic);
        state.Write(Version);
    }

    public static byte[] Seal(StateWriter state)
    {
        state.Write(Adler32(state.Bytes, state.Length));
        var sealedBytes = new byte[state.Length];
        System.Array.Copy(state.Bytes, sealedBytes, state.Length);
        return sealedBytes;
    }

    /// <summary>A reader at the start of the content, or null if the bytes are damaged or from a later release.</summary>
    public static StateReader? Open(byte[] bytes)
    {
        if (bytes.Length < OverheadBytes)
        {
            return null;
        }

        var length = bytes.Length - ChecksumBytes;
        var checksum = (bytes[length] << 24) | (bytes[length + 1] << 16) | (bytes[length + 2] << 8) | bytes[length + 3];
        var state = new StateReader(bytes, length);
        return checksum == Adler32(bytes, length) && state.ReadInt() == Magic && state.ReadInt() == Version ? state : null;
    }

    private static int Adler32(byte[] bytes, int length)
    {
        const int modulus = 65_521;
        int sum = 1, sumOfSums = 0;
        for (var i = 0; i < length; i++)
        {
            sum = (sum + bytes[i]) % modulus;
            sumOfSums = (sumOfSums + sum) % modulus;
        }

        return (sumOfSums << 16) | sum;
    }
}
