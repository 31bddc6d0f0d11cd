using FcrController.Core;

namespace FcrController.Site.Inverters;

/// <summary>The inverters behind one Delivery Point, seen as one battery.</summary>
internal sealed class InverterFleet(ControllerSettings site, Inverter[] inverters)
{
    private readonly FleetDispatch dispatch = new(inverters);

    /// <summary>What is left of the site's rating beside power that may stand on inverters that we have lost.</summary>
    private int freeChargeW = site.RatedW;
    private int freeDischargeW = site.RatedW;
    private int chargeLimitW;
    private int dischargeLimitW;
    private long storedJ = Unknown.Wide;
    private long lostCapacityJ;

    public Inverter[] Inverters => inverters;

    public bool AnyReady;

    public bool AnyDependable;

    /// <summary>What the dependable ones can give both ways.</summary>
    public int AvailableW;

    /// <summary>The energy was read, not counted.</summary>
    public bool SocMeasured { get; private set; }

    /// <summary>The sum of their setpoints.</summary>
    public int SetpointW => dispatch.TotalW;

    /// <summary>Every inverter has confirmed zero, or has had no power from us or an earlier run.</summary>
    public bool AtZero
    {
        get
        {
            var atZero = true;
            foreach (var inverter in inverters)
            {
                atZero &= inverter.AtZero;
            }

            return atZero;
        }
    }

    public bool SetpointWaits
    {
        get
        {
            var waits = false;
            foreach (var inverter in inverters)
            {
                waits |= inverter.Ready && inverter.SetpointWaits;
            }

            return waits;
        }
    }

    /// <summary>A bit for each inverter that holds a power or could get one at any moment.</summary>
    public long LiveInverters
    {
        get
        {
            long live = 0;
            for (var i = 0; i < inverters.Length; i++)
            {
                live |= inverters[i].IsLive ? Bit(i) : 0;
            }

            return live;
        }
    }

    /// <summary>An earlier run left these inverters without a confirmed zero, so anything may stand on them.</summary>
    public void Inherit(long liveInverters, long nowMs)
    {
        for (var i = 0; i < inverters.Length; i++)
        {
            if ((liveInverters & Bit(i)) != 0)
            {
                inverters[i].Standing.Inherit(nowMs);
            }
        }
    }

    /// <summary>True if a state or a limit changed, or a share may have come free.</summary>
    /// <param name="siteErrorW">On a tick: how far the power meter is from the sum of the setpoints, or unknown.</param>
    public bool Refresh(bool tick, long nowMs, int siteErrorW = Unknown.Value)
    {
        var changed = dispatch.HoldsBack;
        foreach (var inverter in inverters)
        {
            var news = inverter.HasNews && TakeNews(inverter, nowMs);
            if (tick)
            {
                inverter.Weigh(siteErrorW, nowMs);
            }

            changed |= (news || tick) && inverter.Conclude(nowMs);
        }

        if (changed)
        {
            dispatch.Reconsider();
        }

        if (changed || tick)
        {
            SumPower(nowMs);
            SumEnergy();
        }

        return changed;
    }

    /// <summary>Fills in readiness, limits and energy.</summary>
    public void Describe(ControllerInputs inputs)
    {
        inputs.Ready = AnyReady;
        inputs.ChargeLimitW = chargeLimitW;
        inputs.DischargeLimitW = dischargeLimitW;
        inputs.StoredJ = storedJ;
        inputs.LostCapacityJ = lostCapacityJ;
    }

    /// <summary>Positive to charge. With <paramref name="resend"/> it goes out even if it has not changed.</summary>
    public void Command(int setpointW, bool resend, long nowMs) =>
        dispatch.Command(setpointW, setpointW > 0 ? freeChargeW : freeDischargeW, resend, nowMs);

    /// <summary>Takes the power to zero for good, and then hands control back to each inverter. <see cref="AtZero"/> tells when.</summary>
    public void HandBack(long nowMs)
    {
        foreach (var inverter in inverters)
        {
            inverter.HandBack(nowMs);
        }
    }

    /// <summary>The sum of their own readings; unknown if one is.</summary>
    public int MeasuredW(long nowMs)
    {
        long sumW = 0;
        foreach (var inverter in inverters)
        {
            var powerW = inverter.Twin == null ? inverter.MeasuredW(nowMs) : 0;
            if (powerW == Unknown.Value)
            {
                return Unknown.Value;
            }

            sumW += powerW;
        }

        return Whole.Abs(sumW) > 2L * site.RatedW ? Unknown.Value : (int)sumW;
    }

    private static long Bit(int index) => 1L << (index % 64);

    private static double SizeOf(Inverter inverter, bool allReport) =>
        inverter.Settings.CapacityJ > 0 ? inverter.Settings.CapacityJ : allReport ? inverter.ReportedCapacityWh : 1;

    private bool TakeNews(Inverter inverter, long nowMs)
    {
        if (inverter.SerialNumber != inverter.Device.SerialNumber)
        {
            inverter.SerialNumber = inverter.Device.SerialNumber;
            FindTwins();
        }

        var capacityWh = inverter.ReportedCapacityWh;
        var news = inverter.TakeNews(nowMs);
        if (capacityWh != inverter.ReportedCapacityWh || inverter.CapacityJ == 0)
        {
            DivideReservoir();
        }

        return news;
    }

    /// <summary>Of two with one serial number, the first in the site file is used.</summary>
    private void FindTwins()
    {
        for (var later = 1; later < inverters.Length; later++)
        {
            var serialNumber = inverters[later].Device.SerialNumber;
            var first = 0;
            while (inverters[first].Device.SerialNumber != serialNumber)
            {
                first++;
            }

            inverters[later].SetTwin(first < later && serialNumber.Length > 0 ? inverters[first] : null);
        }
    }

    private void SumPower(long nowMs)
    {
        long chargeW = 0, dischargeW = 0, sureChargeW = 0, sureDischargeW = 0, lostChargeW = 0, lostDischargeW = 0;
        AnyReady = AnyDependable = false;
        foreach (var inverter in inverters)
        {
            AnyReady |= inverter.Ready;
            chargeW += inverter.ChargeLimitW;
            dischargeW += inverter.DischargeLimitW;
            if (inverter.Dependable)
            {
                AnyDependable = true;
                sureChargeW += inverter.ChargeLimitW;
                sureDischargeW += inverter.DischargeLimitW;
            }
            else if (!inverter.Ready && inverter.Standing.MayFlow(nowMs))
            {
                // The others take over at once, but with the worst that may stand on it they must stay within the site's rating.
                lostChargeW += inverter.Standing.WorstW(charging: true, inverter.RatedW);
                lostDischargeW += inverter.Standing.WorstW(charging: false, inverter.RatedW);
            }
        }

        freeChargeW = (int)Whole.Max(site.RatedW - lostChargeW, 0);
        freeDischargeW = (int)Whole.Max(site.RatedW - lostDischargeW, 0);
        chargeLimitW = (int)Whole.Min(chargeW, freeChargeW);
        dischargeLimitW = (int)Whole.Min(dischargeW, freeDischargeW);
        AvailableW = (int)Whole.Min(Whole.Min(sureChargeW, chargeLimitW), Whole.Min(sureDischargeW, dischargeLimitW));
    }

    /// <summary>Only the batteries that we can count on; failing those, the ones that are ready, or else all that are read.</summary>
    private void SumEnergy()
    {
        long capacityJ = 0, sumJ = 0;
        SocMeasured = true;
        foreach (var inverter in inverters)
        {
            var gauge = inverter.Gauge;
            if (AnyDependable ? inverter.Dependable : AnyReady ? inverter.Ready : gauge.Measured && inverter.Twin == null)
            {
                capacityJ += inverter.CapacityJ;
                sumJ += (long)((gauge.Fraction * inverter.CapacityJ) + 0.5);
                SocMeasured &= gauge.Measured;
            }
        }

        storedJ = capacityJ == 0 ? Unknown.Wide : sumJ;
        lostCapacityJ = capacityJ == 0 ? 0 : site.CapacityJ - capacityJ;
    }

    private void DivideReservoir()
    {
        var allReport = true;
        foreach (var inverter in inverters)
        {
            allReport &= inverter.ReportedCapacityWh > 0;
        }

        var total = 0.0;
        foreach (var inverter in inverters)
        {
            total += SizeOf(inverter, allReport);
        }

        foreach (var inverter in inverters)
        {
            inverter.CapacityJ = Whole.Max((long)(site.CapacityJ * (SizeOf(inverter, allReport) / total)), 1);
        }
    }
}
