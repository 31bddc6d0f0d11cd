namespace FcrController.Judge.Measurements;

/// <summary>Works out the zero-mean deviation (Annex 11.B) for the rows whose weight needs it.</summary>
internal sealed class Reaction
{
    private static readonly long StepTicks = Contract.TimeStep.Ticks;

    private readonly Queue<(long Ticks, int Mhz)> timeSteps = new(Contract.ZeroMeanTimeSteps + 1);
    private long sumMhz;

    public static IEnumerable<Row> AddTo(IEnumerable<Row> rows)
    {
        Reaction window = new();
        long nextStep = 0;
        var newestMhz = double.NaN;
        foreach (var row in rows)
        {
            // Each Time Step holds the newest sample at or before it; one in a gap holds nothing.
            for (; nextStep < row.Ticks && !double.IsNaN(newestMhz); nextStep += StepTicks)
            {
                window.Add(nextStep, newestMhz);
            }

            newestMhz = row.DeviationMhz;
            nextStep = (row.Ticks / StepTicks * StepTicks) + StepTicks;
            if (row.Ticks % StepTicks == 0 && !double.IsNaN(newestMhz))
            {
                window.Add(row.Ticks, newestMhz);
            }

            yield return row.Weight == 0 ? row : row with { ZeroMeanMhz = (float)window.ZeroMeanMhz(row) };
        }
    }

    private void Add(long ticks, double mhz)
    {
        var whole = (int)Exact.WholeMhz(mhz);
        timeSteps.Enqueue((ticks, whole));
        sumMhz += whole;
        Forget(ticks);
    }

    private void Forget(long nowTicks)
    {
        while (timeSteps.TryPeek(out var oldest) && nowTicks - oldest.Ticks >= Contract.ZeroMeanTimeSteps * StepTicks)
        {
            sumMhz -= timeSteps.Dequeue().Mhz;
        }
    }

    private double ZeroMeanMhz(Row row)
    {
        Forget(row.Ticks);
        return timeSteps.Count == 0 ? 0 : Exact.WholeMhz(Exact.WholeMhz(row.DeviationMhz) - ((double)sumMhz / timeSteps.Count));
    }
}
