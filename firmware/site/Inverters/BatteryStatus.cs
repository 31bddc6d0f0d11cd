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
    private readonly double[] lowest = new double[RoleKinds.Roles];
    private readonly bool[] everRead = new bool[RoleKinds.Roles];
    private readonly bool[] holds = new bool[RoleKinds.Roles];

    private int revision;
    private bool limitsAreRead;
    private long limitsReadMs = Unknown.Wide;

    /// <summary>A device that shows 0 for limits that it lacks has shown that it has some.</summary>
    private bool hasLimits;

    /// <summary>The first rating that the device gives, which is the 100 % of a setpoint in per cent; 0 if none.</summary>
    public int RatingW { get; private set; }

    /// <summary>0 if it does not say.</summary>
    public double CapacityWh => Reading(Role.Capacity, 0);

    public int ChargeLimitW { get; private set; } = NoLimit;

    public int DischargeLimitW { get; private set; } = NoLimit;

    /// <summary>The device is offline, or has stopped giving a live limit that it gave before.</summary>
    public bool LimitsAreHeld => !limitsAreRead;

    public bool HasNews => revision != device.StatusRevision;

    public bool Is(Role condition) => holds[(int)condition];

    /// <summary>Whether the limits were read less than this long ago.</summary>
    public bool LimitsAreNewerThan(int ageMs, long nowMs) =>
        limitsAreRead || (limitsReadMs != Unknown.Wide && nowMs - limitsReadMs < ageMs);

    public void Update(long nowMs)
    {
        if (!HasNews)
        {
            return;
        }

        revision = device.StatusRevision;
        if (limitsAreRead)
        {
            limitsReadMs = nowMs;
        }

        limitsAreRead = device.Online && Read(device.Points);
    }

    private static double Lower(double a, double b) => b < a ? b : a;

    /// <summary>True if every live limit that the device ever gave is there now.</summary>
    private bool Read(PointSet points)
    {
        foreach (var condition in conditions)
        {
            ReadCondition(points.First(condition));
        }

        foreach (var quantity in ratings)
        {
            ReadLowest(points.First(quantity), zeroCounts: false);
        }

        ReadLowest(points.First(Role.Voltage), zeroCounts: true);
        for (var i = 0; !hasLimits && i < liveLimits.Length; i++)
        {
            hasLimits = points.First(liveLimits[i]) is { WasPositive: true };
        }

        var allKnown = true;
        foreach (var limit in liveLimits)
        {
            var point = points.First(limit);
            ReadLowest(point, zeroCounts: hasLimits || point is { Entry.ZeroIsUnknown: false });
            allKnown &= !everRead[(int)limit] || points.Known(limit) != null;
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

        // The battery gives the inverter's losses on top of what reaches the grid.
        var efficiency = (double)dischargeEfficiencyBp / Whole.BasisPoints;
        ChargeLimitW = Is(Role.Full) ? 0 : LimitW(Role.ChargeRating, Role.ChargeLimit, Role.ChargeCurrentLimit, 1);
        DischargeLimitW = Is(Role.Empty) ? 0 : LimitW(Role.DischargeRating, Role.DischargeLimit, Role.DischargeCurrentLimit, efficiency);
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

    /// <param name="zeroCounts">Some devices leave a value at 0 that they lack; but one that was above 0 is there on purpose.</param>
    private void ReadLowest(Point? first, bool zeroCounts)
    {
        var anyRead = false;
        for (var point = first; point != null; point = point.NextInRole)
        {
            if (point.WasPositive || (zeroCounts && point.EverKnown))
            {
                var at = (int)point.Role;
                lowest[at] = anyRead ? Lower(lowest[at], point.Value) : point.Value;
                everRead[at] = anyRead = true;
            }
        }
    }

    private double Reading(Role role, double ifNeverRead) => everRead[(int)role] ? lowest[(int)role] : ifNeverRead;

    /// <summary>Without a voltage, only a current of 0 A has a meaning.</summary>
    private int LimitW(Role rating, Role limit, Role current, double efficiency)
    {
        var amperes = Reading(current, NoLimit);
        var volts = Reading(Role.Voltage, -1);
        var directW = amperes <= 0 ? 0 : amperes < NoLimit && volts >= 0 ? amperes * volts * efficiency : NoLimit;
        var limitW = Lower(Lower(Reading(Role.Rating, NoLimit), Reading(rating, NoLimit)), Lower(Reading(limit, NoLimit), directW));
        return limitW <= 0 ? 0 : (int)Lower(NoLimit, limitW);
    }
}
