using FcrController.Commissioning.Probe;
using FcrController.Site.Settings;
using FcrController.SiteFile.Sections;
using static System.FormattableString;
using static FcrController.Commissioning.Commission.SurpriseException;

namespace FcrController.Commissioning.Commission;

/// <summary>The commissioning steps, from a tenth of the rating to all of it. The first surprise ends them.</summary>
internal sealed class Checklist
{
    public const double LowShare = 0.1;

    // Delivery must begin within 2 s, and be half there after 15 s and whole after 30 s (Regulation 2017/1485, Art. 154(7)).
    private const double StartSeconds = 2;
    private const double HalfSeconds = 15;
    private const double FullSeconds = 30;

    /// <summary>A lag never quite arrives, and a power meter may be 1 % off.</summary>
    private const double FullShare = 0.98;

    private readonly SiteSettings site;
    private readonly PlantDriver plant;
    private readonly StepRunner runner;
    private readonly List<(int Inverter, Held Step)> lowSteps = [];
    private readonly List<PowerStep> siteSteps = [];
    private readonly List<PowerStep> levels = [];
    private Response? response;

    public Checklist(SiteSettings site, PlantDriver plant)
    {
        this.site = site;
        this.plant = plant;
        runner = new StepRunner(site, plant);
    }

    /// <summary>What has been measured; null until the delay and ramp are known.</summary>
    public ModelSettings? Model => response == null ? null : MeasuredModel.Of(response, siteSteps, levels, runner.AuxiliaryW, RatedW);

    private int RatedW => site.Controller.RatedW;

    private int FcrW => site.Controller.FcrW;

    /// <summary>Tells each finding as it is made. However it ends, the last step takes the plant back to zero.</summary>
    public void Run(Action<Finding> tell)
    {
        (Check Check, Func<(Result, string)> Do)[] steps =
        [
            (Check.Devices, Devices), (Check.Sign, Sign), (Check.Scale, Scale), (Check.PowerMeter, PowerMeter),
            (Check.DelayAndRamp, DelayAndRamp), (Check.RevertTimer, new SilenceTest(site, plant, runner).Run),
            (Check.FullPower, FullPower),
        ];
        var current = Check.Devices;
        Finding? failure = null;
        bool released;
        try
        {
            foreach (var step in steps)
            {
                current = step.Check;
                var (result, text) = step.Do();
                tell(new Finding(current, result, text));
            }
        }
        catch (SurpriseException surprise)
        {
            failure = new Finding(surprise.Check ?? current, Result.Failed, surprise.Message);
        }
        finally
        {
            released = plant.Release();
        }

        if (failure != null)
        {
            tell(failure);
        }

        tell(released
            ? new Finding(Check.BackToZero, Result.Passed, "No setpoint of ours stands.")
            : new Finding(Check.BackToZero, Result.Failed, "An inverter did not confirm zero and MAY STILL BE RUNNING. Stop it now."));
    }

    private static string PercentRange(IEnumerable<PowerStep> steps)
    {
        var percents = steps.Select(step => 100 * step.EndW / step.AskedW).ToList();
        var (lowest, highest) = (Math.Round(percents.Min()), Math.Round(percents.Max()));
        return lowest == highest ? Invariant($"{lowest} %") : Invariant($"{lowest} to {highest} %");
    }

    /// <summary>Wide, since this looks for a wrong unit or ratio. The gain is measured at higher power.</summary>
    private bool HasItsSize(PowerStep step) => Math.Abs(step.EndW - step.AskedW) <= (0.25 * Math.Abs(step.AskedW)) + runner.NoiseW;

    private (Result, string) Devices()
    {
        plant.TakeControl();
        foreach (var (index, inverter) in plant.Inverters.Index())
        {
            Expect(inverter.Gauge.Fraction is >= 0.1 and <= 0.9, Invariant(
                $"Inverter {index + 1}'s battery is {inverter.Gauge.Fraction * 100:0} % full. Bring it between 10 and 90 % first."));
            var restW = 0.03 * inverter.RatedW;
            var rest = runner.Watch(index, 0, held => held.Own.LastTwoAre(powerW => Math.Abs(powerW) <= restW), 30_000);
            Expect(rest.Steady, $"Inverter {index + 1} {rest.Own.Outcome}. Is another program controlling it?");
        }

        runner.MeasureRest();
        return (Result.Passed, "Every inverter is ready and rests at zero power.");
    }

    private (Result, string) Sign()
    {
        for (var index = 0; index < site.Inverters.Length; index++)
        {
            foreach (var share in (double[])[LowShare, -LowShare])
            {
                var held = runner.HoldOne(index, share);
                Expect(held.Own.EndW / held.Own.AskedW > 0.05,
                    $"Inverter {index + 1} {held.Own.Outcome}. Check that it is started and takes remote setpoints.");
                lowSteps.Add((index, held));
                ComeToRest(runner.HoldOne(index, 0), plant.Inverters[index].RatedW);
            }
        }

        return (Result.Passed, "At a tenth of its rating, each inverter charged and discharged as asked, by its own reading.");
    }

    private (Result, string) Scale()
    {
        foreach (var (index, held) in lowSteps)
        {
            if (!HasItsSize(held.Own))
            {
                throw held.Steady
                    ? new SurpriseException($"Inverter {index + 1} {held.Own.Outcome}. Check the scales in its profile, and its rating.")
                    : new SurpriseException($"Inverter {index + 1} {held.Own.Outcome}, and was still moving.", Check.DelayAndRamp);
            }
        }

        return (Result.Passed, $"The inverters read {PercentRange(lowSteps.Select(low => low.Step.Own))} of what was asked.");
    }

    private (Result, string) PowerMeter()
    {
        if (!runner.UsesPowerMeter)
        {
            return (Result.NotProved, (site.PowerMeter == null ? "The site has no [power_meter]" : "check_tracking is off")
                + ", so all rests on the inverters' own reading. Check sign and size with an instrument of your own.");
        }

        foreach (var share in (double[])[LowShare, -LowShare])
        {
            var step = HoldSite(share * runner.AvailableW(Math.Sign(share)));
            var seen = $"The site {step.Outcome} at the power meter.";
            Expect(step.EndW / step.AskedW > -0.25, $"{seen} Find out with an instrument of your own which is right. If it is the "
                + "inverter, turn the meter's current transformers or set reversed = true; if not, correct the inverter's profile.");
            Expect(HasItsSize(step), $"{seen} Check the meter's transformer ratio, its phases, and both profiles' scales.");
        }

        var agreement = PercentRange(siteSteps);
        HoldSite(0);
        return (Result.Passed, $"The power meter agrees in sign, and read {agreement} of what was asked.");
    }

    /// <summary>A swing through zero shows the ramp over 40 % of the rating, while the power stays within 20 %.</summary>
    private (Result, string) DelayAndRamp()
    {
        foreach (var share in (double[])[2 * LowShare, -2 * LowShare, 0])
        {
            HoldSite(share * runner.AvailableW(Math.Sign(share)));
        }

        response = Response.Fit(siteSteps, RatedW);
        var ramp = response.SecondsPerMw > 0 ? Invariant($"a ramp of {response.RampMwPerSecond:G3} MW/s") : "no ramp limit";
        var seen = Invariant($"The power follows with a delay of {response.DelaySeconds:0.00} s, a lag of {response.LagSeconds:0.00} s ")
            + $"and {ramp}.";
        var (half, full) = (response.ProgressW(FcrW, HalfSeconds) / FcrW, response.ProgressW(FcrW, FullSeconds) / FcrW);
        Expect(response.DelaySeconds <= StartSeconds, $"{seen} FCR must begin within {StartSeconds} s.");
        Expect(half >= 0.5 && full >= FullShare, Invariant(
            $"{seen} That gives {half * 100:0} % of the volume after {HalfSeconds} s and {full * 100:0} % after {FullSeconds} s, ")
            + "where FCR needs 50 % and 100 %. Raise the inverter's ramp limit, or lower fcr_mw.");
        return (Result.Passed, seen);
    }

    private (Result, string) FullPower()
    {
        var said = new List<string>();
        var socAgrees = new List<int>();
        foreach (var direction in (int[])[1, -1])
        {
            var socBefore = MeasuredSoc();
            var fullW = direction * runner.AvailableW(direction);
            foreach (var share in MeasuredModel.PartShares)
            {
                levels.Add(HoldSite(share * fullW));
            }

            HoldSite(0);
            var step = HoldSite(fullW);
            levels.Add(step);
            HoldSite(0);
            socAgrees.Add(direction * Math.Sign((MeasuredSoc() - socBefore) ?? 0));
            response = Response.Fit(siteSteps, RatedW);

            var seconds = step.SecondsToReach(FullShare * FcrW);
            Expect(Math.Abs(step.EndW) >= FullShare * FcrW, $"The site {step.Outcome}, which is less than its FCR volume.");
            Expect(seconds <= FullSeconds && step.SecondsToReach(FcrW / 2.0) <= HalfSeconds, Invariant(
                $"The site took {seconds:0.0} s to reach its FCR volume; half is due in {HalfSeconds} s and all in {FullSeconds} s."));
            said.Add(Invariant($"{PowerWords.Of(step.EndW)}, with the FCR volume there after {seconds:0.0} s"));
        }

        // Two wrong signs in one profile agree with each other, but not with the battery.
        if (socAgrees.TrueForAll(agreement => agreement < 0))
        {
            throw new SurpriseException(
                "SoC fell while charging and rose while discharging: setpoint and power both have the wrong sign.", Check.Sign);
        }

        return (Result.Passed, $"The site gave {said[0]}, and {said[1]}. "
            + (socAgrees.Sum() > 0 ? "SoC moved the right way." : "SoC moved too little to confirm the direction."));
    }

    private static void ComeToRest(Held held, int ratedW)
    {
        if (Math.Abs(held.Own.EndW) > 0.03 * ratedW)
        {
            throw new SurpriseException($"It {held.Own.Outcome}.", held.Steady ? null : Check.DelayAndRamp);
        }
    }

    /// <summary>Null while a SoC is counted from the power, since that would only repeat the power's own sign.</summary>
    private double? MeasuredSoc() => Array.TrueForAll(plant.Inverters, inverter => inverter.Gauge.Measured)
        ? plant.Inverters.Average(inverter => inverter.Gauge.Fraction)
        : null;

    private PowerStep HoldSite(double powerW)
    {
        var step = runner.Hold(powerW).Site;
        if (siteSteps.Count > 0 && siteSteps[^1].AskedW == step.StartW)
        {
            step.StartW = siteSteps[^1].EndW;
        }

        siteSteps.Add(step);
        return step;
    }
}
