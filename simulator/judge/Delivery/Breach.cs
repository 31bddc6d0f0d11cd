using FcrController.Judge.Measurements;

namespace FcrController.Judge.Delivery;

/// <summary>An article of the contract that the unit did not keep.</summary>
/// <param name="Finding">A sentence, without the time and the article.</param>
internal sealed record Breach(string Article, DateTimeOffset Start, string Finding)
{
    public const string Continuous = "II.11.6";
    public const string MinimumActivation = "II.11.7";
    public const string ReserveMode = "II.11.8";
    public const string Recovery = "II.11.9";
}

/// <summary>Counts every breach and keeps the first ones.</summary>
internal sealed class BreachList
{
    private const int MaxListedPerArticle = 50;

    private readonly Dictionary<string, int> counts = [];
    private readonly List<Breach> listed = [];

    public IEnumerable<Breach> Listed => listed.OrderBy(breach => breach.Start);

    public int Count => counts.Values.Sum();

    public int CountOf(string article) => counts.GetValueOrDefault(article);

    public void Add(string article, long ticks, string finding)
    {
        if ((counts[article] = CountOf(article) + 1) <= MaxListedPerArticle)
        {
            listed.Add(new Breach(article, Interval.TimeOf(ticks), finding));
        }
    }
}
