namespace FcrController.Core.Schedules;

/// <summary>
/// Power and energy set aside for aFRR beside FCR (Art. II.3.7). The outside setpoint is guaranteed this share. Upward is injection;
/// all four are magnitudes, at the battery's terminals.
/// </summary>
public sealed class AfrrReservation
{
    /// <summary>On a quarter-hour. With both times left at 0 the reservation stands wherever no dated one does.</summary>
    public long StartUtcMs { get; init; }

    public long EndUtcMs { get; init; }

    public int UpW { get; init; }

    public int DownW { get; init; }

    public long UpJ { get; init; }

    public long DownJ { get; init; }

    internal bool IsStanding => StartUtcMs == 0 && EndUtcMs == 0;

    internal bool IsValid =>
        QuarterHour.IsBoundary(StartUtcMs) && QuarterHour.IsBoundary(EndUtcMs) && (IsStanding || EndUtcMs > StartUtcMs)
        && UpW is >= 0 and <= ControllerSettings.LargestPowerW && DownW is >= 0 and <= ControllerSettings.LargestPowerW
        && UpJ is >= 0 and <= ControllerSettings.LargestCapacityJ && DownJ is >= 0 and <= ControllerSettings.LargestCapacityJ;

    internal bool Overlaps(AfrrReservation other) =>
        (IsStanding && other.IsStanding) || (StartUtcMs < other.EndUtcMs && other.StartUtcMs < EndUtcMs);
}
