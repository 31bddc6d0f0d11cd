using FcrController.Core;

namespace FcrController.Simulation.Tests.Truth;

/// <summary>
/// Annex 11.B, worked from the true grid and battery. Each fact is kept twice: as it may be, if every doubt goes one way, and as it
/// must be, if every doubt goes the other. The weight T lies between the two.
/// </summary>
internal sealed class ReserveModeTruth(ControllerSettings site, FrequencyTruth frequency, InverterTruth[] inverters)
{
    private const int TransitionSeconds = 300;
    private const int MinimumActivationSeconds = 25 * 60;

    /// <summary>For the 2 s of a Time Step, and a saved state that is some seconds old.</summary>
    private const int SlackSeconds = 10;

    /// <summary>The rules bridge a gap of 60 s; this leaves time for a restart to find its meter.</summary>
    private const int BridgedSeconds = 45;

    /// <summary>For a SoC in whole per cents, or counted from power.</summary>
    private const double SocSlack = 0.01;

    private int mayBeyond50Seconds;
    private int mayBeyond100Seconds;
    private int mustBeyond50Seconds;
    private int gapSeconds;
    private int secondsSinceGap;
    private int secondsSinceAmnesia = History.Seconds;
    private bool mayHaveServed;
    private bool mayRise;
    private bool mustRise;
    private int highSeconds;
    private int lowSeconds = -SlackSeconds;

    public bool MayBeAlert { get; private set; }

    public bool MustBeAlert => mustBeyond50Seconds > (15 * 60) + SlackSeconds;

    public Interval Weight => new(ShareOfTransition(lowSeconds), ShareOfTransition(highSeconds));

    /// <summary>
    /// The controller has started on a state that is damaged, outdated or cannot be dated, and may rightly forget the event.
    /// </summary>
    public void AllowAmnesia()
    {
        mustBeyond50Seconds = secondsSinceAmnesia = 0;
        mustRise = false;
        lowSeconds = -SlackSeconds;
    }

    public void EndSecond(bool runs, bool mayHoldOneBack, Interval volumeW)
    {
        FollowAlertState(frequency.Believable.Over(FrequencyTruth.LagSeconds + 3));
        if (mustRise || mayRise || MayBeAlert || mayHaveServed)
        {
            Steer(runs && !mayHoldOneBack, volumeW);
        }

        if (mayRise)
        {
            highSeconds = Math.Clamp(highSeconds + 1, SlackSeconds, TransitionSeconds + SlackSeconds);
        }
        else if (runs && highSeconds > 0)
        {
            highSeconds--;
        }

        if (!mustRise)
        {
            lowSeconds = Math.Clamp(lowSeconds - 1, -SlackSeconds, TransitionSeconds - SlackSeconds);
        }
        else if (runs && lowSeconds < TransitionSeconds)
        {
            lowSeconds++;
        }
    }

    /// <summary>f_reaction = Δf − T × the mean of Δf over the last five minutes.</summary>
    public Interval ReactionMhz(Interval deviationMhz) =>
        highSeconds == 0 ? deviationMhz : (deviationMhz - (Weight * MeanMhz())).Widened(1);

    private static double ShareOfTransition(int seconds) => Math.Clamp((double)seconds / TransitionSeconds, 0, 1);

    private void FollowAlertState(Interval deviationMhz)
    {
        var seen = frequency.MustBeSeen;
        gapSeconds = Streak.Next(gapSeconds, !seen);
        secondsSinceGap = Streak.Next(secondsSinceGap, seen);
        secondsSinceAmnesia++;

        var surelySeen = secondsSinceGap > FrequencyTruth.LagSeconds;
        mayBeyond50Seconds = Streak.Next(mayBeyond50Seconds, !surelySeen || deviationMhz.Largest >= 50);
        mayBeyond100Seconds = Streak.Next(mayBeyond100Seconds, !surelySeen || deviationMhz.Largest >= 100);
        mustBeyond50Seconds = Streak.Next(mustBeyond50Seconds, gapSeconds < BridgedSeconds && deviationMhz.Smallest >= 50);
        MayBeAlert = mayBeyond50Seconds > 0
            && (MayBeAlert || deviationMhz.Largest > 200 || mayBeyond50Seconds >= 15 * 60 || mayBeyond100Seconds >= 5 * 60);
    }

    /// <summary>
    /// A battery whose inverter is down counts in neither the energy nor the room, so any one battery may be all there is.
    /// </summary>
    private void Steer(bool allCount, Interval volumeW)
    {
        double storedJ = 0, roomJ = 0, leastJ = double.MaxValue;
        bool allWell = allCount, doubtful = false;
        foreach (var inverter in inverters)
        {
            var battery = inverter.Plant.Battery;
            storedJ += battery.StoredJ;
            roomJ += battery.CapacityJ - battery.StoredJ;
            leastJ = Math.Min(leastJ, Math.Min(battery.StoredJ, battery.CapacityJ - battery.StoredJ));
            allWell &= inverter.IsWell && !inverter.ShowsNoSoc;
            doubtful |= inverter.SocIsDoubtful;
        }

        var slackJ = SocSlack * site.CapacityJ;
        var marginJ = new Interval(doubtful ? 0 : allWell ? Math.Min(storedJ, roomJ) : leastJ, Math.Min(storedJ, roomJ)).Widened(slackJ);
        var mayBeCritical = marginJ.Low <= volumeW.High * TransitionSeconds;
        var mustBeCritical = allWell && volumeW.Low > 0 && marginJ.High <= volumeW.Low * TransitionSeconds;

        // The 25 minutes stay served until the reservoir is back in its band.
        var mustBeInBand = allWell && marginJ.Low > volumeW.High * MinimumActivationSeconds * 10_000 / site.DischargeEfficiencyBp;
        mayHaveServed = (MayBeAlert && mayBeyond50Seconds >= MinimumActivationSeconds) || (mayHaveServed && !mustBeInBand);
        if (MayBeAlert && mayBeCritical && mayHaveServed)
        {
            mayRise = true;
        }
        else if (!MayBeAlert && !mayBeCritical && allWell)
        {
            mayRise = false;
        }

        if (mustBeyond50Seconds > MinimumActivationSeconds + SlackSeconds && mustBeCritical && frequency.MustBeSeen)
        {
            mustRise = true;
        }
        else if (!MustBeAlert && !mustBeCritical)
        {
            mustRise = false;
        }
    }

    /// <summary>
    /// The controller leaves out or fills in the steps that it did not see, so after a gap only the extremes are certain.
    /// </summary>
    private Interval MeanMhz()
    {
        const int HeldSeconds = 70;
        if (secondsSinceAmnesia < TransitionSeconds + HeldSeconds)
        {
            return Interval.Around(5_000);
        }

        var extremes = frequency.Believable.Over(TransitionSeconds + HeldSeconds);
        if (secondsSinceGap < TransitionSeconds + SlackSeconds)
        {
            return extremes;
        }

        // It takes every other second, and we do not know which.
        Interval sum = default;
        for (var ago = 0; ago < TransitionSeconds; ago += 2)
        {
            sum += frequency.Believable[ago].With(frequency.Believable[ago + 1]);
        }

        return (sum * Interval.Of(2.0 / TransitionSeconds)).Widened(1 + (extremes.Width * SlackSeconds / TransitionSeconds));
    }
}
