using CsCheck;
using FcrController.Pool.Cover;

namespace FcrController.Pool.Tests;

public sealed class SharingTests
{
    private static readonly Gen<Capacity> AnySite = Gen.Select(
        Gen.Int[0, 2_000_000], Gen.Int[0, 100], Gen.Bool, (mostW, percent, trusted) => new Capacity(mostW / 100 * percent, mostW, trusted));

    [Fact]
    public void Shares_add_up_and_fit_whatever_happens_to_the_sites() =>
        Gen.Select(AnySite.Array[9], AnySite.Array[9], Gen.Int[0, 12_000_000]).Sample(
            (before, after, volumeW) =>
            {
                var sharesW = Sharing.Fair(volumeW, before);
                AssertFit(sharesW, volumeW, before);
                Sharing.Repair(sharesW, volumeW, after);
                AssertFit(sharesW, volumeW, after);
                Sharing.Rebalance(sharesW, after);
                AssertFit(sharesW, volumeW, after);

                int[] settledW = [.. sharesW];
                Sharing.Repair(sharesW, volumeW, after);
                Sharing.Rebalance(sharesW, after);
                Assert.Equal(settledW, sharesW);
            },
            seed: "0000000000a1",
            iter: 2_000,
            threads: 1);

    [Fact]
    public void In_a_large_pool_a_lost_site_and_its_return_each_touch_only_a_few_others()
    {
        Capacity[] sites = [.. Enumerable.Repeat(new Capacity(500_000, 500_000, true), 2_000)];
        var sharesW = Sharing.Fair(600_000_000, sites);
        sites[7] = default;
        Sharing.Repair(sharesW, 600_000_000, sites);

        // 0.3 MW is lost, and six sites with 0.2 MW of room have four times that.
        Assert.Equal(6, sharesW.Count(shareW => shareW == 350_000));
        Assert.Equal(1_993, sharesW.Count(shareW => shareW == 300_000));

        sites[7] = sites[0];
        Sharing.Rebalance(sharesW, sites);
        Assert.All(sharesW, shareW => Assert.Equal(300_000, shareW));
    }

    private static void AssertFit(int[] sharesW, int volumeW, Capacity[] sites)
    {
        Assert.Equal(Math.Min(volumeW, sites.Sum(site => site.MostW)), sharesW.Sum());
        Assert.All(sharesW.Zip(sites), pair => Assert.InRange(pair.First, 0, pair.Second.MostW));
    }
}
