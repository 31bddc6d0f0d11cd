using FcrController.CommandLine;
using FcrController.Reports;

namespace FcrController.Judge.Measurements;

/// <summary>
/// The measurements of a Delivery Point or a Providing Group, in time order. They are streamed, and may be read more than once.
/// </summary>
internal sealed class MeasuredTrace
{
    /// <summary>How far a time stamp may stray from its second.</summary>
    public static readonly TimeSpan Jitter = TimeSpan.FromSeconds(0.5);

    private const int RowsToFindTheStep = 200;

    /// <summary>Loggers write 0 for a failed reading, and no grid runs this far from 50 Hz.</summary>
    private const double PlausibleDeviationHz = 5;

    private static readonly TimeSpan OneSecond = TimeSpan.FromSeconds(1);

    // Beyond these a row is missing; under them the rows only jitter.
    private static readonly TimeSpan LongestAtOneSecond = TimeSpan.FromSeconds(1.8);
    private static readonly TimeSpan LongestAtTwoSeconds = TimeSpan.FromSeconds(3);

    public MeasuredTrace(string name, TimeSpan step, IEnumerable<Row> rawRows) => (Name, Step, RawRows) = (name, step, rawRows);

    public string Name { get; }

    /// <summary>1 s or 2 s.</summary>
    public TimeSpan Step { get; }

    /// <summary>The rows before f_reaction is worked out.</summary>
    public IEnumerable<Row> RawRows { get; }

    public IEnumerable<Row> Rows => Reaction.AddTo(RawRows);

    public static MeasuredTrace Of(string name, IEnumerable<Measurement> measurements)
    {
        var step = StepOf(name, measurements);
        return new MeasuredTrace(name, step, RowsOf(name, step, measurements));
    }

    /// <summary>Whether the site says what volume was in force. The first rows tell.</summary>
    public bool HasVolume() => RawRows.Take(RowsToFindTheStep).Any(row => !double.IsNaN(row.VolumeMw));

    public BadInputException NeedsVolume() => BadInputException.In(Name, "has no fcr_volume_mw, so give the volume with --mw.");

    /// <summary>Keeps the rows of these intervals in memory, and no others.</summary>
    public Excerpt Cut(params IEnumerable<Interval> intervals)
    {
        Queue<Interval> wanted =
            new(intervals.Select(interval => interval.Widened(LongestAtTwoSeconds)).OrderBy(interval => interval.FromTicks));
        List<Row> kept = [];
        foreach (var row in Rows)
        {
            while (wanted.TryPeek(out var passed) && row.Ticks >= passed.ToTicks)
            {
                wanted.Dequeue();
            }

            if (wanted.TryPeek(out var next) && next.Holds(row.Ticks))
            {
                kept.Add(row);
            }
        }

        return new Excerpt(Name, Step, [.. kept]);
    }

    private static TimeSpan StepOf(string name, IEnumerable<Measurement> measurements)
    {
        var times = measurements.Take(RowsToFindTheStep).Select(measurement => measurement.Time).ToList();
        if (times.Count < 2)
        {
            throw BadInputException.In(name, "cannot judge a trace of fewer than two rows.");
        }

        var median = times.Skip(1).Zip(times, (time, previous) => time - previous).Order().ElementAt((times.Count - 2) / 2);
        if (median > Contract.TimeStep + Jitter)
        {
            throw BadInputException.In(
                name, $"cannot judge rows that are {Show.Duration(median)} apart: the tests need one every 1 s or 2 s.");
        }

        return median < OneSecond + Jitter ? OneSecond : Contract.TimeStep;
    }

    private static IEnumerable<Row> RowsOf(string name, TimeSpan step, IEnumerable<Measurement> measurements)
    {
        var longestTicks = (step == OneSecond ? LongestAtOneSecond : LongestAtTwoSeconds).Ticks;
        long? previous = null;
        foreach (var measurement in measurements)
        {
            var ticks = measurement.Time.UtcTicks;
            if (ticks <= previous)
            {
                throw BadInputException.In(name, $"the row of {Show.Time(measurement.Time)} is not later than the row before it.");
            }

            if (previous is { } last && ticks - last > longestTicks)
            {
                // The first and the last of the missing rows stand for them all.
                yield return Row.Absent(last + step.Ticks, name);
                if (ticks - last > 2 * step.Ticks)
                {
                    yield return Row.Absent(ticks - step.Ticks, name);
                }
            }

            previous = ticks;
            var deviationHz = Known(measurement.FrequencyHz) - Contract.NominalHz;
            yield return new Row(
                ticks,
                Math.Abs(deviationHz) <= PlausibleDeviationHz ? deviationHz * 1000 : double.NaN,
                Known(measurement.MeasuredMw),
                Known(measurement.ChDchMw),
                Known(measurement.Weight),
                name)
            {
                VolumeMw = measurement.VolumeMw,
                BaselineMw = double.IsNaN(measurement.BaselineMw) ? Known(measurement.ChDchMw) : measurement.BaselineMw,
                MarginMwh = (float)measurement.MarginMwh,
            };
        }
    }

    private static double Known(double? value) => value is { } number && double.IsFinite(number) ? number : double.NaN;
}
