namespace FcrController.Site.Registers;

/// <summary>How often a device's registers are read. Limits, conditions and SoC are always read once a second.</summary>
/// <param name="fastMs">Power and frequency.</param>
/// <param name="ratingsMs">Ratings and capacities that lie apart from all else.</param>
internal sealed class ReadPace(int fastMs, int ratingsMs)
{
    private const int StatusMs = 1_000;
    private const int SerialNumberMs = 60_000;

    public static bool IsFast(Role role) => role is Role.Power or Role.PowerReversed or Role.Frequency;

    public int PeriodMs(Role role) =>
        IsFast(role) ? fastMs
        : role == Role.SerialNumber ? SerialNumberMs
        : role.IsNameplate() ? ratingsMs
        : StatusMs;
}
