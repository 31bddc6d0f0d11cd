namespace FcrController.Judge.Measurements;

/// <summary>A span of time that includes its start and not its end.</summary>
internal readonly record struct Interval(long FromTicks, long ToTicks)
{
    public DateTimeOffset Start => TimeOf(FromTicks);

    public DateTimeOffset End => TimeOf(ToTicks);

    public TimeSpan Length => TimeSpan.FromTicks(ToTicks - FromTicks);

    public static DateTimeOffset TimeOf(long utcTicks) => new(utcTicks, TimeSpan.Zero);

    public static Interval From(DateTimeOffset start, TimeSpan length) => new(start.UtcTicks, start.UtcTicks + length.Ticks);

    public static Interval Between(DateTimeOffset start, DateTimeOffset end) => new(start.UtcTicks, end.UtcTicks);

    /// <summary>"The 20 s before X" is the contract's one exception: it includes X, and not the instant 20 s earlier.</summary>
    public static Interval UpTo(DateTimeOffset last, TimeSpan length) => new(last.UtcTicks - length.Ticks + 1, last.UtcTicks + 1);

    public bool Holds(long ticks) => ticks >= FromTicks && ticks < ToTicks;

    public bool Overlaps(Interval other) => FromTicks < other.ToTicks && other.FromTicks < ToTicks;

    public Interval Widened(TimeSpan margin) => new(FromTicks - margin.Ticks, ToTicks + margin.Ticks);

    /// <summary>The whole 10 s windows that fit, one after another.</summary>
    public IEnumerable<Interval> Windows()
    {
        for (var from = FromTicks; from + Contract.Window.Ticks <= ToTicks; from += Contract.Window.Ticks)
        {
            yield return new Interval(from, from + Contract.Window.Ticks);
        }
    }
}
