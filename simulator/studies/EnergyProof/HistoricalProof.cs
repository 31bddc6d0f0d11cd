using FcrController.Reports;
using FcrController.SiteFile;
using FcrController.Studies.Replay;

namespace FcrController.Studies.EnergyProof;

/// <summary>What a replay proves for Annex 2.D, and how much evidence that rests on.</summary>
internal sealed class HistoricalProof(ReplayRun replay, SiteDescription site)
{
    /// <summary>Less than this says little of a grid whose worst days come a few times a year.</summary>
    private static readonly TimeSpan ShortRecording = TimeSpan.FromDays(28);

    public bool Passed => replay.FollowedAVolume && replay.Totals.BandViolationSeconds == 0 && (!WasCutOff || MayRunOut);

    /// <summary>The time that the samples cover, without the gaps. The last one holds for a step.</summary>
    public TimeSpan Recorded => replay.Covered + Step;

    public string Evidence => $"{Show.Duration(Recorded)} of recordings{(IsPatchy ? $", scattered over {Show.Duration(Period)}" : "")}";

    private TimeSpan Step => TimeSpan.FromMilliseconds(replay.Recording.StepMs);

    private TimeSpan Period => replay.Spanned + Step;

    private bool IsPatchy => Recorded < Judge.Contract.LeastMeasuredShare * Period;

    private bool WasCutOff => replay.Totals.UndeliveredMwh > 0;

    /// <summary>With this derogation an Alert State may outlast the reservoir. The band shows that it got its 25 minutes.</summary>
    private bool MayRunOut => site.Derogations.ReserveMode && !site.Controller.ReserveMode && replay.Totals.AlertStates.Count > 0;

    public IEnumerable<string> Reasons()
    {
        yield return $"On the recordings: {replay.Headline}";
        if (WasCutOff)
        {
            yield return $"On the recordings {Show.Quantity(replay.Totals.UndeliveredMwh, 4, "MWh")} of the response was cut off, "
                + (MayRunOut ? "which the derogation from Reserve Mode allows in a long Alert State." : "which fails Art. II.11.");
        }
    }

    public IEnumerable<string> Warnings()
    {
        if (Recorded < ShortRecording)
        {
            yield return $"Warning: {Show.Duration(Recorded)} of frequency is thin evidence. Annex 2.D asks for Elia's whole data set.";
        }

        foreach (var warning in replay.Warnings)
        {
            yield return $"On the recordings: {warning}";
        }
    }
}
