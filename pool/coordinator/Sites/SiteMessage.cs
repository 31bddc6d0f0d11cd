using FcrController.Site;
using FcrController.Site.Commands;

namespace FcrController.Pool.Sites;

/// <summary>Something that a site has published, after <see cref="SiteMessageReader"/> has checked it.</summary>
internal abstract record SiteMessage;

/// <summary>Why a message was not used.</summary>
internal enum Defect
{
    Malformed,
    Oversized,
    Repeated,
    FutureDated,

    /// <summary>It is about a time that the pool no longer keeps.</summary>
    Expired,
}

internal sealed record Discarded(Defect Defect) : SiteMessage;

internal sealed record StepReport(SiteRecord Record) : SiteMessage;

/// <param name="MeterTopic">The topic of the site whose frequency meter it follows, if it follows one.</param>
internal sealed record StatusReport(bool Online, IReadOnlyList<string> Alarms, string? MeterTopic) : SiteMessage;

internal sealed record Acknowledgement(string Id, CommandResult Result) : SiteMessage;

/// <param name="PowerW">Positive to charge, which is energy to buy.</param>
internal sealed record BlockOrder(long OrderedUtcMs, long StartUtcMs, int PowerW) : SiteMessage;

/// <param name="Ending">As the site words it: completed, aborted or alert_state.</param>
internal sealed record TestReport(long StartUtcMs, string Ending) : SiteMessage;
