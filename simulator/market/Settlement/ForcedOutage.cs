using FcrController.Obligations;
using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;

namespace FcrController.Market.Settlement;

/// <summary>A Forced Outage, excused for four hours from its notification (Art. II.10.13, II.16.8).</summary>
/// <param name="LostMw">Without it, the outage excuses any shortfall.</param>
internal sealed record ForcedOutage(Origin Origin, DateTimeOffset NotifiedAt, DateTimeOffset? EndedAt = null, decimal? LostMw = null)
{
    /// <summary>Without an end, all that is known of it is the four hours.</summary>
    public Period Duration => Until(EndedAt ?? NotifiedAt + Terms.OutageExcuse);

    public Period Excused => Duration.Within(Until(NotifiedAt + Terms.OutageExcuse));

    private static QuarterHour FirstFrom(DateTimeOffset time) => QuarterHour.Holding(time.AddTicks(-1)).Next;

    /// <summary>The quarter-hours that start from the notification on and before that time.</summary>
    private Period Until(DateTimeOffset end) => new(FirstFrom(NotifiedAt), FirstFrom(end));
}
