namespace FcrController.Judge.Measurements;

/// <summary>The mean FCR Power supplied in one window, and what was asked of it.</summary>
/// <param name="SuppliedMw">Null when data is missing.</param>
internal sealed record ScoredWindow(Interval Interval, Direction Direction, double RequiredMw, double? SuppliedMw)
{
    public double ShortfallMw => SuppliedMw is { } supplied ? Exact.Shortfall(supplied, RequiredMw) : 0;

    public bool IsShort => ShortfallMw > 0;
}
