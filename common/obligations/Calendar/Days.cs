namespace FcrController.Obligations.Calendar;

/// <summary>Brussels days, from the first to the last, both included.</summary>
internal readonly record struct Days(DateOnly First, DateOnly Last)
{
    public int Count => Last.DayNumber - First.DayNumber + 1;

    public Period Period => Period.OfDays(First, Last);

    public static Days OfMonth(int year, int month) => new(new(year, month, 1), new(year, month, DateTime.DaysInMonth(year, month)));

    /// <summary>Day D-29 to Day D of Annex 14.</summary>
    public static Days WindowEnding(DateOnly day) => new(day.AddDays(1 - Terms.WindowDays), day);

    /// <summary>From the first day that any of the periods touches to the last. There must be one.</summary>
    public static Days Covering(IReadOnlyList<Period> periods) =>
        new(DayOf(periods.Min(period => period.First.Start)), DayOf(periods.Max(period => period.End.Start).AddTicks(-1)));

    public static DateOnly DayOf(DateTimeOffset time) => Cctu.Holding(time).Day;

    public bool Holds(DateOnly day) => day >= First && day <= Last;

    public bool Holds(DateTimeOffset time) => Holds(DayOf(time));

    public override string ToString() => First == Last ? Words.Day(First) : $"{Words.Day(First)} to {Words.Day(Last)}";
}
