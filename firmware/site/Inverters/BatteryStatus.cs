using FcrController.Core;
using FcrController.Site.Registers;

namespace FcrController.Site.Inverters;

/// <summary>
/// The limits and conditions that one device reports. Each stands at its last value while it cannot be read, across reconnections too.
/// </summary>
internal sealed class BatteryStatus(MappedDevice device, int dischargeEfficiencyBp)
{
    public const int NoLimit = ControllerSettings.LargestPowerW;

    private readonly Role[] conditions = [Role.Fault, Role.Stopped, Role.LocalControl, Role.Full, Role.Empty, Role.StopRequest];
    private readonly Role[] ratings = [Role.Capacity, Role.Rating, Role.ChargeRating, Role.DischargeRating];
    private readonly Role[] liveLimits = [Role.ChargeLimit, Role.DischargeLimit, Role.ChargeCurrentLimit, Role.DischargeCurrentLimit];

    /// <summary>By role: the lowest reading of a quantity, and whether a condition holds.</summary>
    private readonly double[] lowest = new double[RoleKinds.MostRoles];
    private readonly bool[] everRead = new bool[RoleKinds.MostRoles];
    private readonly bool[] holds = new bool[RoleKinds.MostRoles];

    private int revision;
    private int conditionRevision;
    private double ratedChargeW = NoLimit;
    private double ratedDischargeW = NoLimit;
    private bool limitsAreRead;
    private long limitsReadMs = Unknown.Wide;

    /// <summary>A device that shows 0 for limits that it lacks has shown that it has some.</summary>
    private bool hasLimits;

    /// <summary>The first rating that the device gives, which is the 100 % of a setpoint in per cent; 0 if none.</summary>
    public int RatingW;

    /// <summary>0 if it does not say.</summary>
    public double CapacityWh => Reading(Role.Capacity, 0);

    public int ChargeLimitW = NoLimit;

    public int DischargeLimitW = NoLimit;

    /// <summary>The device is offline, or has stopped giving a live limit that it gave before.</summary>
    public bool LimitsAreHeld => !limitsAreRead;

    public bool HasNews => revision != device.StatusRevision;

    public bool Is(Role condition) => holds[(int)condition];

    /// <summary>Whether the limits were read less than this long ago.</summary>
    public bool LimitsAreNewerThan(int ageMs, long nowMs) =>
        limitsAreRead || (limitsReadMs != Unknown.Wide && nowMs - limitsReadMs < ageMs);

    /// <summary>True if more than a live limit may have changed.</summary>
    public bool Update(long nowMs)
    {
        if (!HasNews)
        {
            return false;
        }

        revision = device.StatusRevision;
        if (limitsAreRead)
        {
            limitsReadMs = nowMs;
        }

        var conditionsChanged = conditionRevision != device.ConditionRevision;
        conditionRevision = device.ConditionRevision;
        if (conditionsChanged && device.Online)
        {
            ReadRatingsAndConditions(device.Points);
        }

        limitsAreRead = device.Online && ReadLimits(device.Points);
        return conditionsChanged;
    }

    private static double Lower(double a, double b) => b < a ? b : a;

    private void ReadRatingsAndConditions(PointSet points)
    {
        foreach (var condition in conditions)
        {
            ReadCondition(points.First(condition));
        }

        foreach (var quantity in ratings)
        {
            ReadLowest(points.First(quantity), zeroCounts: false);
        }

        var rating = points.First(Role.Rating);
        while (rating != null && rating.Value <= 0)
        {
            rating = rating.NextInRole;
        }

        if (rating != null)
        {
            RatingW = (int)Lower(NoLimit, rating.Value);
        }

        var bothWaysW = Reading(Role.Rating, NoLimit);
        ratedChargeW = Is(Role.Full) ? 0 : Lower(bothWaysW, Reading(Role.ChargeRating, NoLimit));
        ratedDischargeW = Is(Role.Empty) ? 0 : Lower(bothWaysW, Reading(Role.DischargeRating, NoLimit));
    }

    /// <summary>True if every live limit that the device ever gave is there now.</summary>
    private bool ReadLimits(PointSet points)
    {
        ReadLowest(points.First(Role.Voltage), zeroCounts: true);
        for (var i = 0; !hasLimits && i < liveLimits.Length; i++)
        {
            hasLimits = points.First(liveLimits[i]) is { WasPositive: true };
        }

        var allKnown = true;
        foreach (var limit in liveLimits)
        {
            var point = points.First(limit);
            var known = point != null && ReadLowest(point, zeroCounts: hasLimits || !point.Entry.ZeroIsUnknown);
            allKnown &= known || !everRead[(int)limit];
        }

        // The battery gives the inverter's losses on top of what reaches the grid.
        var volts = Reading(Role.Voltage, -1);
        var efficiency = (double)dischargeEfficiencyBp / Whole.BasisPoints;
        ChargeLimitW = LimitW(ratedChargeW, Role.ChargeLimit, Role.ChargeCurrentLimit, volts);
        DischargeLimitW = LimitW(ratedDischargeW, Role.DischargeLimit, Role.DischargeCurrentLimit, volts * efficiency);
        return allKnown;
    }

    private void ReadCondition(Point? first)
    {
        var anyRead = false;
        for (var point = first; point != null; point = point.NextInRole)
        {
            if (point.EverKnown)
            {
                holds[(int)point.Role] = point.Holds || (anyRead && holds[(int)point.Role]);
                anyRead = true;
            }
        }
    }

    /// <summary>True if any of the points has a value now.</summary>
    /// <param name="zeroCounts">Some devices leave a value at 0 that they lack; but one that was above 0 is there on purpose.</param>
    private bool ReadLowest(Point? first, bool zeroCounts)
    {
        var anyRead = false;
        var anyKnown = false;
        for (var point = first; point != null; point = point.NextInRole)
        {
            if (point.WasPositive || (zeroCounts && point.EverKnown))
            {
                var at = (int)point.Role;
                lowest[at] = anyRead ? Lower(lowest[at], point.Value) : point.Value;
                everRead[at] = anyRead = true;
                anyKnown |= point.Known;
            }
        }

        return anyKnown;
    }

    private double Reading(Role role, double ifNeverRead) => everRead[(int)role] ? lowest[(int)role] : ifNeverRead;

    /// <summary>Without a voltage, only a current of 0 A has a meaning.</summary>
    private int LimitW(double ratedW, Role limit, Role current, double wattsPerAmpere)
    {
        var amperes = Reading(current, NoLimit);
        var directW = amperes <= 0 ? 0 : amperes < NoLimit && wattsPerAmpere >= 0 ? amperes * wattsPerAmpere : NoLimit;
        var limitW = Lower(ratedW, Lower(Reading(limit, NoLimit), directW));
        return limitW <= 0 ? 0 : limitW < NoLimit ? (int)limitW : NoLimit;
    }
}
