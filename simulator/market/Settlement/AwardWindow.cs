using FcrController.Obligations;
using FcrController.Obligations.Calendar;

namespace FcrController.Market.Settlement;

/// <summary>The awards of Day D-29 to Day D, on which the penalties of Annex 14.A to 14.C rest.</summary>
/// <param name="SumMw">The awarded volumes, added over all CCTUs.</param>
/// <param name="SumEurPerHour">Each volume times its price per MW and hour, added likewise.</param>
internal sealed record AwardWindow(Days Days, int Cctus, decimal SumMw, decimal SumEurPerHour)
{
    public bool IsEmpty => Cctus == 0;

    /// <summary>CP_WA.</summary>
    public decimal PriceEurPerMwHour => IsEmpty ? 0 : SumEurPerHour / SumMw;

    /// <summary>CV_A: per CCTU, so that it does not depend on how a volume was split into bids.</summary>
    public decimal AverageMw => IsEmpty ? 0 : SumMw / Cctus;

    public static AwardWindow Ending(DateOnly day, IEnumerable<Award> awards)
    {
        var days = Days.WindowEnding(day);
        var within = awards.Where(award => award.Mw > 0 && days.Holds(award.Cctu.Day)).ToList();
        return new AwardWindow(
            days,
            within.DistinctBy(award => award.Cctu).Count(),
            within.Sum(award => award.Mw),
            within.Sum(award => award.Mw * award.Price.EurPerMwHour));
    }
}
