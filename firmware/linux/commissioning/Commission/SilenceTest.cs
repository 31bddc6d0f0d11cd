using FcrController.Commissioning.Probe;
using FcrController.Core;
using FcrController.Site.Settings;
using FcrController.SiteFile.Profiles;
using static System.FormattableString;
using static FcrController.Commissioning.Commission.SurpriseException;

namespace FcrController.Commissioning.Commission;

/// <summary>Proves the revert timers by falling silent under power. A timer can be accepted, and even count down, without acting.</summary>
internal sealed class SilenceTest(SiteSettings site, PlantDriver plant, StepRunner runner)
{
    private const int ReadPatienceMs = 4_000;
    private const string Unattended = "If the controller or the network fails, the last setpoint stands: the site must not run unattended.";

    public (Result, string) Run()
    {
        var guarded = Enumerable.Range(0, site.Inverters.Length).Where(index => site.Inverters[index].Device.Map.HasWatchdog()).ToList();
        if (guarded.Count == 0)
        {
            return (Result.NotProved, $"No inverter has a watchdog. {Unattended}");
        }

        // An inverter without a watchdog must not be left alone with a power.
        int[] setpointsW = [.. plant.Inverters.Select((inverter, index) =>
            guarded.Contains(index) ? -(int)Math.Min(Checklist.LowShare * inverter.RatedW, inverter.DischargeLimitW) : 0)];
        var askedW = setpointsW.Sum();
        plant.Command(setpointsW);
        var before = runner.Watch(null, 0, held => held.Site.LastTwoAre(powerW => powerW / askedW > 0.7), 30_000);
        Expect(before.Steady, $"Before the silence, the site {before.Site.Outcome}.");

        // The power may take as long to go as it took to come.
        var silenceMs = guarded.Max(index => site.Inverters[index].RevertMs) + Contract.TimeStepMs + (int)(1_000 * before.Site.Seconds);
        plant.FallSilent();
        var during = runner.Watch(null, askedW, _ => false, silenceMs).Site;
        var seenThroughout = during.Seconds > (silenceMs - Contract.TimeStepMs) / 1_000.0;

        plant.OnlyWatch();
        var after = Invariant($"After {silenceMs / 1_000.0:0} s of silence,");
        var doubt = guarded.Count < site.Inverters.Length ? "Not every inverter has a watchdog." : null;
        foreach (var index in guarded)
        {
            var own = runner.Watch(index, 0, held => held.Own.LastTwoAre(IsGone(setpointsW[index])), ReadPatienceMs);
            if (!own.Steady)
            {
                doubt = $"{after} inverter {index + 1} still gave {PowerWords.Of(own.Own.EndW)}: its revert timer does not act.";
                Expect(!site.Inverters[index].RequireRevertTimer, $"{doubt} {Unattended}");
            }
        }

        // Some inverters stop when a connection is closed, which a pulled cable does not do. So the meter's view during the silence counts.
        var whole = seenThroughout ? during : runner.Watch(null, 0, held => held.Site.LastTwoAre(IsGone(askedW)), ReadPatienceMs).Site;
        Expect(
            doubt != null || whole.LastTwoAre(IsGone(askedW)), $"{after} the site still gave {PowerWords.Of(whole.EndW)}. {Unattended}");
        plant.TakeControl();
        if (doubt != null)
        {
            return (Result.NotProved, $"{doubt} {Unattended}");
        }

        var ending = seenThroughout
            ? Invariant($"ended after {during.Readings.First(reading => IsGone(askedW)(reading.PowerW)).Seconds:0.0} s")
            : Invariant($"had ended after {silenceMs / 1_000.0:0} s");
        return (Result.Passed, $"The {PowerWords.Of(askedW)} {ending} of silence, and control came back unaided.");
    }

    private static Func<double, bool> IsGone(double setpointW) => powerW => Math.Abs(powerW) < 0.3 * Math.Abs(setpointW);
}
