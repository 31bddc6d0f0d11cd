using FcrController.CommandLine;
using FcrController.Judge.Availability;
using FcrController.Judge.Envelope;
using FcrController.Judge.Measurements;
using FcrController.Judge.Prequalification;
using FcrController.Tables;

namespace FcrController.Judge.Commands;

/// <summary>A finished test, as `fcrd export --test` names it in the first row of its trace.</summary>
internal sealed record NamedTest(string Kind, DateTimeOffset Signal, DateTimeOffset Start, double Mw, Direction Direction, TimeSpan Rest)
{
    private static readonly Column KindColumn = Column.Text("test_kind").Optional();
    private static readonly Column SignalColumn = Column.Text("test_signal").Optional();
    private static readonly Column StartColumn = Column.Text("test_start").Optional();
    private static readonly Column MwColumn = Column.Number("test_mw").Optional();
    private static readonly Column DirectionColumn = Column.Text("test_direction").Optional();
    private static readonly Column RestColumn = Column.Number("test_rest_seconds").Optional();

    public static Column[] Columns => [KindColumn, SignalColumn, StartColumn, MwColumn, DirectionColumn, RestColumn];

    /// <summary>Null if the present row names none.</summary>
    public static NamedTest? Read(TableReader table)
    {
        if (table.IsEmpty(KindColumn))
        {
            return null;
        }

        var (kind, direction, mw) = (table.Text(KindColumn), table.Text(DirectionColumn), table.Double(MwColumn));
        var restSeconds = table.DoubleOrNull(RestColumn) ?? PrequalificationTest.DefaultRest.TotalSeconds;
        var problem = kind is not ("prequal" or "capacity" or "energy") ? "test_kind must be prequal, capacity or energy."
            : kind == "energy" && direction is not ("up" or "down") ? "test_direction must be up or down."
            : mw is <= 0 or > JudgeOptions.HighestMw ? $"test_mw must be above 0 and at most {JudgeOptions.HighestMw}."
            : restSeconds is < 0 or > JudgeOptions.LongestRestSeconds ? $"test_rest_seconds must be 0 to {JudgeOptions.LongestRestSeconds}."
            : null;
        if (problem is not null)
        {
            throw table.Error(problem);
        }

        var start = Time(table, StartColumn);
        var signal = kind == "prequal" ? start : Time(table, SignalColumn);
        return new(kind, signal, start, mw, direction == "down" ? Direction.Down : Direction.Up, TimeSpan.FromSeconds(restSeconds));
    }

    /// <summary>The sites of a group each name their own share of one test.</summary>
    public static NamedTest OfGroup(IReadOnlyList<NamedTest> shares) => shares.All(share => share == shares[0] with { Mw = share.Mw })
        ? shares[0] with { Mw = Exact.Settle(shares.Sum(share => share.Mw)) }
        : throw new BadInputException("The traces name different tests, so they cannot be judged as one group.");

    /// <param name="bidMw">By default the volume that the trace shows at the signal.</param>
    public Judgement Judge(MeasuredTrace trace, double? bidMw, double meterAccuracyPercent, ResponseEnvelope envelope)
    {
        if (Kind == "prequal")
        {
            return new PrequalificationJudgement(
                trace.SizedFor(Mw), new(Start, Mw) { Rest = Rest, MeterAccuracyPercent = meterAccuracyPercent, Envelope = envelope });
        }

        var inForceMw = trace.Cut(Interval.UpTo(Signal, Contract.Reference)).VolumeAt(Signal);
        var test = new AvailabilityTest(Signal, Start, Mw) { BidMw = bidMw, FollowedMw = bidMw is null ? inForceMw : null };
        var sized = trace.SizedFor(bidMw ?? Mw);
        return Kind == "capacity" ? new CapacityJudgement(sized, test) : new EnergyJudgement(sized, test, Direction);
    }

    private static DateTimeOffset Time(TableReader table, Column column) =>
        BrusselsTime.TryParse(table.Text(column), out var time, out var problem) ? time : throw table.Error($"{column.Name}: {problem}");
}
