namespace FcrController.Obligations.Calendar;

/// <summary>Whole quarter-hours, from the first up to but not including the end.</summary>
internal readonly record struct Period(QuarterHour First, QuarterHour End)
{
    public int Length => Math.Max(End.Number - First.Number, 0);

    public IEnumerable<QuarterHour> QuarterHours => Enumerable.Range(First.Number, Length).Select(number => new QuarterHour(number));

    public static Period OfDays(DateOnly first, DateOnly last) =>
        new(QuarterHour.At(first, TimeOnly.MinValue), QuarterHour.At(last.AddDays(1), TimeOnly.MinValue));

    /// <summary>Joins neighbouring quarter-hours that have the same value. They must come in order.</summary>
    public static List<(Period Period, T Value)> Runs<T>(IEnumerable<(QuarterHour At, T Value)> values)
    {
        List<(Period Period, T Value)> runs = [];
        foreach (var (at, value) in values)
        {
            if (runs.Count > 0 && runs[^1].Period.End == at && EqualityComparer<T>.Default.Equals(runs[^1].Value, value))
            {
                runs[^1] = (runs[^1].Period with { End = at.Next }, value);
            }
            else
            {
                runs.Add((new Period(at, at.Next), value));
            }
        }

        return runs;
    }

    public bool Holds(QuarterHour at) => at.Number >= First.Number && at.Number < End.Number;

    /// <summary>The part that lies in the other period; it may be empty.</summary>
    public Period Within(Period other) => new(new(Math.Max(First.Number, other.First.Number)), new(Math.Min(End.Number, other.End.Number)));

    public override string ToString() => $"{First} to {End}";
}
