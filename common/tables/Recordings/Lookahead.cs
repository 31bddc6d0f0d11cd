using FcrController.Tables.Cells;

namespace FcrController.Tables.Recordings;

/// <summary>Judges an unexpected stamp by the rows that follow it. Each span starts with the row in question.</summary>
internal static class Lookahead
{
    public const int Rows = 1024;

    /// <summary>Whether taking this stamp would cost more rows, by putting them out of order, than leaving it out does.</summary>
    public static bool IsAheadOfItsTime(ReadOnlySpan<Reading> rows, long lastMs)
    {
        int runLength = 0, passedOver = 0;
        for (var index = 1; index < Math.Min(rows.Length, Rows); index++)
        {
            if (rows[index].Ms > lastMs && rows[index].Ms < rows[0].Ms && passedOver++ == 0)
            {
                runLength = index;
            }
        }

        // In a tie, a stamp far ahead is the likelier mistake.
        return passedOver > runLength || (passedOver > 0 && passedOver == runLength && rows[0].Ms - rows[runLength].Ms > Stamp.MsPerDay);
    }

    /// <summary>Whether a first or last row lies so far from the others that it cannot belong to them.</summary>
    public static bool IsAstray(long distanceMs, long stepMs) => distanceMs > Stamp.MsPerDay && distanceMs / 1000 > stepMs;

    /// <summary>How many rows from here on are in order.</summary>
    public static int InOrder(ReadOnlySpan<Reading> rows)
    {
        var count = 1;
        while (count < rows.Length && rows[count].Ms >= rows[count - 1].Ms)
        {
            count++;
        }

        return count;
    }

    /// <summary>The median of the next steps forward; 0 if there are fewer than asked for.</summary>
    public static long StepMs(ReadOnlySpan<Reading> rows, int fewestSteps)
    {
        Span<long> steps = stackalloc long[31];
        var count = 0;
        for (var index = 1; index < Math.Min(rows.Length, Rows) && count < steps.Length; index++)
        {
            if (rows[index].Ms > rows[index - 1].Ms)
            {
                steps[count++] = rows[index].Ms - rows[index - 1].Ms;
            }
        }

        steps[..count].Sort();
        return count >= fewestSteps ? steps[(count - 1) / 2] : 0;
    }
}
