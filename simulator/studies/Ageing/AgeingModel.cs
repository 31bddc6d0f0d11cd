namespace FcrController.Studies.Ageing;

/// <summary>A swing of the state of charge. All shares are from 0 to 1.</summary>
/// <param name="CRate">The share of the capacity that moves in an hour.</param>
internal readonly record struct Swing(double Depth, double MeanSoc, double CRate);

/// <summary>
/// A published fit of one cell's loss of capacity, as a share: a calendar part k × days^p and a cycle part k × (full cycles)^q,
/// where each k depends on the stress.
/// </summary>
/// <param name="Key">Its name in JSON.</param>
internal abstract record AgeingModel(string Key, string Name, string FittedOn, double CalendarExponent, double CycleExponent)
{
    public const double ZeroCelsiusKelvin = 273.15;

    public static IReadOnlyList<AgeingModel> All { get; } = [new NaumannModel(), new SchmalstiegModel(), new NrelModel()];

    /// <summary>The loss after one day at rest.</summary>
    public abstract double CalendarRate(double soc, double kelvin);

    /// <summary>The loss after one equivalent full cycle that is made of such swings.</summary>
    public abstract double CycleRate(Swing swing, double kelvin);
}
