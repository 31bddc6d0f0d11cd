using FcrController.Judge.Measurements;

namespace FcrController.Judge.Activation;

/// <summary>What to check, and against which volume.</summary>
/// <param name="Mw">The volume that the user gave; see <see cref="Volumes"/>.</param>
internal sealed record ActivationControl(double? Mw)
{
    /// <summary>The variations that Elia named. Without any, all that can be found are judged.</summary>
    public IReadOnlyList<Variation> Variations { get; init; } = [];

    /// <summary>Periods with a volume of their own. Those that overlap add up.</summary>
    public IReadOnlyList<(Interval Interval, double Mw)> Bids { get; init; } = [];

    public IReadOnlyList<DateTimeOffset> EnergyTestStarts { get; init; } = [];

    public IReadOnlyList<DateTimeOffset> CapacityTestStarts { get; init; } = [];
}
