using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Pool.Cover;
using FcrController.Pool.Sites;

namespace FcrController.Pool.EliaTests;

/// <summary>Decides which sites take part in a test, and with what volume.</summary>
internal static class TestSharing
{
    private const long FurthestStartMs = 48 * 3_600_000;

    /// <summary>Time for the sites' volume to move away, and then for the 20 s of the baseline (Annex 7.C).</summary>
    private const int PrequalificationNoticeMs = 60_000;

    /// <summary>What is wrong with the request itself; null if nothing is.</summary>
    public static string? Fault(TestRequest request, IReadOnlyList<PoolSite> concerned, long nowUtcMs)
    {
        var prequalifies = request.Kind == TestKind.Prequalification;
        return request switch
        {
            { VolumeW: <= 0 } => "mw must be above 0.",
            _ when request.StartUtcMs <= nowUtcMs => "The start has passed.",
            _ when request.StartUtcMs - nowUtcMs > FurthestStartMs => "The start is more than 48 h ahead.",
            _ when prequalifies && request.StartUtcMs - nowUtcMs < PrequalificationNoticeMs => "The start must be at least 1 min ahead.",
            _ when !prequalifies && request.StartUtcMs - request.SignalUtcMs < Contract.TestNoticeMs =>
                "The start must be at least 2 min after the signal (Annex 12.B).",
            _ when request.VolumeW > concerned.Sum(site => site.Entry.RatingW) => "mw is more than the fcr_mw of the sites concerned.",
            _ => null,
        };
    }

    /// <summary>Why these sites cannot run the request now; null if they can.</summary>
    public static string? Obstacle(TestRequest request, IReadOnlyList<PoolSite> concerned)
    {
        if (concerned.Any(site => site.IsWorking && site.Evidence.Latest?.Alert == true))
        {
            return "The grid is in Alert State.";
        }

        // Elia's availability test is run with what there is: to miss a part of it costs less than to miss it all.
        var mostW = concerned.Sum(RoomW);
        return mostW == 0 || (request.Kind == TestKind.Prequalification && mostW < request.VolumeW)
            ? $"The sites concerned can hold only {Words.Mw(mostW)} MW now."
            : null;
    }

    /// <summary>An availability test follows the sites' shares of the bid, if they suffice; otherwise what each can hold.</summary>
    public static TestPart[] Share(TestRequest request, IReadOnlyList<PoolSite> concerned, Plan plan)
    {
        var sharesW = request.Kind == TestKind.Prequalification ? null : plan.SharesW(plan.ObligationW(request.StartUtcMs));
        var weightsW = concerned.Select(site => Math.Min(sharesW?[site.Entry.Index] ?? 0, RoomW(site))).ToList();
        if (weightsW.Sum() < request.VolumeW)
        {
            weightsW = [.. concerned.Select(RoomW)];
        }

        var volumesW = Sharing.InProportion(Math.Min(request.VolumeW, weightsW.Sum()), weightsW);
        return [.. concerned.Zip(volumesW, (site, volumeW) => new TestPart(site.Entry.Name, volumeW)).Where(part => part.VolumeW > 0)];
    }

    private static int RoomW(PoolSite site) =>
        site.Standing != Standing.Unresponsive && site.Evidence.Latest?.TestPhase == TestPhase.None ? site.Capacity.MostW : 0;
}
