namespace FcrController.Tables.Cells;

internal enum StampKind : byte
{
    /// <summary>Not a time.</summary>
    None,

    /// <summary>An instant: it has an offset or is Unix time.</summary>
    Instant,

    /// <summary>A date and a time on some wall clock.</summary>
    Local,

    Date,

    /// <summary>A time of day alone.</summary>
    Clock,
}

/// <summary>A time as it is written, before any time zone is applied.</summary>
/// <param name="Ms">Since 1970 on the clock that the text shows, or since midnight for a time of day.</param>
internal readonly record struct Stamp(long Ms, StampKind Kind, int OffsetMs = 0)
{
    public const long MsPerDay = 86_400_000;

    public bool HasDate => Kind is not (StampKind.None or StampKind.Clock);
}
