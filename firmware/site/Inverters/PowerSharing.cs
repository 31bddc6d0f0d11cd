using FcrController.Core;

namespace FcrController.Site.Inverters;

/// <summary>Splits a power in proportion to weights; what one part cannot take goes to the others.</summary>
internal sealed class PowerSharing(int parts)
{
    public readonly double[] Weights = new double[parts];

    public readonly int[] LimitsW = new int[parts];

    /// <summary>Magnitudes that add up to the power, if the limits allow it.</summary>
    public readonly int[] SharesW = new int[parts];

    public void Share(int powerW)
    {
        System.Array.Clear(SharesW, 0, parts);
        var leftW = powerW;

        // Each round either fills a part to its limit or leaves only the watts lost in rounding.
        for (var round = 0; round < parts && leftW >= parts; round++)
        {
            var openWeight = 0.0;
            for (var i = 0; i < parts; i++)
            {
                openWeight += SharesW[i] < LimitsW[i] ? Weights[i] : 0;
            }

            var roundW = leftW;
            for (var i = 0; i < parts && openWeight > 0; i++)
            {
                leftW -= SharesW[i] < LimitsW[i] ? Give(i, Whole.Min(leftW, (int)(roundW * (Weights[i] / openWeight)))) : 0;
            }
        }

        for (var i = 0; i < parts && leftW > 0; i++)
        {
            leftW -= Give(i, leftW);
        }
    }

    private int Give(int part, int powerW)
    {
        var givenW = Whole.Min(powerW, LimitsW[part] - SharesW[part]);
        SharesW[part] += givenW;
        return givenW;
    }
}
