using FcrController.CommandLine;

namespace FcrController.Tables.Recordings;

/// <summary>Turns readings into samples whose times only go forward, and marks where the meter was lost.</summary>
internal sealed class Timeline(RecordingFiles files, RecordingStatistics statistics, long shortestHoldMs, bool skipBadRows)
{
    /// <summary>Each reading may bring a mark with it, and two more may close the recording.</summary>
    public const int BatchCapacity = (2 * WindowRows) + 2;

    private const int WindowRows = 16 * Lookahead.Rows;

    /// <summary>A reading holds for this many steps, so that one or two missing ones are not a lost meter.</summary>
    private const int HoldSteps = 3;

    /// <summary>Stamps that thin out beyond this show a failing logger, not a new step.</summary>
    private const long LongestNewStepMs = 60_000;

    private const long Never = long.MinValue / 2;

    private readonly Reading[] window = new Reading[WindowRows];
    private readonly Dictionary<long, long> rowsByStep = [];
    private int held;
    private int inOrderUntil;
    private int nextStepCheck;
    private Reading last = new() { Ms = Never };
    private long lastGoodMs = Never;
    private long stepMs;
    private long holdMs;

    public bool HasEnded { get; private set; }

    public int Fill(Span<Sample> batch, CancellationToken stop)
    {
        var filled = held + files.Read(window.AsSpan(held), stop);
        HasEnded = filled < window.Length;
        var ready = HasEnded ? filled : filled - Lookahead.Rows;
        (inOrderUntil, nextStepCheck) = (0, 0);
        var count = Place(window.AsSpan(0, filled), ready, batch);
        statistics.Grain.Add(batch[..count]);
        rowsByStep[stepMs] = rowsByStep.GetValueOrDefault(stepMs) + ready;
        held = filled - ready;
        window.AsSpan(ready, held).CopyTo(window);
        if (HasEnded || statistics.OutOfOrder.Count > 1_000_000)
        {
            CheckOrder();
        }

        return HasEnded ? count + Close(batch[count..]) : count;
    }

    private int Place(ReadOnlySpan<Reading> rows, int ready, Span<Sample> batch)
    {
        int count = 0, samples = 0, lowest = statistics.MinDeviationMhz, highest = statistics.MaxDeviationMhz;
        for (var index = 0; index < ready; index++)
        {
            ref readonly var row = ref rows[index];
            var twiceStepMs = 2 * (row.Ms - last.Ms);
            if ((twiceStepMs <= stepMs || twiceStepMs > 3 * stepMs) && !Admit(rows, index))
            {
                continue;
            }

            last = row;
            if (row.DeviationMhz == Sample.NoReading)
            {
                statistics.FailedReadings.Add(files.NameOf(row.File), row.Line);
                continue;
            }

            if (row.Ms - lastGoodMs > holdMs && LostSince() is var lostMs && lostMs < row.Ms)
            {
                batch[count++] = Lose(lostMs, row.Ms);
            }

            lastGoodMs = row.Ms;
            batch[count++] = new Sample(row.Ms, row.DeviationMhz);
            (lowest, highest) = (Math.Min(lowest, row.DeviationMhz), Math.Max(highest, row.DeviationMhz));
            samples++;
        }

        (statistics.MinDeviationMhz, statistics.MaxDeviationMhz) = (lowest, highest);
        statistics.Samples += samples;
        return count;
    }

    /// <summary>Decides on a row that does not come about one step after the last.</summary>
    private bool Admit(ReadOnlySpan<Reading> rows, int index)
    {
        var row = rows[index];
        var sinceMs = row.Ms - last.Ms;
        var skipped = sinceMs <= 0 && row.File != last.File ? statistics.Overlap
            : sinceMs == 0 ? statistics.Repeats
            : sinceMs < 0 || (sinceMs > stepMs && IsWild(rows, index)) ? statistics.OutOfOrder
            : null;
        if (skipped is not null)
        {
            skipped.Add(files.NameOf(row.File), row.Line);
            return false;
        }

        if (last.Ms == Never)
        {
            statistics.StartMs = row.Ms;
            TakeStep(Lookahead.StepMs(rows[index..], fewestSteps: 1));
            return true;
        }

        // Loggers are set to other rates, and files of different rates are joined.
        if (sinceMs > holdMs || index >= nextStepCheck)
        {
            nextStepCheck = index + 32;
            if (Lookahead.StepMs(rows[index..], fewestSteps: 8) is > 0 and <= LongestNewStepMs and var newStepMs)
            {
                TakeStep(sinceMs > stepMs ? Math.Max(stepMs, newStepMs) : newStepMs);
            }
        }

        if (2 * sinceMs > 3 * stepMs)
        {
            statistics.Gaps.Add(files.NameOf(row.File), row.Line);
            statistics.LongestGapMs = Math.Max(statistics.LongestGapMs, sinceMs);
        }

        return true;
    }

    private bool IsWild(ReadOnlySpan<Reading> rows, int index)
    {
        var ahead = rows[index..];
        if (last.Ms == Never && ahead.Length > 2 && Lookahead.IsAstray(ahead[1].Ms - ahead[0].Ms, Lookahead.StepMs(ahead[1..], 1)))
        {
            return true;
        }

        if (ahead.Length == 1)
        {
            return last.Ms != Never && Lookahead.IsAstray(ahead[0].Ms - last.Ms, stepMs);
        }

        if (inOrderUntil <= index)
        {
            inOrderUntil = index + Lookahead.InOrder(ahead);
        }

        return inOrderUntil < Math.Min(rows.Length, index + Lookahead.Rows) && Lookahead.IsAheadOfItsTime(ahead, last.Ms);
    }

    private void TakeStep(long newStepMs) => (stepMs, holdMs) = (newStepMs, Math.Max(shortestHoldMs, HoldSteps * newStepMs));

    private long LostSince() => lastGoodMs == Never ? statistics.StartMs : lastGoodMs + holdMs;

    private Sample Lose(long fromMs, long untilMs)
    {
        statistics.MeterLosses++;
        statistics.MeterLostMs += untilMs - fromMs;
        return new Sample(fromMs, Sample.NoReading);
    }

    private void CheckOrder()
    {
        var disorder = statistics.OutOfOrder;
        if (disorder.Count > 10 && disorder.Count * 4 > statistics.Samples && !skipBadRows)
        {
            throw BadInputException.At(disorder.First[0].File, disorder.First[0].Line,
                $"this stamp and {disorder.Count - 1} more are out of "
                + "order, too many to leave out. Sort the file by time or, to leave them out, add --skip-bad-rows.");
        }
    }

    private int Close(Span<Sample> batch)
    {
        if (statistics.Samples == 0)
        {
            var (file, line) = statistics.FailedReadings.First.Concat(statistics.Torn.First).Concat(statistics.Unreadable.First)
                .Concat(statistics.OtherSeries.First).FirstOrDefault((files.NameOf(0), 1));
            throw BadInputException.At(file, line, "neither this row nor any other has a time and a reading from 45 to 55 Hz. Taken: "
                + $"{statistics.Statement}. If that is wrong, use --frequency-column or --unit.");
        }

        statistics.EndMs = last.Ms;
        statistics.StepMs = rowsByStep.MaxBy(step => step.Value).Key;
        if (LostSince() >= last.Ms)
        {
            return 0;
        }

        // The second mark carries the consumer to the end of the failed readings.
        batch[0] = Lose(LostSince(), last.Ms);
        batch[1] = new Sample(last.Ms, Sample.NoReading);
        return 2;
    }
}
