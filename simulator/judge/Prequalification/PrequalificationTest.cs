using FcrController.CommandLine;
using FcrController.Judge.Envelope;
using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Prequalification;

/// <summary>The timetable of a prequalification test (Annex 7.B).</summary>
/// <param name="Mw">The declared DP_FCR,cb of the whole Providing Group.</param>
internal sealed record PrequalificationTest(DateTimeOffset Start, double Mw)
{
    public static readonly TimeSpan DefaultRest = TimeSpan.FromSeconds(120);

    private static readonly TimeSpan StepLength = Contract.StepRise + Contract.StepHold;
    private static readonly TimeSpan LastStepLength = Contract.StepRise + Contract.LastStepHold;
    private static readonly TimeSpan HalfLength = ((Contract.StepsPerDirection - 1) * StepLength) + LastStepLength + Contract.ReturnToZero;

    /// <summary>At zero power, between the end of the upward half's 30 s return and the downward half.</summary>
    public TimeSpan Rest { get; init; } = DefaultRest;

    /// <summary>By default phase 2 follows phase 1 at once.</summary>
    public DateTimeOffset? FollowUpStart { get; init; }

    /// <summary>Of the least accurate meter in the Providing Group.</summary>
    public double MeterAccuracyPercent { get; init; } = Contract.MeterAccuracyPercent;

    public ResponseEnvelope Envelope { get; init; } = ResponseEnvelope.Contractual;

    public Interval Synthetic => Interval.From(Start, HalfLength + Rest + HalfLength);

    public Interval FollowUp => Interval.From(FollowUpStart ?? Synthetic.End, Contract.FollowUp);

    public IEnumerable<ProfileStep> Steps() =>
        Half(Direction.Up, Start, 0).Concat(Half(Direction.Down, Start + HalfLength + Rest, Contract.StepsPerDirection));

    public void Check()
    {
        if (FollowUp.Start < Synthetic.End - Contract.ReturnToZero)
        {
            throw new BadInputException(
                $"Phase 2 cannot start at {Show.Time(FollowUp.Start)}: phase 1 runs until {Show.Time(Synthetic.End)}.");
        }
    }

    private static IEnumerable<ProfileStep> Half(Direction direction, DateTimeOffset start, int stepsBefore) =>
        Enumerable.Range(1, Contract.StepsPerDirection).Select(level => new ProfileStep(
            stepsBefore + level,
            direction,
            level,
            Interval.From(start + ((level - 1) * StepLength), level == Contract.StepsPerDirection ? LastStepLength : StepLength)));
}

/// <param name="Number">1 to 8.</param>
/// <param name="Level">1 to 4 in each direction, for 50 to 200 mHz.</param>
internal sealed record ProfileStep(int Number, Direction Direction, int Level, Interval Interval)
{
    public double Share => (double)Level / Contract.StepsPerDirection;

    public string Name => $"{Number} ({Share * Contract.FullActivationMhz} mHz {Direction.Word()})";

    /// <summary>Annex 7.C: skip 5 s, average seconds 5 to 20, then whole 10 s windows.</summary>
    public IEnumerable<Interval> Windows()
    {
        var first = Interval.From(Interval.Start + Contract.StepSkipped, Contract.FirstStepWindow);
        return (Interval with { FromTicks = first.ToTicks }).Windows().Prepend(first);
    }
}
