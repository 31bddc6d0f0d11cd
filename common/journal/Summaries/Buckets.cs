using System.Buffers;
using FcrController.Core;

namespace FcrController.Journal.Summaries;

/// <summary>A period cut into about equal parts, each with a summary. The cuts fall where the stored summaries begin.</summary>
internal sealed class Buckets : IDisposable
{
    /// <summary>Borrowed, because a collection of large arrays would pause the control thread too.</summary>
    private static readonly ArrayPool<Summary> Pool = ArrayPool<Summary>.Create(maxArrayLength: 2048, maxArraysPerBucket: 1);

    private readonly long[] startsMs;
    private readonly Summary[] summaries;

    public Buckets(long fromMs, long toMs, int most)
    {
        var count = (int)Math.Clamp((toMs - fromMs) / Contract.TimeStepMs, 1, most);
        StepMs = (toMs - fromMs) / count;
        ToMs = toMs;
        Level = SummaryTable.SpansMs.Length - 1;
        while (Level >= 0 && SummaryTable.SpansMs[Level] > StepMs)
        {
            Level--;
        }

        var gridMs = Level < 0 ? Contract.TimeStepMs : SummaryTable.SpansMs[Level];
        long CutMs(int bucket) => bucket == 0 ? fromMs : Whole.RoundUp(fromMs + ((toMs - fromMs) * bucket / count), gridMs);
        startsMs = [.. Enumerable.Range(0, count).Select(CutMs)];
        summaries = Pool.Rent(count);
        Array.Clear(summaries);
    }

    public int Count => startsMs.Length;

    public long FromMs => startsMs[0];

    public long ToMs { get; }

    /// <summary>The mean length of a bucket.</summary>
    public long StepMs { get; }

    /// <summary>The place in <see cref="SummaryTable.SpansMs"/> of the longest span that no cut divides; -1 for none.</summary>
    public int Level { get; }

    /// <summary>False if records were left out, because they are damaged or have not been summarised yet.</summary>
    public bool Complete { get; set; } = true;

    public ref readonly Summary this[int bucket] => ref summaries[bucket];

    public long StartMs(int bucket) => bucket == Count ? ToMs : startsMs[bucket];

    public void Add(long utcMs, in Summary summary)
    {
        if (utcMs >= FromMs && utcMs < ToMs)
        {
            var found = Array.BinarySearch(startsMs, utcMs);
            summaries[found >= 0 ? found : ~found - 1].Add(summary);
        }
    }

    public void Dispose() => Pool.Return(summaries);
}
