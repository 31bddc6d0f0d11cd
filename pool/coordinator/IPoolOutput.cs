using FcrController.Pool.Settings;
using FcrController.Pool.Signals;
using FcrController.Site;

namespace FcrController.Pool;

/// <summary>Where the coordinator's results go. No member may wait.</summary>
internal interface IPoolOutput
{
    /// <summary>The command may be lost: it is repeated until the site answers.</summary>
    void SendCommand(SiteEntry site, byte[] command);

    void Summed(StepSums sums);

    /// <summary>A record for the journal, live or from the site's backlog.</summary>
    void Received(SiteEntry site, in SiteRecord record);
}
