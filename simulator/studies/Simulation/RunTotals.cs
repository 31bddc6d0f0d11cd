using System.Runtime.CompilerServices;
using FcrController.Bench.Battery;
using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.SiteFile;

namespace FcrController.Studies.Simulation;

/// <param name="Ongoing">The run stopped first, and <paramref name="End"/> is its last instant.</param>
internal sealed record AlertState(DateTimeOffset Start, DateTimeOffset End, bool Ongoing);

/// <param name="Mw">Positive if it was bought.</param>
internal sealed record UndeliveredBlock(DateTimeOffset Start, double Mw, double MissingMwh);

/// <summary>What a run adds up to. Each decision counts for as long as it stood.</summary>
internal sealed class RunTotals(BatteryModel battery) : IControllerListener
{
    private readonly List<AlertState> endedAlerts = [];
    private readonly List<UndeliveredBlock> undeliveredBlocks = [];
    private double lowestJ = battery.StoredJ, highestJ = battery.StoredJ;
    private double boughtMj, soldMj, cutOffMj;
    private long violationMs, reserveMs;
    private long nowMs, alertSinceMs;
    private bool alert;

    public IReadOnlyList<AlertState> AlertStates => alert ? [.. endedAlerts, CurrentAlert(ongoing: true)] : endedAlerts;

    public IReadOnlyList<UndeliveredBlock> UndeliveredBlocks => undeliveredBlocks;

    public long BlocksOrdered { get; private set; }

    public TestEnding? TestEnding { get; private set; }

    public double BandViolationSeconds => violationMs / 1000.0;

    /// <summary>With T above 0, so both transitions count.</summary>
    public double ReserveModeSeconds => reserveMs / 1000.0;

    public double SocMinPercent => 100 * lowestJ / battery.CapacityJ;

    public double SocMaxPercent => 100 * highestJ / battery.CapacityJ;

    /// <summary>What the controller held back at a limit, and what the battery refused before the controller saw that limit.</summary>
    public double UndeliveredMwh => Units.Mwh((cutOffMj / 1000) + battery.RefusedJ);

    public double BoughtMwh => Units.Mwh(boughtMj / 1000);

    public double SoldMwh => Units.Mwh(soldMj / 1000);

    /// <summary>A block was traded whether or not it could then be delivered.</summary>
    public double TradedMwh => BoughtMwh + SoldMwh;

    public double EquivalentFullCycles => battery.ThroughputJ / (2 * battery.CapacityJ);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pass(long elapsedMs, Decision decision)
    {
        var managementW = decision.ChargeDischargeW - decision.OutsideW;
        if (managementW != 0)
        {
            (managementW > 0 ? ref boughtMj : ref soldMj) += (double)Math.Abs(managementW) * elapsedMs;
        }

        if ((decision.UndeliveredW | decision.WeightPpm) != 0 || decision.Band == BandState.Violated)
        {
            cutOffMj += (double)decision.UndeliveredW * elapsedMs;
            reserveMs += decision.WeightPpm > 0 && decision.DeliversFcr ? elapsedMs : 0;
            violationMs += decision.Band == BandState.Violated ? elapsedMs : 0;
        }

        if (battery.StoredJ < lowestJ)
        {
            lowestJ = battery.StoredJ;
        }
        else if (battery.StoredJ > highestJ)
        {
            highestJ = battery.StoredJ;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(long unixMs, Decision decision)
    {
        nowMs = unixMs;
        if (decision.Alert != alert)
        {
            SwitchAlert();
        }
    }

    public void BlockOrdered(long startUtcMs, int powerW) => BlocksOrdered++;

    public void BlockUndelivered(long startUtcMs, int powerW, long missingJ)
    {
        undeliveredBlocks.Add(new(Times.At(startUtcMs), Units.Mw(powerW), Math.Round(Units.Mwh(Math.Abs(missingJ)), 9)));
        (powerW > 0 ? ref boughtMj : ref soldMj) += 1000.0 * Math.Abs(missingJ);
    }

    public void TestEnded(TestRequest test, TestEnding ending) => TestEnding = ending;

    private AlertState CurrentAlert(bool ongoing) => new(Times.At(alertSinceMs), Times.At(nowMs), ongoing);

    private void SwitchAlert()
    {
        if (alert)
        {
            endedAlerts.Add(CurrentAlert(ongoing: false));
        }

        (alert, alertSinceMs) = (!alert, nowMs);
    }
}
