using FcrController.Core.EliaTests;
using FcrController.Core.Energy;
using FcrController.Core.ReserveMode;

namespace FcrController.Core;

public enum OperatingMode
{
    /// <summary>No valid frequency or SoC, no inverter ready, or out of service: zero power.</summary>
    Unavailable,

    /// <summary>No volume is in force.</summary>
    Idle,
    Normal,
    EnteringReserve,
    Reserve,
    LeavingReserve,

    /// <summary>A test's baseline or profile has replaced droop.</summary>
    Test,
}

/// <summary>Where the stored energy is against the 25-minute band (Art. II.11.7).</summary>
public enum BandState
{
    Inside,

    /// <summary>Outside during a deviation of 50 mHz or more, a test, or the 2 h of recovery; or nothing is being delivered.</summary>
    Excused,
    Violated,
}

/// <summary>The controller's answer. The next step overwrites it. A value that cannot be known is <see cref="Unknown"/>.</summary>
public sealed class Decision
{
    private readonly Reservoir reservoir;
    private readonly ReactionFunction reaction;
    private readonly int steadyLoadW;

    internal Decision(Reservoir reservoir, ReactionFunction reaction, int steadyLoadW)
    {
        this.reservoir = reservoir;
        this.reaction = reaction;
        this.steadyLoadW = steadyLoadW;
    }

    /// <summary>The power to command, positive to charge: <see cref="ChargeDischargeW"/> − <see cref="ResponseW"/>.</summary>
    public int SetpointW { get; internal set; }

    /// <summary>FCR Requested, positive to inject. While a test profile runs, what that profile asks.</summary>
    public int RequestedW { get; internal set; } = Unknown.Value;

    /// <summary>The FCR really commanded, positive to inject.</summary>
    public int ResponseW { get; internal set; }

    /// <summary>The size of the response that a battery limit cut off.</summary>
    public int UndeliveredW { get; internal set; }

    /// <summary>DP_CH-DCH: all the power applied for anything but FCR, positive to charge.</summary>
    public int ChargeDischargeW { get; internal set; }

    /// <summary>The part of <see cref="ChargeDischargeW"/> that serves the outside setpoint.</summary>
    public int OutsideW { get; internal set; }

    /// <summary>The declarative baseline (design note 4.1): what the Delivery Point would draw without FCR. It is never measured.</summary>
    public int BaselineW => ChargeDischargeW + steadyLoadW;

    /// <summary>DP_FCR.</summary>
    public bool DeliversFcr { get; internal set; }

    /// <summary>DP_AV Margin: the smaller of the two margins, positive if that is the upward one.</summary>
    public long MarginJ => StoredJ == Unknown.Wide ? Unknown.Wide : reservoir.MarginJ(StoredJ);

    /// <summary>E as the controller took it, within the reservoir.</summary>
    public long StoredJ { get; internal set; } = Unknown.Wide;

    /// <summary>SoC in millionths: E ÷ C.</summary>
    public int SocPpm => StoredJ == Unknown.Wide ? Unknown.Value : (int)((StoredJ * 1e6 / reservoir.CapacityJ) + 0.5);

    /// <summary>The energy that the grid can still get, after losses.</summary>
    public long UpwardJ => StoredJ == Unknown.Wide ? Unknown.Wide : reservoir.UpwardJ(StoredJ);

    /// <summary>The energy that the grid can still give, before losses.</summary>
    public long DownwardJ => StoredJ == Unknown.Wide ? Unknown.Wide : reservoir.DownwardJ(StoredJ);

    /// <summary>P, the volume in force.</summary>
    public int VolumeW { get; internal set; }

    public int ZeroMeanMhz => DeviationMhz == Unknown.Value ? Unknown.Value : reaction.ZeroMeanMhz(DeviationMhz);

    public int ReactionMhz { get; internal set; } = Unknown.Value;

    public bool Alert { get; internal set; }

    /// <summary>T in millionths: 0 in Normal Mode, 1,000,000 in Reserve Mode.</summary>
    public int WeightPpm { get; internal set; }

    /// <summary>SoC is at or beyond SoC_min or SoC_max (Annex 11.B).</summary>
    public bool SocCritical { get; internal set; }

    /// <summary>The Alert State is over, SoC is still critical, and nothing is on its way to restore it.</summary>
    public bool StuckInReserve { get; internal set; }

    public OperatingMode Mode { get; internal set; }

    public BandState Band { get; internal set; }

    public TestPhase TestPhase { get; internal set; }

    /// <summary>A test is coming that the battery, as it is now, lacks the energy or the power to finish.</summary>
    public bool TestAtRisk { get; internal set; }

    /// <summary>The sample that was answered.</summary>
    internal int DeviationMhz { get; set; } = Unknown.Value;
}
