using FcrController.Core.SavedState;
using FcrController.Site.Modbus;

namespace FcrController.Site.SavedState;

/// <summary>The envelope of saved state: "FCRS", the format's version, the content, and a CRC-16 of all that.</summary>
internal static class StateFile
{
    public const int OverheadBytes = 12;

    private const int Magic = 0x46435253;
    private const int ChecksumBytes = 4;

    public static void Begin(StateWriter state, int version, long nowMs)
    {
        state.Restart(nowMs);
        state.Write(Magic);
        state.Write(version);
    }

    public static void Seal(StateWriter state) => state.Write(RtuFraming.Crc16(state.Bytes, state.Length));

    /// <summary>A reader at the start of the content; or null, and why.</summary>
    public static StateReader? Open(byte[] bytes, int newestVersion, out int version, out string problem)
    {
        var length = bytes.Length - ChecksumBytes;
        var state = new StateReader(bytes, length);
        var sound = bytes.Length >= OverheadBytes
            && Pdu.Word(bytes, length) == 0
            && Pdu.Word(bytes, length + 2) == RtuFraming.Crc16(bytes, length)
            && state.ReadInt() == Magic;
        version = state.ReadInt();
        problem = !sound ? "is corrupt" : version < 1 || version > newestVersion ? "is from a later release" : "";
        return problem.Length == 0 ? state : null;
    }
}
