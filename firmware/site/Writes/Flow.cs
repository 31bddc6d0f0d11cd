namespace FcrController.Site.Writes;

/// <summary>What an inverter's measured power says about a zero that we want.</summary>
internal enum Flow
{
    /// <summary>We want no zero, or it gives no power that we believe.</summary>
    Unknown,
    Gone,

    /// <summary>It has not started to fall yet.</summary>
    Flowing,
    Falling,

    /// <summary>It has had the time to fall, and does not.</summary>
    Stuck,
}
