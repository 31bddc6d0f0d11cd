namespace FcrController.Pool.Sites;

/// <summary>How far the pool can count on a site, worst first.</summary>
internal enum Standing
{
    /// <summary>No record comes. It may or may not be delivering.</summary>
    Silent,

    /// <summary>It says that it cannot deliver: a trip, no frequency, or no SoC.</summary>
    Unavailable,

    /// <summary>It follows no schedule until it knows the time.</summary>
    ClockUntrusted,

    /// <summary>It follows another site's meter, and the pool file does not allow that.</summary>
    MeterNotAllowed,

    /// <summary>It does not accept the pool's schedule, or does not follow it.</summary>
    Unresponsive,
    OutOfService,

    /// <summary>Its power or its energy allows less than its rating.</summary>
    Limited,

    /// <summary>It is well again, but has not been for long enough to get its volume back.</summary>
    OnProbation,

    /// <summary>A site in a prequalification test delivers no FCR (Annex 7).</summary>
    Prequalifying,
    Ready,
}
