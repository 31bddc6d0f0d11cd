using System;
using FcrController.Core.Schedules;

namespace FcrController.Core;

/// <summary>How the energy in the battery is kept inside its band (Annex 2.D).</summary>
public enum EnergyStrategy
{
    /// <summary>Whole quarter-hour blocks, ordered a lead time ahead for the provider to trade.</summary>
    Scheduled,

    /// <summary>Charges or discharges at once; the provider's pool compensates.</summary>
    Immediate,

    /// <summary>Delivers the blocks that the provider sends.</summary>
    External,

    Off,
}

/// <summary>What the unit does while the frequency is inside the deadband.</summary>
public enum DeadbandUse
{
    /// <summary>It gives no response.</summary>
    Idle,

    /// <summary>
    /// It follows the droop when that moves SoC the right way or Elia could be judging, and orders blocks earlier when the
    /// frequency leans one way (design note 7.2).
    /// </summary>
    Managed,
}

/// <summary>What the controller knows of its Delivery Point. Efficiencies and margins are in basis points: 9500 is 95 %.</summary>
public sealed class ControllerSettings
{
    /// <summary>Sums of a few such powers still fit an <see cref="int"/>.</summary>
    internal const int LargestPowerW = 500_000_000;
    internal const long LargestCapacityJ = 10_000 * 3_600_000_000L;
    internal const int LongestLeadTimeMs = 24 * 3_600_000;
    internal const int MostAfrrReservations = 200;

    /// <summary>The prequalified volume.</summary>
    public int FcrW { get; init; }

    /// <summary>False: the whole volume is always in force. True: the schedule says how much, and 0 where it is silent.</summary>
    public bool FollowsSchedule { get; init; }

    public int RatedW { get; init; }

    /// <summary>The effective reservoir.</summary>
    public long CapacityJ { get; init; }

    public int ChargeEfficiencyBp { get; init; } = 9_500;

    public int DischargeEfficiencyBp { get; init; } = 9_500;

    public int DeadbandMhz { get; init; } = Contract.WidestDeadbandMhz;

    public DeadbandUse InsideDeadband { get; init; }

    /// <summary>False only with a derogation (Art. II.6.2), or for a unit that is not "limited energy".</summary>
    public bool ReserveMode { get; init; } = true;

    public int MinimumActivationMs { get; init; } = Contract.MinimumActivationMs;

    /// <summary>t_FAT: the length of a transition and of the zero-mean window.</summary>
    public int AfrrActivationMs { get; init; } = Contract.AfrrActivationMs;

    public int TestMarginBp { get; init; } = 200;

    public EnergyStrategy Strategy { get; init; } = EnergyStrategy.Scheduled;

    public int LeadTimeMs { get; init; } = 3_600_000;

    /// <summary>What else the Delivery Point always draws, such as cooling. It only enters the declarative baseline.</summary>
    public int SteadyLoadW { get; init; }

#pragma warning disable CA1825, IDE0300 // An empty collection expression calls a generic method, which nanoFramework cannot run.
    /// <summary>What is set aside for aFRR. No two may overlap.</summary>
    public AfrrReservation[] Afrr { get; init; } = new AfrrReservation[0];
#pragma warning restore CA1825, IDE0300

    internal void Validate()
    {
        Require(RatedW is > 0 and <= LargestPowerW, nameof(RatedW));
        Require(FcrW is > 0 and <= LargestPowerW, nameof(FcrW));
        Require(CapacityJ is > 0 and <= LargestCapacityJ, nameof(CapacityJ));
        Require(ChargeEfficiencyBp is > 0 and <= Whole.BasisPoints, nameof(ChargeEfficiencyBp));
        Require(DischargeEfficiencyBp is > 0 and <= Whole.BasisPoints, nameof(DischargeEfficiencyBp));
        Require(DeadbandMhz is >= 0 and <= Contract.WidestDeadbandMhz, nameof(DeadbandMhz));
        Require(MinimumActivationMs is > 0 and <= Contract.LimitedEnergyMs, nameof(MinimumActivationMs));
        Require(AfrrActivationMs is >= Contract.TimeStepMs and <= Contract.QuarterHourMs, nameof(AfrrActivationMs));
        Require(TestMarginBp is >= 0 and <= Whole.BasisPoints, nameof(TestMarginBp));
        Require(Strategy is >= EnergyStrategy.Scheduled and <= EnergyStrategy.Off, nameof(Strategy));
        Require(LeadTimeMs is >= 0 and <= LongestLeadTimeMs, nameof(LeadTimeMs));
        Require(InsideDeadband is DeadbandUse.Idle or DeadbandUse.Managed, nameof(InsideDeadband));
        Require(SteadyLoadW is >= -LargestPowerW and <= LargestPowerW, nameof(SteadyLoadW));
        Require(Afrr.Length <= MostAfrrReservations, nameof(Afrr));
        for (var i = 0; i < Afrr.Length; i++)
        {
            Require(Afrr[i].IsValid, nameof(Afrr));
            for (var earlier = 0; earlier < i; earlier++)
            {
                Require(!Afrr[i].Overlaps(Afrr[earlier]), nameof(Afrr));
            }
        }
    }

    private static void Require(bool inRange, string setting)
    {
        if (!inRange)
        {
            throw new ArgumentOutOfRangeException(setting);
        }
    }
}
