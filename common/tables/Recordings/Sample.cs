namespace FcrController.Tables.Recordings;

/// <summary>A measured frequency, which holds until the next sample; or the mark that from this time on the meter is lost.</summary>
/// <param name="DeviationMhz">From 50 Hz. It has no meaning while the meter is lost.</param>
internal readonly record struct Sample(long UnixMs, int DeviationMhz)
{
    public const int NoReading = int.MinValue;

    public bool IsMeterLost => DeviationMhz == NoReading;
}

/// <summary>A row of a recording before its place in time is checked.</summary>
/// <param name="DeviationMhz"><see cref="Sample.NoReading"/> for a failed reading.</param>
/// <param name="IsLocal">The time is still that of the wall clock.</param>
internal record struct Reading(long Ms, int DeviationMhz, uint Line, int File, bool IsLocal);
