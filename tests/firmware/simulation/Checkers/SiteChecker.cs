using FcrController.Bench.Faults;
using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Simulation.Tests.Truth;
using FcrController.Simulation.Tests.World;
using FcrController.Site;

namespace FcrController.Simulation.Tests.Checkers;

/// <summary>
/// Judges a site at the end of each second. It holds what the controller says to the outside against the truth, and leaves the power
/// to two checkers of its own. None of the three reads the controller's mode, volume, weight or f_reaction.
/// </summary>
internal sealed class SiteChecker
{
    private const int LagSeconds = PowerChecker.LagSeconds;

    /// <summary>Longer than any notice stands.</summary>
    private const int CalmSeconds = 11 * 60;

    private readonly SimulatedSite world;
    private readonly SiteTruth truth;
    private readonly Probation probation;
    private readonly PowerChecker power;
    private readonly DeliveryChecker delivery;
    private readonly int ratedW;
    private Report? report;
    private int previousBaselineW;
    private int measurableSeconds;
    private int allDownSeconds;
    private int betweenEndsSeconds;

    public SiteChecker(SimulatedSite world, SiteTruth truth)
    {
        this.world = world;
        this.truth = truth;
        ratedW = world.Settings.Controller.RatedW;
        probation = new Probation(world, truth);
        power = new PowerChecker(world, truth, probation, Referee);
        delivery = new DeliveryChecker(world, truth, probation, Referee, power.SlackW);
        world.Witness.RecordTaken += TakeRecord;
        world.Witness.TestHasEnded += TakeTestEnding;
        world.Exited += CheckExit;
    }

    public Referee Referee { get; } = new();

    public void EndSecond()
    {
        probation.EndSecond();
        truth.MayHoldOneBack = probation.Stands;
        power.EndSecond();
        delivery.EndSecond();

        bool measurable = truth.PowerMeter?.IsWell != false, allDown = true;
        foreach (var inverter in truth.Inverters)
        {
            measurable &= inverter.Inverter.IsWell;
            allDown &= inverter.CutSeconds > 0 || inverter.StoppedSeconds > 0 || inverter.LocalSeconds > 0;
        }

        measurableSeconds = Streak.Next(measurableSeconds, measurable);
        allDownSeconds = Streak.Next(allDownSeconds, allDown);
        if (report is { } taken)
        {
            CheckClaims(taken);
            CheckMeasurements(taken);
            report = null;
        }

        betweenEndsSeconds = Streak.Next(betweenEndsSeconds, !truth.Inverters[0].IsAtAnEnd);
        if (Math.Min(Math.Min(truth.CalmSeconds, truth.RunningSeconds), betweenEndsSeconds) > CalmSeconds && !probation.Stands)
        {
            Referee.Require(Rule.HealthyDevicesRaiseNoAlarm, world.Witness.Alarms.All(alarm => alarm.Subject == "site"));
        }

        if (truth.Orders.Test is { } test && truth.RunningSeconds > LagSeconds)
        {
            var overdue = test.SecondsAt(world.NowMs) > test.EndSeconds + LagSeconds;
            var defiesAlert =
                truth.IsTesting && truth.ReserveMode.MustBeAlert && test.SecondsAt(world.NowMs) > test.BaselineSeconds + LagSeconds;
            Referee.Require(Rule.ATestEndsOnlyWhenItShould, !overdue && !defiesAlert);
        }
    }

    private void TakeRecord(SiteRecord record) => report = new Report(
        record.DeliversFcr, record.ChargeDischargeW, record.DeviationMhz, record.MeasuredW, record.SocPpm, world.Bench.SetpointW);

    private void CheckClaims(Report taken)
    {
        var mustNotClaim =
            Math.Max(Math.Max(truth.OffSeconds, truth.NotOwedSeconds), Math.Max(allDownSeconds, truth.Frequency.BlindSeconds));
        if (mustNotClaim > LagSeconds)
        {
            Referee.Require(Rule.FcrIsNotClaimedWhenItIsNot, !taken.ClaimsFcr);
        }

        Referee.Require(Rule.TheBaselineWasOrdered, truth.BaselineW.Over(LagSeconds).Contains(taken.BaselineW));
        delivery.CheckRecord(taken.ClaimsFcr, taken.TrueSetpointW, Interval.Between(previousBaselineW, taken.BaselineW));
        previousBaselineW = taken.BaselineW;
    }

    private void CheckMeasurements(Report taken)
    {
        if (taken.DeviationMhz != Unknown.Value)
        {
            Referee.Require(Rule.TheReportedFrequencyIsTheGrids, truth.Frequency.Believable.Over(LagSeconds).Contains(taken.DeviationMhz));
        }

        if (taken.MeasuredW != Unknown.Value && measurableSeconds > LagSeconds)
        {
            // Each inverter is read at an instant of its own.
            Interval trueW = default;
            foreach (var inverter in truth.Inverters)
            {
                trueW += inverter.PowerW.Over(FrequencyTruth.LagSeconds);
            }

            Referee.Require(Rule.TheReportedPowerIsTheBatterys, trueW.Widened(0.03 * ratedW).Contains(taken.MeasuredW));
        }

        if (taken.SocPpm != Unknown.Value && !Array.Exists(truth.Inverters, inverter => inverter.SocIsDoubtful))
        {
            var socPercent = Interval.Between(truth.Inverters[0].Plant.Battery.SocPercent, truth.Inverters[^1].Plant.Battery.SocPercent);
            Referee.Require(Rule.TheReportedSocIsTheBatterys, socPercent.Widened(5).Contains(taken.SocPpm / 1e4));
        }
    }

    /// <summary>The provider forgets a test before it aborts one, so an abort that is heard here is the controller's own.</summary>
    private void TakeTestEnding(TestEnding ending)
    {
        if (truth.Orders.Test is { } test)
        {
            // The second in which an Alert State starts has not been judged yet.
            var mayBeAlert = truth.ReserveMode.MayBeAlert || Math.Abs(world.DeviationMhz) > 190 || AnyDeviceLies();
            var isOver = test.SecondsAt(world.NowMs) > test.EndSeconds - 1;
            Referee.Require(Rule.ATestEndsOnlyWhenItShould, isOver || (ending == TestEnding.AlertState && mayBeAlert));
            truth.Orders.Test = null;
        }
    }

    private bool AnyDeviceLies() => Array.Exists(truth.Devices, device => (device.Seen | device.Device.Faults).HasAny(FaultKinds.Lies));

    private void CheckExit(bool clean)
    {
        foreach (var inverter in truth.Inverters)
        {
            var isAnothers = inverter.Plant.Has(Fault.SecondMaster) || inverter.Plant.Has(Fault.LocalControl);
            if (clean && !inverter.IsOutOfHand && !isAnothers)
            {
                Referee.Require(Rule.ACleanExitMeansZero, inverter.Plant.SetpointW == 0);
            }
        }
    }

    /// <summary>All that the checkers take from a record: the signals that go to Elia.</summary>
    private readonly record struct Report(bool ClaimsFcr, int BaselineW, int DeviationMhz, int MeasuredW, int SocPpm, double TrueSetpointW);
}
