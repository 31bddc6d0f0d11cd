using FcrController.Judge.Measurements;

namespace FcrController.Judge.Activation;

/// <summary>Keeps the rows around the few results that rank highest, for the report's plots.</summary>
internal sealed class Shortlist<TResult>(int size)
{
    private readonly List<(TResult Result, Excerpt Data, (double, double) Rank)> kept = [];

    public IEnumerable<(TResult Result, Excerpt Data)> Best => kept.Select(entry => (entry.Result, entry.Data));

    public void Offer(TResult result, (double First, double Then) rank, Excerpt data, Interval surroundings)
    {
        var place = kept.Count(entry => entry.Rank.CompareTo(rank) >= 0);
        if (place < size)
        {
            kept.Insert(place, (result, data.Cut(surroundings), rank));
        }

        if (kept.Count > size)
        {
            kept.RemoveAt(size);
        }
    }
}
