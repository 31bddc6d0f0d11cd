using FcrController.CommandLine;

namespace FcrController.Obligations.Calendar;

/// <summary>One of a Brussels day's six auction blocks. The first lasts 3 or 5 hours when the clock changes.</summary>
internal readonly record struct Cctu(DateOnly Day, int Number)
{
    public const int PerDay = 24 / Terms.CctuHours;

    public Period Period => new(StartOf(Day, Number), Number == PerDay ? StartOf(Day.AddDays(1), 1) : StartOf(Day, Number + 1));

    public int Hours => Period.Length / QuarterHour.PerHour;

    public static Cctu Holding(DateTimeOffset time)
    {
        var local = BrusselsTime.ToLocal(time).DateTime;
        return new Cctu(DateOnly.FromDateTime(local), (local.Hour / Terms.CctuHours) + 1);
    }

    public override string ToString() => $"{Words.Day(Day)} CCTU {Number}";

    private static QuarterHour StartOf(DateOnly day, int number) => QuarterHour.At(day, new TimeOnly((number - 1) * Terms.CctuHours, 0));
}
