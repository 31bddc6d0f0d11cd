namespace FcrController.Judge.Measurements;

/// <summary>One row of a Delivery Point's trace. Null is a missing value; a site without energy management or Reserve Mode has 0.</summary>
internal readonly record struct Measurement(
    DateTimeOffset Time, double? FrequencyHz, double? MeasuredMw, double? ChDchMw = 0, double? Weight = 0)
{
    // What a site may say of itself besides; NaN where it does not.
    public double VolumeMw { get; init; } = double.NaN;

    public double BaselineMw { get; init; } = double.NaN;

    public double MarginMwh { get; init; } = double.NaN;
}
