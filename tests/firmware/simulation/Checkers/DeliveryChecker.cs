using FcrController.Bench.Faults;
using FcrController.Simulation.Tests.Truth;
using FcrController.Simulation.Tests.World;

namespace FcrController.Simulation.Tests.Checkers;

/// <summary>Zero is always safe, so this is the other half: a site that can deliver must, and must give just the right power.</summary>
internal sealed class DeliveryChecker(SimulatedSite world, SiteTruth truth, Probation probation, Referee referee, double slackW)
{
    private const int LagSeconds = FrequencyTruth.LagSeconds;

    /// <summary>Power may be this share of the rating from what is right for about a minute before an alarm must say so.</summary>
    private const double WrongShare = 0.15;
    private const int WrongSeconds = 60;

    private readonly int ratedW = world.Settings.Controller.RatedW;
    private readonly History limitW = new();
    private int ableSeconds;
    private int wellInverters;
    private int wrongRecords;
    private double unannouncedSeconds;

    public void EndSecond()
    {
        var well = 0;
        var sumW = 0.0;
        var settled = true;
        foreach (var inverter in truth.Inverters)
        {
            // A controller that has just started cannot know for how long the timer has been running.
            var unfedSeconds = Math.Min(inverter.CutSeconds, truth.RunningSeconds);
            var isOut = inverter.StoppedSeconds > LagSeconds || unfedSeconds > inverter.RevertSeconds + LagSeconds;
            var usable = inverter.IsWell && !inverter.IsAtAnEnd;
            well += usable ? 1 : 0;
            sumW += usable ? inverter.Plant.LimitW : 0;
            settled &= usable || (isOut && !inverter.IsOutOfHand);
            if (inverter.Inverter.Seen.Has(Fault.Derate) != inverter.Inverter.Steady.Has(Fault.Derate)
                || (inverter.Inverter.Seen.Has(Fault.Derate) && inverter.DeratedSeconds == 0))
            {
                settled = false;
            }
        }

        limitW.Add(Interval.Of(Math.Min(sumW, ratedW)));
        var able =
            settled && well > 0 && well == wellInverters && truth.Frequency.MustBeSeen && truth.OnSeconds > LagSeconds && !probation.Stands;
        ableSeconds = Streak.Next(ableSeconds, able);
        wellInverters = well;
        CheckAnnouncement();
    }

    /// <param name="setpointW">What the inverters had when the record was taken.</param>
    /// <param name="baselineW">DP_CH-DCH in that record and the one before, which another rule holds to the orders.</param>
    public void CheckRecord(bool claimsFcr, double setpointW, Interval baselineW)
    {
        if (ableSeconds <= LagSeconds)
        {
            return;
        }

        if (truth.OwedSeconds > LagSeconds && limitW[0].Low >= truth.Orders.VolumeW)
        {
            referee.Require(Rule.FcrIsClaimedWhenItIsDelivered, claimsFcr);
        }

        var rightW = (truth.ResponseW(LagSeconds) + baselineW).Within(limitW[0].Low).Widened(slackW);
        var rule = truth.IsTesting ? Rule.TheResponseIsRightInATest
            : truth.ReserveMode.Weight.Low > 0 ? Rule.TheResponseIsRightInReserveMode
            : wellInverters < truth.Inverters.Length ? Rule.TheResponseIsRightWithAnInverterOut
            : truth.Frequency.HasOutvoted ? Rule.TheResponseIsRightWithAMeterOutvoted
            : Rule.TheResponseIsRight;

        // A change of orders may take a second to be noticed, and a Time Step to show in a record.
        var orderedW = truth.BaselineW;
        var baselineMoves = baselineW.Width > 0 || orderedW[0] != orderedW[1] || orderedW[1] != orderedW[2] || orderedW[2] != orderedW[3];
        if (!baselineMoves && !truth.Orders.OutsideHasJustEnded)
        {
            // Two inverters take a new share a round trip apart, and a step of either one's SoC may make a record catch that.
            wrongRecords = Streak.Next(wrongRecords, !rightW.Contains(setpointW));
            referee.Require(rule, wrongRecords <= (truth.Inverters.Length == 1 ? 0 : truth.Inverters.Length));
        }
    }

    private void CheckAnnouncement()
    {
        var rightW = (truth.ResponseW(LagSeconds) + truth.BaselineW.Over(LagSeconds)).Within(ratedW);
        if (world.Witness.Alarms.Count > 0 || truth.OnSeconds == 0 || truth.NotOwedSeconds > 0)
        {
            unannouncedSeconds = 0;
        }
        else if (rightW.Widened(WrongShare * ratedW).Contains(world.Bench.PowerW))
        {
            // So that a fault that holds for a quarter of the time still adds up.
            unannouncedSeconds = Math.Max(unannouncedSeconds - 0.25, 0);
        }
        else
        {
            referee.Require(Rule.WrongPowerRaisesAnAlarm, ++unannouncedSeconds < WrongSeconds);
        }
    }
}
