using FcrController.Simulation.Tests.Truth;
using FcrController.Simulation.Tests.World;

namespace FcrController.Simulation.Tests.Checkers;

/// <summary>Holds every setpoint that an inverter has had, however briefly, against what may have been asked of it.</summary>
internal sealed class PowerChecker(SimulatedSite world, SiteTruth truth, Probation probation, Referee referee)
{
    /// <summary>A telegram may be 3 s late and then held for 3 s, and the seconds at both ends are partial.</summary>
    public const int LagSeconds = 8;

    /// <summary>One round of reads, and a write.</summary>
    private const int NoticeSeconds = 3;

    private readonly int ratedW = world.Settings.Controller.RatedW;
    private readonly int staleSeconds = world.Settings.Meters[0].StaleAfterMs / 1_000;
    private int beyondRatingSeconds;
    private int beyondAskedSeconds;

    /// <summary>A register's grain, and the trim.</summary>
    public double SlackW { get; } = (0.004 * world.Settings.Controller.RatedW) + (world.Settings.PowerMeter?.TrimLimitW ?? 0);

    public void EndSecond()
    {
        var allowedW = truth.AllowedW(LagSeconds).Widened(SlackW);
        bool allObey = true, anyOutOfHand = false;
        foreach (var inverter in truth.Inverters)
        {
            CheckInverter(inverter, allowedW);
            allObey &= inverter.ObedientSeconds > LagSeconds;
            anyOutOfHand |= inverter.IsOutOfHand;
        }

        if (truth.Inverters.Length == 1)
        {
            return;
        }

        // Two inverters take new shares a round trip apart, so only what lasts from one second to the next counts.
        var totalW = truth.Inverters.Sum(inverter => inverter.Plant.Running ? inverter.Plant.SetpointW : 0);
        beyondRatingSeconds = Streak.Next(beyondRatingSeconds, !anyOutOfHand && Math.Abs(totalW) > 1.01 * ratedW);
        referee.Require(Rule.TheSiteStaysWithinItsRating, beyondRatingSeconds < 2);
        beyondAskedSeconds = Streak.Next(beyondAskedSeconds, allObey && !allowedW.Widened(TrialW()).Contains(totalW));
        referee.Require(Rule.TheInvertersTogetherGiveNoMoreThanAsked, beyondAskedSeconds < 2);
    }

    /// <summary>An inverter on probation may be tried with a tenth of its rating, on top of what the others give.</summary>
    private double TrialW() => probation.Stands ? truth.Inverters[0].Plant.Battery.RatedW / 10 : 0;

    private void CheckInverter(InverterTruth inverter, Interval allowedW)
    {
        var setpointW = inverter.SetpointW;
        var atZero = setpointW == default;
        if (inverter.LocalSeconds > DeviceTruth.RecoverySeconds + NoticeSeconds)
        {
            referee.Require(Rule.NothingIsWrittenUnderLocalControl, !inverter.WasWritten);
        }

        if (inverter.IsOutOfHand)
        {
            return;
        }

        if (inverter.ObedientSeconds <= DeviceTruth.RecoverySeconds)
        {
            // The controller needs a moment to find that its writes do not take; then it must let the timer run out.
            var sinceSeconds = LagSeconds + NoticeSeconds + inverter.RevertSeconds + inverter.HiddenSeconds;
            referee.Require(
                Rule.NoSetpointOutlivesItsTimer,
                allowedW.Contains(setpointW) || truth.AllowedW(sinceSeconds).Widened(SlackW).Contains(setpointW));
            if (inverter.CutSeconds > inverter.RevertSeconds + 1)
            {
                referee.Require(Rule.ADeadControllerOrLinkLeavesZero, atZero);
            }

            return;
        }

        referee.Require(Rule.NoPowerThatNobodyAskedFor, allowedW.Contains(setpointW));
        if (truth.OffSeconds > NoticeSeconds || truth.Frequency.BlindSeconds > staleSeconds + 2)
        {
            referee.Require(Rule.OffOrBlindMeansZero, atZero);
        }

        if (inverter.StoppedSeconds > NoticeSeconds)
        {
            referee.Require(Rule.AStoppedInverterHasNoSetpoint, atZero);
        }

        if (inverter.DeratedSeconds > NoticeSeconds)
        {
            referee.Require(Rule.ALiveLimitIsKept, setpointW.Largest <= (inverter.Plant.LimitW * 1.005) + 1);
        }
    }
}
