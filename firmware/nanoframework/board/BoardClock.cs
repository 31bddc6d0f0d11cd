using System;
using FcrController.Site.Ports;

namespace FcrController.Esp32;

internal sealed class BoardClock : IClock
{
    /// <summary>2025-01-01. The board starts in 1970 and only SNTP sets its clock, so a later date shows that SNTP has answered.</summary>
    private const long EarliestUtcMs = 1_735_689_600_000;

    private readonly long epochTicks = DateTime.UnixEpoch.Ticks;

    /// <summary>The time since the board started. It restarts before this wraps: see <see cref="Board.PlannedRestart"/>.</summary>
    public long MonotonicMs => Environment.TickCount64;

    public long UtcMs => (DateTime.UtcNow.Ticks - epochTicks) / TimeSpan.TicksPerMillisecond;

    public bool UtcTrusted => UtcMs >= EarliestUtcMs;
}
