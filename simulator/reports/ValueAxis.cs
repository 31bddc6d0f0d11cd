namespace FcrController.Reports;

/// <summary>A range that holds the values and ends on round numbers.</summary>
internal sealed record ValueAxis(double Lowest, double Highest, IReadOnlyList<(double Value, string Label)> Marks)
{
    /// <summary>Keeps the arithmetic finite whatever is plotted.</summary>
    private const double Limit = 1e15;

    private static readonly double[] RoundSteps = [1, 2, 5, 10];

    public static ValueAxis Around(double lowest, double highest, int intervals)
    {
        (lowest, highest) = (Math.Clamp(lowest, -Limit, Limit), Math.Clamp(highest, -Limit, Limit));
        if (highest - lowest < 1e-9 * Math.Max(1, Math.Abs(highest)))
        {
            var room = Math.Max(Math.Abs(highest) / 10, 0.1);
            (lowest, highest) = (lowest - room, highest + room);
        }

        var rough = (highest - lowest) / intervals;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = decade * RoundSteps.First(round => round * decade >= rough * 0.999);
        var decimals = Math.Clamp((int)-Math.Floor(Math.Log10(step) + 1e-9), 0, 12);
        double first = Math.Floor((lowest / step) + 1e-6), last = Math.Ceiling((highest / step) - 1e-6);
        var values = Enumerable.Range(0, (int)(last - first) + 1).Select(index => (first + index) * step);
        return new(first * step, last * step, [.. values.Select(value => (value, Show.Number(value, decimals)))]);
    }
}
