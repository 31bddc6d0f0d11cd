using FcrController.Commissioning.Probe;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Commissioning.Commission;

/// <summary>One held setpoint, as the inverters read it and as the site's best instrument does: the power meter, if usable.</summary>
internal sealed record Held(PowerStep Own, PowerStep Site, bool Steady);

/// <summary>Holds setpoints until the power is steady, and lets go at once when it runs the wrong way or too far.</summary>
internal sealed class StepRunner(SiteSettings site, PlantDriver plant)
{
    private const int RestMs = 6_000;
    private const double ShortestHoldSeconds = 4;

    /// <summary>A power that stands away from its setpoint gets this long, in case its reading is merely refreshed slowly.</summary>
    private const double DoubtfulHoldSeconds = 15;

    /// <summary>The 30 s that full activation may take, and time to see it stand.</summary>
    private const int LongestHoldMs = 45_000;

    /// <summary>Power is read twice a second. Starting each step at another phase of that shows delays between the readings.</summary>
    private const int PhaseShiftMs = 110;

    private int steps;

    /// <summary>Where other loads hide the battery, the meter proves nothing about it.</summary>
    public bool UsesPowerMeter => site.PowerMeter is { CheckTracking: true };

    /// <summary>What the site's instrument reads while the battery rests.</summary>
    public double AuxiliaryW { get; private set; }

    /// <summary>The standard deviation of that reading.</summary>
    public double NoiseW { get; private set; }

    public void MeasureRest()
    {
        var rest = Watch(null, 0, _ => false, RestMs).Site.Readings.Select(reading => reading.PowerW).ToList();
        if (rest.Count < 2)
        {
            throw new SurpriseException("Its power is read too seldom to judge: less than once in 3 s.", Check.DelayAndRamp);
        }

        // A mean that the noise alone explains is no load.
        var meanW = rest.Average();
        NoiseW = Math.Sqrt(rest.Sum(powerW => Math.Pow(powerW - meanW, 2)) / (rest.Count - 1));
        AuxiliaryW = Math.Abs(meanW) > 2 * NoiseW / Math.Sqrt(rest.Count) ? meanW : 0;
    }

    /// <summary>The most that all inverters together allow in a direction, within the site's rating.</summary>
    public int AvailableW(int direction) => (int)Math.Min(LimitsW(direction).Sum(limitW => (long)limitW), site.Controller.RatedW);

    /// <summary>Asks the whole site for a power, which its inverters share by their limits.</summary>
    public Held Hold(double powerW)
    {
        var limitsW = LimitsW(Math.Sign(powerW));
        var totalW = Math.Max(limitsW.Sum(limitW => (double)limitW), 1);
        return Hold(null, [.. limitsW.Select(limitW => (int)(powerW * limitW / totalW))], site.Controller.RatedW);
    }

    /// <summary>Asks one inverter for a share of its rating, while the others rest.</summary>
    public Held HoldOne(int index, double share)
    {
        var ratedW = plant.Inverters[index].RatedW;
        var setpointsW = new int[site.Inverters.Length];
        setpointsW[index] = Math.Sign(share) * (int)Math.Min(Math.Abs(share) * ratedW, LimitsW(Math.Sign(share))[index]);
        return Hold(index, setpointsW, ratedW);
    }

    /// <summary>Records the readings of one inverter, or of all, from now until they are enough.</summary>
    public Held Watch(int? inverter, double startW, Func<Held, bool> enough, int patienceMs)
    {
        MappedDevice[] devices = inverter is { } index ? [plant.Inverters[index].Device] : [.. plant.Inverters.Select(each => each.Device)];
        Instrument own = new(devices), best = new(UsesPowerMeter ? [plant.Devices.PowerMeter!.Device] : devices);
        var askedW = plant.SetpointsW.Sum();
        var held = new Held(new PowerStep(startW, askedW), new PowerStep(startW, askedW), Steady: false);
        var startMs = plant.NowMs;
        var steady = plant.RunUntil(
            () =>
            {
                if (own.TakeNewReading() is { } ownReading && ownReading.AtMs > startMs)
                {
                    held.Own.Add((ownReading.AtMs - startMs) / 1_000.0, ownReading.PowerW);
                }

                if (best.TakeNewReading() is { } reading && reading.AtMs > startMs)
                {
                    held.Site.Add((reading.AtMs - startMs) / 1_000.0, reading.PowerW - AuxiliaryW);
                    plant.Plot(reading.AtMs, reading.PowerW);
                }

                return enough(held);
            },
            patienceMs);
        return held with { Steady = steady };
    }

    private int[] LimitsW(int direction) => [.. plant.Inverters.Select(each => direction > 0 ? each.ChargeLimitW : each.DischargeLimitW)];

    private Held Hold(int? inverter, int[] setpointsW, int ratedW)
    {
        plant.RunUntil(() => false, ++steps * PhaseShiftMs % 500);
        var startW = plant.SetpointsW.Sum();
        plant.Command(setpointsW);
        var subject = inverter is { } index ? $"Inverter {index + 1}" : "The site";
        return Watch(
            inverter,
            startW,
            held =>
            {
                StopIfAstray(held, subject, ratedW);
                return IsSettled(held.Own, ratedW) && IsSettled(held.Site, ratedW);
            },
            LongestHoldMs);
    }

    private bool IsSettled(PowerStep step, int ratedW)
    {
        var nearW = (Math.Abs(step.AskedW - step.StartW) / 5) + (2 * NoiseW);
        var holdSeconds = Math.Abs(step.EndW - step.AskedW) <= nearW ? ShortestHoldSeconds : DoubtfulHoldSeconds;
        return step.Seconds >= holdSeconds && step.IsSteady(Math.Max(NoiseW, ratedW / 2_000.0));
    }

    private void StopIfAstray(Held held, string subject, int ratedW)
    {
        var (startW, askedW) = (held.Own.StartW, held.Own.AskedW);
        var marginW = 0.03 * ratedW;
        var mostW = (1.5 * Math.Max(Math.Abs(startW), Math.Abs(askedW))) + marginW;
        string Seen(PowerStep step) => $"was asked for {PowerWords.Of(askedW)} and gave {PowerWords.Of(step.Readings[^1].PowerW)}";

        if (startW == 0 && held.Own.LastTwoAre(powerW => powerW * Math.Sign(askedW) < -marginW))
        {
            throw new SurpriseException($"{subject} {Seen(held.Own)}. Correct 'positive' in its profile.", Check.Sign);
        }

        if (held.Own.LastTwoAre(powerW => Math.Abs(powerW) > mostW))
        {
            throw new SurpriseException($"{subject} {Seen(held.Own)}. Check the scale and word order in its profile.", Check.Scale);
        }

        if (held.Site.LastTwoAre(powerW => Math.Abs(powerW) > mostW + (4 * NoiseW)))
        {
            throw new SurpriseException(
                $"{subject} {Seen(held.Site)} at the power meter. Check both profiles' scales and the meter's transformer ratio.",
                Check.PowerMeter);
        }
    }
}
