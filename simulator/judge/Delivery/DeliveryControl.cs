using FcrController.Judge.Envelope;
using FcrController.Judge.Measurements;

namespace FcrController.Judge.Delivery;

/// <summary>What continuous delivery is held against.</summary>
internal sealed record DeliveryControl
{
    /// <summary>In place of the trace's own volume.</summary>
    public double? Mw { get; init; }

    /// <summary>Other load behind the meter, which the trace's baseline leaves out.</summary>
    public double SteadyLoadMw { get; init; }

    public ResponseEnvelope Envelope { get; init; } = ResponseEnvelope.Contractual;

    /// <summary>Art. II.6.2: once its 25 minutes are served, such a unit may run out.</summary>
    public bool ExemptFromReserveMode { get; init; }

    public IReadOnlyList<(Interval Interval, string Reason)> Exemptions { get; init; } = [];
}

/// <summary>TenneT's published rule (FCR manual for BSPs, V3.10, section 4.7). Elia has not published its own.</summary>
internal static class TennetRule
{
    public const string Label = "The corridor and the slope follow TenneT's published rule for the same product, since Elia's is not "
        + "available.";

    /// <summary>As a share of the volume.</summary>
    public const double Tolerance = 0.05;

    /// <summary>A quarter-hour is inadequate from this share of its time under the corridor.</summary>
    public const double FailingShare = 0.05;

    public const double LowestSlope = 0.9;
    public const double HighestSlope = 1.3;
}
