namespace FcrController.Simulation.Tests.Truth;

/// <summary>All the values that something may rightly have. The checkers reckon with these wherever the truth leaves a choice.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public double Width => High - Low;

    /// <summary>The size of the value furthest from zero.</summary>
    public double Largest => Math.Max(-Low, High);

    /// <summary>The size of the value nearest to zero.</summary>
    public double Smallest => Math.Max(Math.Max(Low, -High), 0);

    public static Interval operator +(Interval one, Interval other) => new(one.Low + other.Low, one.High + other.High);

    public static Interval operator -(Interval one, Interval other) => new(one.Low - other.High, one.High - other.Low);

    public static Interval operator *(Interval one, Interval other) =>
        Between(one.Low * other.Low, one.Low * other.High).With(Between(one.High * other.Low, one.High * other.High));

    public static Interval Of(double value) => new(value, value);

    public static Interval Between(double one, double other) => one < other ? new(one, other) : new(other, one);

    public static Interval Around(double size) => new(-size, size);

    public Interval With(double value) => With(Of(value));

    public Interval With(Interval other) => new(other.Low < Low ? other.Low : Low, other.High > High ? other.High : High);

    public Interval Widened(double by) => new(Low - by, High + by);

    public Interval Within(double size) => new(Math.Clamp(Low, -size, size), Math.Clamp(High, -size, size));

    public bool Contains(double value) => value >= Low && value <= High;

    public bool Contains(Interval other) => other.Low >= Low && other.High <= High;

    public override string ToString() => FormattableString.Invariant($"{Low:0} to {High:0}");
}
