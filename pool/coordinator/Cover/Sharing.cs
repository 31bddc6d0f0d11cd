namespace FcrController.Pool.Cover;

/// <summary>
/// Shares one volume among the sites. Shares stay where they are until something is wrong with them, and a repair touches few sites,
/// so its cost does not grow with the pool.
/// </summary>
internal static class Sharing
{
    /// <summary>Lost volume goes to so many sites that it takes at most a quarter of the room that they have.</summary>
    private const int RoomPerLostWatt = 4;

    /// <summary>A share is left alone while it is within a fifth of the fair one.</summary>
    private const int TolerancePercent = 20;

    /// <summary>The limits up to which sites are filled, in order of preference.</summary>
    private static readonly Func<Capacity, int>[] Tiers =
    [
        site => site.IsTrusted ? site.ComfortableW : 0,
        site => site.IsTrusted ? site.MostW : 0,
        site => site.MostW,
    ];

    /// <summary>In proportion to what each site can hold. The shares add up to the volume, or to all that the sites can hold.</summary>
    public static int[] Fair(int volumeW, Capacity[] sites)
    {
        var sharesW = new int[sites.Length];
        Fill(sharesW, volumeW, sites, amongFew: false);
        return sharesW;
    }

    /// <summary>Takes from each site what it can no longer hold, and gives all that is missing to those with room.</summary>
    public static void Repair(int[] sharesW, int volumeW, Capacity[] sites)
    {
        var missingW = volumeW;
        for (var site = 0; site < sites.Length; site++)
        {
            if (sharesW[site] > sites[site].MostW)
            {
                sharesW[site] = sites[site].ComfortableW;
            }

            missingW -= sharesW[site];
        }

        Fill(sharesW, missingW, sites, amongFew: true);
    }

    /// <summary>Brings the trusted sites that are far from their fair share back to it. Sites on probation keep what they have.</summary>
    public static void Rebalance(int[] sharesW, Capacity[] sites)
    {
        int[] trusted = [.. Enumerable.Range(0, sites.Length).Where(site => sites[site].IsTrusted)];
        var fairW = Fair(trusted.Sum(site => sharesW[site]), [.. sites.Select(site => site.IsTrusted ? site : default)]);
        var missingW = 0;
        foreach (var site in trusted)
        {
            if (100L * Math.Abs(sharesW[site] - fairW[site]) > (long)TolerancePercent * Math.Max(sharesW[site], fairW[site]))
            {
                missingW += sharesW[site] - fairW[site];
                sharesW[site] = fairW[site];
            }
        }

        // The difference is made up by those that are furthest from their fair share the other way.
        var sign = Math.Sign(missingW);
        foreach (var site in trusted.OrderByDescending(site => sign * (fairW[site] - sharesW[site])).TakeWhile(_ => missingW != 0))
        {
            var movedW = sign * Math.Min(sign * missingW, sign * (fairW[site] - sharesW[site]));
            sharesW[site] += movedW;
            missingW -= movedW;
        }
    }

    /// <summary>Whole watts that add up to the volume. The volume is at most the sum of the weights, so no part is above its own.</summary>
    public static int[] InProportion(int volumeW, IReadOnlyList<int> weightsW)
    {
        var partsW = new int[weightsW.Count];
        long totalW = weightsW.Sum(weightW => (long)weightW), weighedW = 0, givenW = 0;
        for (var place = 0; place < partsW.Length && totalW > 0; place++)
        {
            weighedW += weightsW[place];
            partsW[place] = (int)((weighedW * volumeW / totalW) - givenW);
            givenW += partsW[place];
        }

        return partsW;
    }

    private static void Fill(int[] sharesW, int missingW, Capacity[] sites, bool amongFew)
    {
        for (var tier = 0; tier < Tiers.Length && missingW > 0; tier++)
        {
            List<(int Site, int RoomW)> takers = [];
            for (var site = 0; site < sites.Length; site++)
            {
                if (Tiers[tier](sites[site]) - sharesW[site] is > 0 and var roomW)
                {
                    takers.Add((site, roomW));
                }
            }

            if (amongFew)
            {
                takers = Roomiest(takers, (long)RoomPerLostWatt * missingW);
            }

            var placedW = Math.Min(missingW, takers.Sum(taker => taker.RoomW));
            var partsW = InProportion(placedW, takers.ConvertAll(taker => taker.RoomW));
            for (var place = 0; place < takers.Count; place++)
            {
                sharesW[takers[place].Site] += partsW[place];
            }

            missingW -= placedW;
        }
    }

    private static List<(int Site, int RoomW)> Roomiest(List<(int Site, int RoomW)> takers, long wantedRoomW)
    {
        List<(int Site, int RoomW)> chosen = [];
        foreach (var taker in takers.OrderByDescending(taker => taker.RoomW).TakeWhile(_ => wantedRoomW > 0))
        {
            chosen.Add(taker);
            wantedRoomW -= taker.RoomW;
        }

        return chosen;
    }
}
