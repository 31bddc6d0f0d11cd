using System.Collections.Concurrent;

namespace FcrController.Studies.Sizing;

internal static class VolumeSearch
{
    /// <summary>
    /// The largest volume up to a ceiling that holds, to three digits of that ceiling; 0 if none does. It assumes that a volume holds
    /// if a larger one does. The ceiling is the likeliest answer and is tried alone; each later round tries one volume on every core.
    /// </summary>
    public static int LargestW(int ceilingW, Func<int, bool> holds)
    {
        var stepW = StepW(ceilingW);
        var (good, bad) = (0, ceilingW / stepW);
        if (bad == 0 || holds(TopW(ceilingW)))
        {
            return TopW(ceilingW);
        }

        while (bad - good > 1)
        {
            var tried = Enumerable.Range(1, Environment.ProcessorCount)
                .Select(part => Math.Clamp(good + ((bad - good) * part / (Environment.ProcessorCount + 1)), good + 1, bad - 1))
                .Distinct().ToArray();
            var held = OnEveryCore(tried, steps => holds(steps * stepW));
            var firstBad = Array.IndexOf(held, false);
            (good, bad) = firstBad < 0 ? (tried[^1], bad) : (firstBad == 0 ? good : tried[firstBad - 1], tried[firstBad]);
        }

        return good * stepW;
    }

    /// <summary>The largest volume that a search under this ceiling tries.</summary>
    public static int TopW(int ceilingW) => ceilingW - (ceilingW % StepW(ceilingW));

    /// <summary>The items are started in their order.</summary>
    public static TResult[] OnEveryCore<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, items.Count), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            index => results[index] = work(items[index]));
        return results;
    }

    private static int StepW(int ceilingW) => (int)Math.Pow(10, Math.Max(Math.Floor(Math.Log10(Math.Max(ceilingW, 1))) - 2, 0));
}
