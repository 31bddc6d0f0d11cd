namespace FcrController.Core.SavedState;

/// <summary>Saved state in its <see cref="Envelope"/>.</summary>
internal static class StateFile
{
    public const int OverheadBytes = Envelope.OverheadBytes;

    /// <summary>"FCRS": what a site saves.</summary>
    public const int OfSite = 0x46435253;

    /// <summary>"FCRC": what <see cref="Controller.SaveState"/> gives.</summary>
    public const int OfCore = 0x46435243;

    public static void Begin(StateWriter state, int version, long nowMs, int kind = OfSite)
    {
        state.Restart(nowMs);
        state.Write(kind);
        state.Write(version);
    }

    public static void Seal(StateWriter state) => state.Write(Crc16.Of(state.Bytes, state.Length));

    /// <summary>A reader at the start of the content; or null, and why.</summary>
    public static StateReader? Open(byte[] bytes, int newestVersion, out int version, out string problem, int kind = OfSite)
    {
        var sound = Envelope.TryOpen(bytes, kind, Crc16.Of, out version);
        problem = !sound ? "is corrupt" : version < 1 || version > newestVersion ? "is from a later release" : "";
        return problem.Length == 0 ? new StateReader(bytes, Envelope.HeaderBytes, bytes.Length - Envelope.ChecksumBytes) : null;
    }
}
