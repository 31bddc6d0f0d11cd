namespace FcrController.Core.Activation;

/// <summary>
/// Fits four wishes into the battery's limits: FCR first, then the share reserved for aFRR, then energy management, then the rest of
/// the outside setpoint. Here all are positive to charge.
/// </summary>
internal sealed class PowerBudget
{
    public int FcrW { get; private set; }

    public int ManagementW { get; private set; }

    /// <summary>Both parts of the outside setpoint.</summary>
    public int OutsideW { get; private set; }

    public void Fit(int fcrW, int afrrW, int managementW, int restW, int chargeLimitW, int dischargeLimitW)
    {
        var wantedW = fcrW + afrrW + managementW + restW;
        if (wantedW > chargeLimitW || wantedW < -dischargeLimitW)
        {
            var excessW = wantedW - Whole.Clamp(wantedW, -dischargeLimitW, chargeLimitW);
            restW = Yield(restW, ref excessW);
            managementW = Yield(managementW, ref excessW);
            afrrW = Yield(afrrW, ref excessW);
            fcrW = Yield(fcrW, ref excessW);
        }

        FcrW = fcrW;
        ManagementW = managementW;
        OutsideW = afrrW + restW;
    }

    /// <summary>Only a wish that pushes against the limit gives way, and only as far as zero.</summary>
    private static int Yield(int wishW, ref int excessW)
    {
        var cutW = excessW > 0 ? Whole.Clamp(wishW, 0, excessW) : Whole.Clamp(wishW, excessW, 0);
        excessW -= cutW;
        return wishW - cutW;
    }
}
