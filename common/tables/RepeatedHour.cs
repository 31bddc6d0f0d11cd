using FcrController.CommandLine;

namespace FcrController.Tables;

/// <summary>Settles, from the order of a table's rows, which pass of autumn's repeated hour each local time belongs to.</summary>
internal sealed class RepeatedHour
{
    private readonly List<(int Row, long LateMs, BadInputException Refusal)> open = [];

    /// <summary>Reads a time, for now as its first pass.</summary>
    public long Read(TableReader table, Column column, int row)
    {
        var (earlyMs, lateMs) = table.Candidates(column);
        if (earlyMs != lateMs)
        {
            var sameRun = open.Count > 0 && open[^1].Row == row - 1;
            open.Add((row, lateMs, sameRun ? open[^1].Refusal : table.Error(table.RepeatedCause(column))));
        }

        return earlyMs;
    }

    /// <summary>Moves the times of the second pass, or refuses if the order does not show which they are.</summary>
    public void Settle(List<long> times)
    {
        var direction = open.Count > 0 && StampOrder.IsNewestFirst(times) ? -1 : 1;
        foreach (var group in open.GroupBy(time => time.Refusal))
        {
            var run = group.OrderBy(time => time.Row * direction).ToList();
            var secondPassStart = SecondPassStart([.. run.Select(time => (time.Row, time.LateMs))], times, direction) ?? throw group.Key;
            foreach (var (row, lateMs, _) in run.Skip(secondPassStart))
            {
                times[row] = lateMs;
            }
        }
    }

    private static int? SecondPassStart(List<(int Row, long LateMs)> run, List<long> times, int direction)
    {
        // The clock change is the one big step back; an hourly table shows it as the same time twice.
        long StepTo(int index) => times[run[index].Row] - times[run[index - 1].Row];
        var stepsBack = Enumerable.Range(1, run.Count - 1).Where(index => StepTo(index) <= -10 * 60_000).ToList();
        var (before, after) = (run[0].Row - direction, run[^1].Row + direction);
        long? sinceBefore = before >= 0 && before < times.Count ? times[run[0].Row] - times[before] : null;
        long? untilAfter = after >= 0 && after < times.Count ? times[after] - run[^1].LateMs : null;
        if (stepsBack.Count > 0)
        {
            return stepsBack.Count == 1 ? stepsBack[0] : null;
        }

        if (run.Count == 2 && StepTo(1) == 0 && sinceBefore is null or >= 3_600_000 && untilAfter is null or >= 3_600_000)
        {
            return 1;
        }

        // A table that ends or starts within the hour holds the pass that joins on to the rest.
        const long joinedMs = 15 * 60_000;
        return (sinceBefore, untilAfter) switch
        {
            ( > 0 and <= joinedMs, null) => run.Count,
            (null, > 0 and <= joinedMs) => 0,
            _ => null,
        };
    }
}
